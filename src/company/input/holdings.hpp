// The assets at year 0.
#pragma once

#include "company/assets/impairment.hpp"

namespace backbook::company {

/// Book value and cost are per unit of face.
struct OpeningLot {
  std::size_t bond_class = 0;
  int maturity = 0;
  double face = 0, coupon = 0, book = 1, cost = 1;
  double own_spread = 0;  ///< On top of its class's, so that it has the market value that the user gave.
  double was_below = 0;   ///< See `impaired`.
  int line = 0;           ///< In the user's file.
  bool has_market_value = false;
  double yield = 0;                        ///< Under amortised cost.
  std::string issuer;                      ///< Empty where it counts as diversified.
  std::optional<solvency::Rating> rating;  ///< Of the bank that holds this cash.
};

struct OpeningPool {
  /// One company's shares, or one building.
  struct Named {
    std::string issuer;
    solvency::Rating rating;
    double share;  ///< Of the pool's market value.
  };

  double market = 0, book = 0, cost = 0;
  std::optional<double> was_below;  ///< If absent, whether it is below now.
  std::vector<Named> named;
};

struct Holdings {
  std::vector<OpeningLot> lots;
  std::vector<OpeningPool> pools;  ///< As AssetSettings::pools.

  void scale(double factor);
};

/// Prices lots on a curve of year 0.
class OpeningPricer {
 public:
  struct Quote {
    double price, duration;
  };

  OpeningPricer(const AssetSettings& assets, const MarketSettings& market, const SpotRates<double>& spot);

  Quote quote(const OpeningLot& lot);
  /// The lot's own spread and its class's together.
  [[nodiscard]] double z_spread(const OpeningLot& lot) const {
    return class_spreads_[lot.bond_class] + lot.own_spread;
  }
  /// The own spread at which the lot has this price, if one within reason does.
  std::optional<double> own_spread_for(OpeningLot lot, double price);
  /// Whether the curve and its class's spread together are so high that one of them must be a slip.
  [[nodiscard]] bool is_far_above_any_market(const OpeningLot& lot) const {
    return curve_.spot[lot.maturity] + class_spreads_[lot.bond_class] > 0.2;
  }
  /// The rate at which its cash flows are worth its book value.
  double book_yield(const OpeningLot& lot);

 private:
  std::vector<double> class_spreads_;
  std::vector<Repayment> repayments_;
  YieldCurve<double> curve_{most_years};
  std::vector<double> duration_weights_ = std::vector<double>(most_years + 1);
};

/// `pricer` has the scenario's market. Z-spreads are found on `assets.priced_on` where that differs.
Holdings read_holdings(const Settings& settings, OpeningPricer& pricer, Configuration& configuration);

/// Bonds have the market values that their file gives, whatever the curve and the spreads. This doubts them
/// where that takes implausible z-spreads.
void doubt_z_spreads(const Settings& settings, const Holdings& holdings, OpeningPricer& pricer,
                     Configuration& configuration);

/// For a bond whose market value no z-spread reaches, because the market is far above any.
InputError blame_the_market(const Settings& settings, const OpeningLot& lot, const OpeningPricer& pricer,
                            const Configuration& configuration);

/// Gives each class that is to keep them the opening weights of its remaining terms.
void plan_ladders_to_keep(AssetSettings& assets, const Holdings& holdings, OpeningPricer& pricer);

/// A deposit that pays the one-year rate.
OpeningLot cash_lot(std::size_t bond_class, double amount, OpeningPricer& pricer);

}  // namespace backbook::company
