// The keys and defaults of the releases that wrote format 1. Only this folder may know them.
#pragma once

#include <array>
#include <string_view>

#include "input/node.hpp"

namespace backbook::migration {

/// In `key`, which is dotted, `*` stands for every name. `value` is YAML, and empty for any value.
struct OldKey {
  std::string_view key, value, remark = {};

  [[nodiscard]] bool is_named(std::string_view dotted) const;
  [[nodiscard]] bool has_value_of(const Node& node) const;
  /// Null unless the scenario has this key with this value.
  [[nodiscard]] const Node* use_in(const Node& scenario) const;
};

/// Each with the value whose behaviour stays. Every configuration that those releases wrote has the first.
inline constexpr std::array removed_keys{OldKey{"valuation.book_equity", "runs_off"},
                                         OldKey{"output.segment_accounts", ""},
                                         OldKey{"nested.dividends", "nested"}};

inline constexpr std::array removed_behaviours{
    OldKey{"valuation.book_equity", "level",
           "book equity stayed level until the book's end, and is now paid out as the book runs off"},
    OldKey{"nested.dividends", "shortcut",
           "the shortcut's solvency ratio limited the dividends, and now the nested one does"},
    OldKey{
        "nested.method", "certainty_equivalent",
        "own funds and the SCR rested on one certain scenario for each path and year, which can be far off, "
        "and now rest on risk-neutral paths"}};

/// A company's former defaults.
inline constexpr std::array changed_defaults{
    OldKey{"assets.accounting", "lower_of_cost",
           "sound bonds were written down when their prices fell, and are now held at amortised_cost"},
    OldKey{"crediting.include_write_ups", "false",
           "policyholders bore write-downs but got no write-ups, and now share in both (true)"},
    OldKey{"crediting.include_realised_gains", "false",
           "policyholders got no realised gains, and now share in them (true)"},
    OldKey{"crediting.yield_on", "liabilities",
           "the shared income was divided by the liabilities, and is now divided by the assets"},
    OldKey{"solvency.concentration", "false", "large exposures bore no charge, and now do (true)"},
    OldKey{
        "solvency.counterparty", "false",
        "counterparty default bore no charge, and now does unless this is `none`, so cash and swaps need a "
        "rating"},
    OldKey{"solvency.rules", "2016",
           "every year took the rules of 2016, and now each year-end takes those in force (by_date)"},
    OldKey{"valuation.extrapolation.model", "none",
           "market rates held at every maturity, and now the law's extrapolation applies (by_rules)"},
    OldKey{"policies.timing", "year_end",
           "all payments fell at year-ends, and now fall on their own dates (through_year). So premiums need "
           "policies.premium_frequency, and one that is "
           "due on the valuation date is still to come, unless policies.premium_received is true"},
    OldKey{"dividends.limit_to_book_equity", "false",
           "dividends could come out of negative book equity, and a company's now never do"},
    OldKey{"dividends.target_ratio", "100%",
           "dividends were paid down to this ratio, and now down to company.target_ratio if there is one"}};

/// Former defaults of what a run now chooses itself.
inline constexpr std::array fixed_sizes{
    OldKey{"nested.fitting_paths", "4096"}, OldKey{"nested.opening_paths", "16384"},
    OldKey{"nested.check.nodes", "32"}, OldKey{"nested.check.inner_paths", "256"}};

/// Former defaults of what a company must now state where it has an effect.
inline constexpr std::array assumed_facts{OldKey{"policies.expense", "0"},
                                          OldKey{"policies.expense_inflation", "0%"},
                                          OldKey{"policies.entry_age", "35"},
                                          OldKey{"policies.sex", "male"},
                                          OldKey{"solvency.symmetric_adjustment", "0%"},
                                          OldKey{"assets.bonds.*.*.default_share", "0%"},
                                          OldKey{"lapse", "{model: constant, rate: 2.86%}"}};
/// The same for keys that are one fact together.
inline constexpr std::array assumed_short_rate{OldKey{"valuation.risk_neutral.speed", "0.05"},
                                               OldKey{"valuation.risk_neutral.volatility", "0.7%"}};

/// Keys that a company no longer takes, each with its default.
inline constexpr std::array study_keys{
    OldKey{"assets.payout_share", "50%", "rent and dividends now follow market.indices.NAME.income_yield"},
    OldKey{"valuation.risk_margin", "1.83%", "a company's risk margin is the cost of capital"},
    OldKey{"valuation.lapse_assumption", "cohort", "a company's valuation follows its lapse laws"},
    OldKey{"valuation.future_premiums", "false", "a company's valuation includes future premiums"},
    OldKey{"solvency.operational", "false", "a company's SCR includes operational risk"},
    OldKey{"fire_sales", "{sector_reserves: 0, price_impact_per_billion: 0.01%, feedback: false}",
           "fire sales of the sector belong to the studies"},
    OldKey{"output.study_metrics", "false", "those statistics belong to the studies"}};

/// Keys that some of those releases lacked, and whose default of today would not stand in for them.
inline constexpr std::array later_keys{
    OldKey{"valuation.method", ""},
    OldKey{"market.indices.*.income_yield", ""},
    OldKey{"assets.gains_in_profit", ""},
    OldKey{"mortality", "none"},
    OldKey{"tax", "none"},
    OldKey{"solvency.counterparty", "none"},
    OldKey{"checked", ""},
    OldKey{"solvency.reported.tolerance", ""},
    OldKey{"solvency.reported.base", ""},
    OldKey{"opening_state.gains_carried_forward", "0"},
    OldKey{"expenses.fixed_share", ""},
    OldKey{"dividends.cancel_in_breach", ""},
    OldKey{"solvency.foreseeable_dividend", "0"},
    OldKey{"valuation.interest_reserve.covers", ""},
    OldKey{"policies.timing", "through_year"},
    OldKey{"solvency.paid_up", ""},
    OldKey{"valuation.accuracy", ""},
    OldKey{"valuation.variance_reduction", ""},
    OldKey{"expenses", "{overheads: 0, investment: 0%, fixed_share: 0%}"},
    OldKey{"expenses", "{overheads: 0, investment: 0%, fixed_share: 100%}"}};

/// Whether the scenario's model is the one whose keys these are.
bool is_participating(const Node& scenario);

/// Removes a key, and the mappings that then have nothing left to say.
void drop_key(Node& scenario, std::string_view dotted);

/// Sets `valuation.method: shortcut`.
void mark_as_study(Node& scenario);

}  // namespace backbook::migration
