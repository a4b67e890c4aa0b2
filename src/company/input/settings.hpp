// The participating model's configuration, as read. docs/reference/keys.md explains each key.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "company/assets/bond_pricer.hpp"
#include "company/input/solvency_settings.hpp"
#include "company/products/products.hpp"
#include "company/rules/rules.hpp"
#include "company/study.hpp"
#include "engine/run_settings.hpp"
#include "input/table/table.hpp"
#include "lapse/laws.hpp"
#include "market/extrapolation.hpp"
#include "market/market_settings.hpp"
#include "mortality/mortality.hpp"
#include "solvency/volatility_adjustment.hpp"

namespace backbook::company {

inline constexpr std::size_t most_cohorts = 1'000'000, most_holdings = 1'000'000, most_segments = 1000;

/// Past values, oldest first; the last is year 0's.
struct History {
  std::vector<double> yield_10y, guarantee, participation_rate;
  int year_zero = 0;  ///< Its calendar year, if known.
};

/// The part of a holding that moves with a foreign currency.
struct Foreign {
  std::size_t factor = 0;  ///< The currency's place among the market's returns.
  double open_share = 0;
};

struct BondClassSettings {
  std::string group, name;
  double weight = 0;  ///< Within its group as read, and of all assets once planned.
  int term = 1, reinvestment_term = 1;
  solvency::Rating rating = solvency::Rating::exempt;
  std::optional<std::size_t> spread;  ///< Its place among the market's spreads.
  double default_share = 0;
  Repayment repayment = Repayment::bullet;
  std::optional<Foreign> foreign;
  solvency::BondKind kind = solvency::BondKind::ordinary;
  double loan_to_value = 0, collateral = 0;
  solvency::SpreadBands bands;  ///< What its kind, rating and collateral come to.
  std::optional<double> target_duration;
  /// The shares of its market value that it keeps, by remaining term from 0 to one past the longest. Empty if
  /// it keeps none.
  std::vector<double> ladder;

  [[nodiscard]] bool bears_spread_risk() const {
    return rating != solvency::Rating::exempt && kind != solvency::BondKind::mortgage;
  }
  [[nodiscard]] bool is_cash() const { return group == "cash"; }
  [[nodiscard]] std::string full_name() const { return is_cash() ? name : group + '.' + name; }
};

/// All that is held in one stock or property index.
struct PoolSettings {
  std::string name;
  PoolKind kind = PoolKind::equity_type_1;
  double weight = 0;      ///< Within its group as read, and of all assets once planned.
  std::size_t index = 0;  ///< Its place among the market's indices.
};

struct Impairment {
  double threshold = 0;
  bool moderate = false;
  double moderate_share = 1;
};

enum class SalesOrder { proportional, shortest_first, smallest_loss_first };

struct Swap {
  double notional = 0;  ///< Negative if the company pays the fixed rate.
  double fixed_rate = 0;
  int maturity = 0;
  std::string issuer;
  std::optional<solvency::Rating> rating;
};

/// The market on which the holdings' market values were observed, as far as it differs from the scenario's.
struct PricedOn {
  std::optional<CurveSource> opening_curve;
  std::optional<HullWhite> rates;
  std::vector<std::pair<std::size_t, double>> spreads;  ///< With their places among the market's.
};

struct AssetSettings {
  std::optional<TableSource> file;
  std::optional<PricedOn> priced_on;
  std::optional<Date> valuation_date;
  Section::NamedNumbers allocation;  ///< By group. If it is empty, the targets are the opening weights.
  Section::NamedNumbers weights_that_made_room;  ///< By their keys.
  std::vector<BondClassSettings> bonds;
  std::vector<PoolSettings> pools;
  std::vector<double> income_yields;  ///< By the market's indices.
  double payout_share = 0;            ///< Only a study has one.
  bool gains_in_profit = true;
  Impairment impairment;
  SalesOrder sales_order = SalesOrder::proportional;
  double corridor = 0;
  bool keeps_maturities = false;
  bool amortised_cost = false;
  std::vector<std::optional<Foreign>> foreign_indices;            ///< By the market's indices.
  std::vector<std::optional<solvency::EquityKind>> equity_kinds;  ///< Likewise.
  std::vector<Swap> swaps;
  std::optional<TableSource> swap_table;  ///< The plan reads it into `swaps`.

