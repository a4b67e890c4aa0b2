// A symmetric adjustment of the equity shocks that follows a price index on each path (Art. 172).
#pragma once

#include "company/rules/rule.hpp"
#include "market/market_settings.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::company {

struct SymmetricAdjustment : Rule {
  static constexpr std::string_view section = "solvency";

  std::string index;
  std::array<double, 4> past_levels{};

  static std::optional<SymmetricAdjustment> read(Section& solvency) {
    std::optional<SymmetricAdjustment> rule;
    solvency.branch(solvency.is_mapping("symmetric_adjustment"), [&](Section&) {
      solvency.optional_section(
          {"symmetric_adjustment", "A symmetric adjustment that follows each path."}, [&](Section& keys) {
            rule = {{}, keys.text({"index", "The index under market.indices whose price it follows."})};
            const std::vector<double> levels = keys.numbers(
                {"past_levels", "The index's price at the last four year-ends, oldest first, up to year 0."},
                Range::number(0, 1e15).without_low());
            if (levels.size() >= rule->past_levels.size()) {
              std::copy(levels.end() - 4, levels.end(), rule->past_levels.begin());
            } else if (keys.sound()) {
              keys.problem(
                  "past_levels",
                  "is too short; give the levels of three years ago, two years ago, a year ago and today");
            }
          });
    });
    return rule;
  }

  template <class Number>
  struct State {
    std::array<Number, 4> levels{0.0, 0.0, 0.0, 0.0};
    std::size_t place = 0;  ///< Of the index, among the market's.
  };

  void metrics(auto add) const {
    add({{"symmetric_adjustment", Unit::rate,
          "With a symmetric adjustment that follows an index: what is added to the equity shocks."},
         0,
         Shown::with_rule,
         Exists::projection},
        [](auto&, auto& company) { return company.symmetric_adjustment; });
  }

  void open(auto& own, auto& company) const {
    own.place = *place_of(company.plan->settings.market.indices, index);
    std::copy(past_levels.begin(), past_levels.end(), own.levels.begin());
    adjust(own, company);
  }

  void take_instant_shock(auto& own, auto& company, const auto& market) const {
    own.levels[3] *= 1.0 + market.returns[own.place];
    adjust(own, company);
  }

  /// The price rises by the total return less the part of it that is paid out.
  void watch_market(auto& own, auto& company, const auto& market) const {
    const auto& total = market.returns[own.place];
    own.levels = {own.levels[1], own.levels[2], own.levels[3],
                  own.levels[3] * (1.0 + total - company.plan->settings.assets.income_of(own.place, total))};
    adjust(own, company);
  }

  void restate(const auto& own, const auto& /*company*/, auto set) const {
    set("solvency.symmetric_adjustment.past_levels",
        {own.levels[0], own.levels[1], own.levels[2], own.levels[3]});
  }

 private:
  static void adjust(const auto& own, auto& company) {
    company.symmetric_adjustment =
        solvency::symmetric_adjustment(company.plan->rules_in(company.year).shocks, own.levels);
  }
};

}  // namespace backbook::company
