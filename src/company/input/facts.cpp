#include "company/input/facts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace backbook::company {
namespace {

class Facts {
 public:
  Facts(const Plan& plan, const OpeningBook& book, Configuration& configuration)
      : plan_(plan), settings_(plan.settings), book_(book), configuration_(configuration) {}

  void require_all(const OpeningCurve& curve) {
    of_lapses();
    of_premiums();
    of_lives();
    of_expenses();
    of_assets();
    of_the_law(curve);
    of_debt_and_treaties();
    if (!(settings_.valuation_mode && settings_.market.scenario_file)) of_risk_neutral_rates();
    if (!configuration_.has("tax"))
      missing("tax.rate", "it sets the deferred tax and how much of a loss that absorbs",
              "25% to 30% is typical, and the notes to your accounts give yours; `tax: none` says that there "
              "is none");
  }

 private:
  void missing(std::string_view key, std::string_view effect, std::string_view advice) {
    configuration_.problem(key, fmt::format("is missing, and {}; {}", effect, advice));
  }

  void require(std::string_view key, std::string_view effect, std::string_view advice) {
    if (!configuration_.has(key)) missing(key, effect, advice);
  }

  /// One problem for all the keys.
  void require_each(std::vector<std::string> keys, std::string_view effect, std::string_view advice) {
    std::erase_if(keys, [this](const std::string& key) { return configuration_.has(key); });
    if (keys.empty()) return;
    missing(keys[0], effect,
            keys.size() == 1 ? std::string(advice)
                             : fmt::format("{}. The same holds for {}", advice,
                                           fmt::join(keys.begin() + 1, keys.end(), ", ")));
  }

  void of_lapses() {
    constexpr std::string_view advice =
        "{model: constant, rate: 3%} is typical in calm times, and `backbook calibrate` fits a law to your "
        "own surrenders; `lapse: none` says that nobody leaves";
    const PolicySettings& policies = settings_.policies;
    std::set<std::size_t> in_use;
    for (const ModelPoint& point : book_.points) in_use.insert(point.segment);
    bool uses_common_law =
        policies.segments.empty() || std::any_of(in_use.begin(), in_use.end(), [&](std::size_t s) {
          return policies.find_segment(book_.segments[s]) == nullptr;
        });
    for (const SegmentSettings& segment : policies.segments) {
      if (!traits_of(segment.product).lapses) continue;
      uses_common_law = uses_common_law || !segment.lapse;
      if (segment.lapse && !segment.lapse->states_law)
        missing("policies.segments." + segment.name + ".lapse.model",
                "a segment's own `lapse` replaces the common one", advice);
    }
    if (uses_common_law && !settings_.lapse.states_law)
      missing("lapse", "policies can be surrendered", advice);
    if (settings_.study || settings_.rules.get<ExpectedPenalties>()) {
      require("policies.past_lapse_rate", "the opening liabilities assume it",
              "3% is typical, and last year's surrenders over the policies in force give yours");
    }
  }

  void of_premiums() {
    if (book_.lacks_frequency.empty()) return;
    missing("policies.premium_frequency",
            fmt::format("some policies pay premiums, such as {}", book_.lacks_frequency),
            "12 is typical, and a column premium_frequency from your policy system gives each policy's "
            "instalments a year, as 1, 2, 4 or 12");
  }

  void of_lives() {
    const DefaultsUsed& used = book_.defaults_used;
    const bool lacks_mortality = book_.has_cover_without_deaths && !configuration_.has("mortality");
    if (lacks_mortality) {
      missing("mortality", "some policies pay more than their cash value on death, or pay an annuity",
              "give your own table as {model: table, file: FILE, best_estimate: 70%}, with the share of its "
              "deaths that your experience shows; `mortality: none` says that nobody dies");
    }
    if (used.entry_age || (lacks_mortality && !book_.gives_ages)) {
      require("policies.entry_age", "some policies give no age for their deaths to go by",
              "add a column insured_age or birth_date from your policy system, or state the mean age at "
              "sale, which is typically 35 to 45");
    }
    if (used.sex && !plan_.is_unisex) {
      require("policies.sex", "some policies give none, though the life table goes by sex",
              "add a column `sex` from your policy system, or state male or female");
    }
  }

  void of_expenses() {
    const bool has_shares = plan_.any_segment([](const Segment& own) { return own.payments.has_expenses(); });
    const bool lacks_expense = book_.defaults_used.expense && settings_.expenses.overheads == 0 &&
                               !has_shares && !configuration_.has("policies.expense");
    if (lacks_expense) {
      missing("policies.expense", "the best estimate includes all future expenses",
              "30 to 80 a policy and year is typical, and your expense analysis gives yours; a column "
              "`expense` or expenses.overheads serves too, and 0 may be stated");
    }
    if (lacks_expense || settings_.expenses.overheads > 0 ||
        std::any_of(book_.points.begin(), book_.points.end(),
                    [](const ModelPoint& p) { return p.expense > 0; })) {
      require("policies.expense_inflation", "expenses run for decades",
              "2% is typical, and your business plan gives yours; 0% may be stated");
    }
  }