  template <class Test>
  [[nodiscard]] bool any_bonds(Test test) const {
    return std::any_of(bonds.begin(), bonds.end(), test);
  }
  /// The classes of bonds come first, and then the pools.
  double& weight_of(std::size_t place) {
    return place < bonds.size() ? bonds[place].weight : pools[place - bonds.size()].weight;
  }
  /// The year's rent or dividends per unit of an index that was held as it opened, given the total return.
  template <class Number>
  [[nodiscard]] Number income_of(std::size_t index, const Number& total_return) const {
    return min(income_yields[index] + payout_share * max(total_return, 0.0), 1.0 + total_return);
  }
  /// Null for an index in the company's own currency.
  [[nodiscard]] const Foreign* foreign_index(std::size_t index) const {
    return foreign_indices[index] ? &*foreign_indices[index] : nullptr;
  }
  /// An index that only funds hold counts as type 1 equity.
  [[nodiscard]] PoolKind kind_of_index(std::size_t index) const;
};

struct SegmentSettings {
  std::string name;
  Product product;
  std::optional<lapse::Behaviour> lapse;
  std::optional<std::vector<double>> surrender_penalty;
  std::optional<double> participation, past_lapse_rate, charge, commission, mass_lapse_shock;
  std::optional<MortalitySettings> mortality;
  std::optional<TableSource> file;
  PaymentTerms payments;

  /// If so, nothing is lost where no policy is in it.
  [[nodiscard]] bool is_on_common_terms() const {
    const auto* savings = std::get_if<Savings>(&product);
    return savings != nullptr && savings->is_plain_savings() && payments == PaymentTerms{} &&
           !(lapse || surrender_penalty || participation || past_lapse_rate || charge || commission ||
             mass_lapse_shock || mortality || file);
  }
};

/// The widths of the bands within which model points are merged.
struct Grouping {
  double guarantee = 0;
  int age = 1, remaining_term = 1, insured_age = 1;
};

struct PolicySettings {
  std::optional<TableSource> file, new_business;
  std::optional<Grouping> grouping;
  int term = 0;
  double premium = 0, new_per_year = 0, past_lapse_rate = 0;
  std::vector<double> surrender_penalty;
  double charge = 0, commission = 0;
  double expense = 0, expense_inflation = 0, sum_assured = 0;
  int entry_age = 0;
  Sex sex = Sex::male;
  std::vector<SegmentSettings> segments;
  std::optional<std::string> new_segment;
  bool random_surrenders = false;
  Timing timing = Timing::through_year;
  PaymentTerms payments;

  /// Whether the opening book comes from the user's tables, and is not built from the history.
  [[nodiscard]] bool has_files() const {
    return file ||
           std::any_of(segments.begin(), segments.end(), [](const SegmentSettings& own) { return own.file; });
  }
  /// Null if no such segment is configured.
  [[nodiscard]] const SegmentSettings* find_segment(std::string_view name) const;
};

/// Those that belong to no policy.
struct ExpenseSettings {
  double overheads = 0, investment = 0, fixed_share = 0;
  double inflation_shift = 0;
  int shift_from_year = 1;

  [[nodiscard]] bool has_running_costs() const { return overheads > 0 || investment > 0; }
};

struct GuaranteeRule {
  double share_of_average = 0;
  int window = 0;
  double step = 0, minimum = 0;
};

struct CreditingSettings {
  double participation = 0;
  bool include_write_ups = false, include_realised_gains = false;
  bool yield_on_assets = false;
  GuaranteeRule guarantee;
};

struct VolatilityAdjustment {
  std::optional<double> fixed;  ///< Otherwise it follows the spreads of the portfolio.
  std::vector<solvency::ReferenceBonds> portfolio;
  double debt_share = 1;
};

struct ValuationSettings {
  bool by_shortcut = false;  ///< Unless the run is nested.
  std::optional<VolatilityAdjustment> volatility_adjustment;
  Forecast forecast = Forecast::log_trend;
  bool floors_participation = true;
  Extrapolation extrapolation;  ///< As read. The plan has that of each year.
  double risk_neutral_speed = 0, risk_neutral_volatility = 0, confidence = 0;
  double accuracy = 0;
  bool reduces_variance = false;
};

struct DividendSettings {
  double target_ratio = 0;
  bool limit_to_book_profit = false, limit_to_book_equity = false, cancel_in_breach = false;
};

struct OutputSettings {
  bool cohorts = false, further_metrics = false;
  int surrendered_since = 0;
  bool measures_further = false;  ///< For the further metrics, or for a study's.
};

/// What a sensitivity changes for the whole company. All but the last are relative.
struct AssumptionChanges {
  double lapses = 0, expenses = 0, mortality = 0, annuitant_mortality = 0, rate_volatility = 0,
         index_volatility = 0;
  double ultimate_rate = 0;

