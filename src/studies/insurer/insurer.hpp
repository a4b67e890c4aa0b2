// The insurer of Kubitza, Berdin and Gründl (2019) and of Berdin, Gründl and Kubitza (2017), as a layer on
// the company model.
#pragma once

#include "company/plan.hpp"
#include "studies/insurer/fire_sales.hpp"

namespace backbook::company::studies {

/// The keys that only a study has, as read.
struct StudySettings {
  struct Ladder {
    double duration = 0, coupon_margin = 0;
  };

  double past_per_year = 0;
  std::vector<Ladder> ladders;  ///< By class of bonds, without cash.
  double ladder_shape = 0, opening_ratio = 0;

  std::optional<double> risk_margin;  ///< A share of the best estimate; if absent, by cost of capital.
  bool portfolio_lapse = false, future_premiums = false;

  FireSales fire_sales;
  bool study_metrics = false;
};

/// Year 0 by the shortcut. Where that does not know the products, the book reserves stand in for the best
/// estimate.
struct ShortcutFigures {
  double liabilities = 0, own_funds = 0, scr = 0;
  double best_estimate = 0;  ///< With any profit-sharing reserve.
  double risk_margin = 0, eligible = 0, solvency_ratio = 0;
};

class Insurer final : public Study {
 public:
  StudySettings own;
  ShortcutFigures before_stress;

  explicit Insurer(bool has_holdings) : has_holdings_(has_holdings) {}

  // In keys.cpp.
  void read(std::string_view section, Section& keys, Settings& settings) override;
  void note_idle_keys(const Plan& plan, Configuration& configuration) const override;

  // In generator.cpp.
  void add_needs(const Settings& settings, HistoryNeeds& needs) const override;
  [[nodiscard]] std::vector<ModelPoint> back_book(const Settings& settings, const History& history,
                                                  const ModelPoint& as_sold) const override;
  Holdings holdings(const Plan& plan, OpeningPricer& pricer, Configuration& configuration) const override;
  void scale_holdings(Plan& plan, const Configuration& configuration) const override;

  // In insurer.cpp.
  void take_note_of(const Plan& plan, const Configuration& configuration) override;
  std::unique_ptr<Model> projection(Plan plan, Configuration& configuration,
                                    const RunSettings& run) const override;
  [[nodiscard]] std::unique_ptr<OnLanes> on_lanes(const Plan& plan, Isa isa) const override;
  [[nodiscard]] std::vector<Figure> beside_valuation(const Plan& plan) const override;

  // In metrics.cpp.
  void add_rows(const Plan& plan, Recording& recording) const override;

 private:
  void read_own(std::string_view section, Section& keys, Settings& settings);

  bool has_holdings_;  ///< Whether the scenario lists its own.
};

inline const Insurer& insurer_of(const Plan& plan) {
  return static_cast<const Insurer&>(*plan.settings.study);
}
inline const StudySettings& settings_of_study(const Plan& plan) { return insurer_of(plan).own; }

}  // namespace backbook::company::studies