  void of_assets() {
    const AssetSettings& assets = settings_.assets;
    const std::optional<SymmetricAdjustment>& moving = settings_.rules.get<SymmetricAdjustment>();
    std::vector<std::string> yields, shares;
    bool holds_equities = false;
    for (std::size_t i = 0; i < settings_.market.indices.size(); ++i) {
      const std::string& name = settings_.market.indices[i].name;
      if (place_of(assets.pools, name) || (moving && moving->index == name))
        yields.push_back("market.indices." + name + ".income_yield");
      holds_equities =
          holds_equities || (settings_.holds_index(i) && assets.kind_of_index(i) != PoolKind::property);
    }
    for (const BondClassSettings& bonds : assets.bonds) {
      if (bonds.spread && !settings_.valuation_mode)
        shares.push_back("assets.bonds." + bonds.full_name() + ".default_share");
    }
    require_each(yields, "rent and dividends are income that policyholders share in",
                 "2.5% is typical for equities and 3.5% for property, and last year's income over the "
                 "opening market value gives yours; 0% may be stated");
    require_each(shares, "a class with a spread loses some of it to defaults",
                 "10% to 25% is typical for corporate bonds, and EIOPA's probabilities of default over the "
                 "spread give yours; 0% may be stated");
    if (holds_equities) {
      require("solvency.symmetric_adjustment", "it is added to the equity shocks",
              "it lies between -10% and 10%, and EIOPA publishes it for each month-end; 0% may be stated");
    }
  }

  void of_the_law(const OpeningCurve& curve) {
    if (!settings_.assets.valuation_date &&
        configuration_.resolved.find_dotted("solvency.rules")->text == "by_date") {
      missing(
          "assets.valuation_date", "the Solvency II rules change on 30 January 2027",
          "give the date of year 0, as 2026-12-31, or state solvency.rules as 2016 or 2027 for all years");
    }
    const Extrapolation extrapolation = settings_.valuation.extrapolation.completed_by(curve);
    if (!extrapolation.by_rules || extrapolation.rule != Extrapolation::Rule::none) return;
    const auto passes_it = [&](const ModelPoint& point) {
      const SegmentSettings* segment = settings_.policies.find_segment(book_.segments[point.segment]);
      const auto* savings = segment != nullptr ? std::get_if<Savings>(&segment->product) : nullptr;
      return point.remaining > extrapolation.last_liquid_point || point.is_for_life ||
             (savings != nullptr && savings->annuity_option);
    };
    // From 2027 the shock to a long bond rests on the extrapolation too.
    const auto is_long = [&](const OpeningLot& lot) {
      return lot.maturity > extrapolation.last_liquid_point;
    };
    const bool shocks_long_bonds =
        plan_.rules_in(settings_.years).interest.edition == solvency::Edition::of_2027 &&
        std::ranges::any_of(plan_.holdings.lots, is_long);
    if (shocks_long_bonds || std::ranges::any_of(book_.points, passes_it)) {
      missing("valuation.extrapolation.ultimate_rate",
              fmt::format("some payments fall after {} years, where the law extrapolates the curve",
                          extrapolation.last_liquid_point),
              "EIOPA publishes it for each currency and year, and 3.3% is typical for the euro; "
              "`extrapolation: {model: none}` takes your curve as it is");
    }
  }

  void of_debt_and_treaties() {
    const std::optional<Debt>& debt = settings_.rules.get<Debt>();
    if (debt && !settings_.study && !settings_.valuation_mode &&
        std::any_of(debt->issues.begin(), debt->issues.end(),
                    [](const Debt::Issue& issue) { return issue.tier == 3; })) {
      require("solvency.minimum_capital.floor", "tier 3 debt defers its coupons while the MCR is not covered",
              "it is 4,000,000 euros for a life insurer, and your supervisor gives it in other currencies");
    }
    if (settings_.solvency.treaty && settings_.solvency.counterparty &&
        (settings_.valuation_mode || settings_.nested)) {
      require("reinsurance.rating", "the charge for counterparty default includes the reinsurer",
              "AA or A is typical, and your treaty or its broker gives yours");
    }
  }

  void of_risk_neutral_rates() {
    const bool is_certain = configuration_.has("valuation.risk_neutral.volatility") &&
                            settings_.valuation.risk_neutral_volatility == 0;
    std::vector<std::string> keys{"valuation.risk_neutral.volatility"};
    if (!is_certain) keys.emplace_back("valuation.risk_neutral.speed");
    require_each(keys, "it sets the price of the guarantees",
                 "{speed: 0.05, volatility: 0.7%} is typical, and the swaption prices of your valuation "
                 "date, or your scenario generator's calibration, give yours");
  }

  const Plan& plan_;
  const Settings& settings_;
  const OpeningBook& book_;
  Configuration& configuration_;
};

}  // namespace

void require_facts(const Plan& plan, const OpeningBook& book, const OpeningCurve& curve,
                   Configuration& configuration) {
  Facts(plan, book, configuration).require_all(curve);
}

}  // namespace backbook::company