  bool operator==(const AssumptionChanges&) const = default;
};

enum class NestedMethod { regression, direct };
inline constexpr std::size_t most_inner_paths = 1 << 17, most_checked_paths = 2048;

/// The run chooses what is absent.
struct NestedSettings {
  std::optional<NestedMethod> method;
  std::optional<std::size_t> inner_paths, fitting_paths, opening_paths;
  struct {
    std::size_t nodes = 0;
    std::optional<std::size_t> inner_paths;
    double tolerance = 0;
  } check;
  double volatility_scale = 1;
};

/// What a company in mid-course carries over from the year before, beside its tables.
struct OpeningState {
  double loan = 0, gains_to_share = 0, gains_carried_forward = 0;
  std::optional<double> last_premiums, premiums;
  Section::NamedNumbers benchmark_lags;  ///< By segment.
};

struct Settings {
  bool valuation_mode = false;
  std::string currency;  ///< Empty unless `company.currency` is a code such as EUR.
  int years = 0;
  MarketSettings market;
  std::optional<TableSource> history_table;
  History history;  ///< As given directly, if there is no table.
  AssetSettings assets;
  PolicySettings policies;
  std::optional<MortalitySettings> mortality;
  ExpenseSettings expenses;
  CreditingSettings crediting;
  lapse::Behaviour lapse;
  ValuationSettings valuation;
  SolvencySettings solvency;
  DividendSettings dividends;
  AssumptionChanges assumptions;
  std::optional<NestedSettings> nested;
  std::optional<OpeningState> opening_state;
  Rules rules;
  OutputSettings output;
  std::shared_ptr<Study> study;  ///< Null for a company.

  /// Whether anybody dies, in any segment.
  [[nodiscard]] bool has_mortality() const {
    return mortality || std::any_of(policies.segments.begin(), policies.segments.end(),
                                    [](const SegmentSettings& own) { return own.mortality; });
  }
  /// Itself, or in a fund.
  [[nodiscard]] bool holds_index(std::size_t index) const;
  /// Whether year 0 differs from the company as its files give it.
  [[nodiscard]] bool is_stressed() const {
    return market.has_instant_shock() || assumptions != AssumptionChanges{};
  }
  /// The number of past 10-year yields that the year step reads.
  [[nodiscard]] int yields_needed() const {
    int most = crediting.guarantee.window;
    rules.for_each([&](const auto& rule) { most = std::max(most, rule.yields_needed); });
    return most;
  }
};

Settings read_settings(Section& root, RunSettings& run);
/// `more_of_class` reads further keys of each class of bonds.
AssetSettings read_assets(Section& assets, const MarketSettings& market,
                          const Section::Reader& more_of_class);
PolicySettings read_policies(Section& policies, const MarketSettings& market);
ExpenseSettings read_expenses(Section& expenses);
CreditingSettings read_crediting(Section& crediting);
std::optional<VolatilityAdjustment> read_volatility_adjustment(Section& valuation,
                                                               const MarketSettings& market,
                                                               const AssetSettings& assets);
SolvencySettings read_solvency(Section& solvency, const MarketSettings& market, const AssetSettings& assets);
/// The first year-end under the rules of 2027.
int first_year_of_review(Date today);
NestedSettings read_nested(Section& nested);
/// In the order of NestedMethod.
const std::vector<std::string>& nested_method_names();

void read_swap_keys(Section& assets, AssetSettings& settings);
/// Throws an InputError.
std::vector<Swap> read_swap_table(const AssetSettings& assets, bool needs_ratings,
                                  std::vector<std::string>& notes);

/// The bond classes that `name` or `group.name` may mean.
std::vector<std::size_t> bond_classes_called(const AssetSettings& assets, std::string_view name);
/// What to say if there are several.
std::string ambiguous_class(const AssetSettings& assets, std::string_view name);

}  // namespace backbook::company
