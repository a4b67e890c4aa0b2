// The insurer on a lane of paths. `advance` is the model's one year step: `run`, `trace` and `value` all call
// it. For kernels only.
#pragma once

#include "participating/year/best_estimate.hpp"
#include "participating/year/portfolio.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

/// The SCR with its parts.
struct Capital {
  Lane loss_if_up, loss_if_down;
  solvency::MarketCharges<Lane> charges;
  Lane market, operational, scr;
};

/// Draws what the lapse laws need, each kind on its own stream.
class LapseRandomness {
 public:
  LapseRandomness(const Plan& plan, const Sampling& sampling);
  void start(std::uint64_t first_path);
  const LapseDraws& advance();

 private:
  Draws normals_, exponentials_;
  LapseDraws draws_;
};

/// Copying one that has been opened is the quick way to start the next lane.
class Insurer {
 public:
  using Curves = solvency::StressedCurves<Lane>;

  int year = 0;
  Accounts<Lane> accounts{};
  Book book;
  Portfolio portfolio;

  explicit Insurer(const Plan& plan);

  /// Sets up year 0. `stress` must outlive the run. An instant mass lapse is paid at once.
  void open(const MarketYear& market, const Stress& stress, bool with_cohort_accounts);

  /// `fixed_participation`, by segment, replaces the participation rate: that is how a life shock's
  /// effect on each cohort is told from its effect on the others.
  void advance(const MarketYear& market, const LapseDraws& draws, const Lane* fixed_participation = nullptr);

  [[nodiscard]] const Curves& curves() const { return curves_; }
  [[nodiscard]] const Curves& bond_curves() const { return shares_curves_ ? curves_ : bond_curves_; }
  [[nodiscard]] Capital capital(const Exposure& exposure) const;
  /// The sector's cost, and the fall in prices, if every insurer has this shortfall in proportion.
  [[nodiscard]] std::pair<Lane, Lane> fire_sale(const Lane& shortfall) const;

 private:
  void move_curves(const MarketYear& market);
  void move_market(const MarketYear& market);
  void credit(const Lane* fixed_participation);
  void set_new_guarantee();
  void settle_cash();
  void settle_reinsurance();
  void measure_fire_sales();
  void value_book();
  void pay_dividend();
  void pay_shareholders_their_profit();
  void rebalance();
  void close();
  void close_solvency();

  void follow_reference_rate();
  [[nodiscard]] Lane mean_past_yield(int years) const;
  [[nodiscard]] Lane book_equity_before_trades() const;
  [[nodiscard]] Lane operational_charge(const Lane& basic_scr) const;
  [[nodiscard]] Lane cost_of_capital();
  void add_minimum_capital();
  void share_realised_gains();

  const Plan* plan_;
  bool shares_curves_;  ///< No bond is longer than the last liquid point, so one set of curves serves both
                        ///< sides.
  Curves curves_, bond_curves_;
  std::vector<Lane> past_yields_;
  std::vector<Lane> run_off_start_, run_off_end_;

  /// What the year needs to know of the last year-end.
  struct {
    Lane short_rate, premiums, cash_values, liabilities_book, assets_book, book_equity, gains_to_share;
  } last_{};
  Lane cash_;             ///< What step 8 has to invest or to raise, after any loan.
  Lane retained_equity_;  ///< In a valuation: opening book equity, less the capitalisation reserve.
  LiabilityValue liabilities_;
  Capital capital_{};
};

}  // namespace backbook::participating::inline BACKBOOK_ISA
