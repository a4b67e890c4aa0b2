#include "company/nested/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace backbook::company {
namespace {

/// With digits that read back to the same double.
std::string all_digits(double value) { return std::isnan(value) ? "" : fmt::format("{}", value + 0.0); }
Node scalar_of(double value) { return Node::scalar(all_digits(value)); }

Node list_of(const std::vector<Node>& items) { return {.kind = Node::Kind::list, .children = items}; }
Node list_of(const std::vector<double>& values) {
  std::vector<Node> items;
  std::transform(values.begin(), values.end(), std::back_inserter(items), scalar_of);
  return items.size() == 1 ? items[0] : list_of(items);
}

std::string name_of_rating(std::optional<solvency::Rating> rating) {
  return rating ? solvency::rating_names()[static_cast<std::size_t>(*rating)] : "";
}

class NodeWriter {
 public:
  NodeWriter(const Plan& plan, const NodeSnapshot& node, Node configuration)
      : plan_(plan), settings_(plan.settings), node_(node), root_(std::move(configuration)) {}

  ExportedNode write() && {
    write_run();
    write_market();
    write_law();
    write_history();
    write_policies();
    write_segments();
    write_expenses();
    write_swaps();
    write_holdings();
    write_allocation();
    for (const auto& [key, values] : node_.rule_keys) {
      const std::size_t dot = key.rfind('.');
      root_.find_dotted(key.substr(0, dot))->set(key.substr(dot + 1), list_of(values));
    }
    return {std::move(root_), std::move(tables_)};
  }

 private:
  Node& at(std::string_view dotted) { return *root_.find_dotted(dotted); }
  static void erase(Node& mapping, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) mapping.erase(name);
  }
  Sheet& add_table(Node& mapping, std::string_view key, const std::string& file,
                   std::vector<std::string> columns) {
    mapping.set(key, Node::scalar(file));
    return tables_.emplace_back(Sheet{file, std::move(columns)});
  }

  void write_run() {
    root_.set(
        "description",
        Node::scalar(fmt::format(
            "Path {} in year {} of a nested run, which found a certainty equivalent of {:.12g}, own funds "
            "of {} and an SCR of {}{}.",
            node_.path + 1, node_.year, node_.certainty_equivalent, grouped(node_.own_funds),
            grouped(node_.scr),
            settings_.solvency.reported ? " before the gap to the reported figures" : "")));
    root_.set("mode", Node::scalar("valuation"));
    erase(root_, {"nested", "dividends", "fire_sales", "output"});
    erase(at("simulation"), {"paths", "years", "sampling"});
    erase(at("solvency"), {"opening_ratio", "reported"});
    if (node_.year > 0) at("solvency").erase("foreseeable_dividend");
    if (plan_.has_product<UnitLinked>())
      at("solvency").set("unit_linked_expenses", scalar_of(node_.unit_linked_expenses));
    if (settings_.study) at("valuation").set("method", Node::scalar("shortcut"));
    Node& state = root_.set("opening_state", Node::mapping());
    state.set("loan", scalar_of(node_.state.loan));
    state.set("gains_to_share", scalar_of(node_.state.gains_to_share));
    state.set("gains_carried_forward", scalar_of(node_.state.gains_carried_forward));
    state.set("last_premiums", scalar_of(*node_.state.last_premiums));
    state.set("premiums", scalar_of(*node_.state.premiums));
    for (std::size_t s = 0; s < plan_.segments.size(); ++s) {
      const auto& [segment, lag] = node_.state.benchmark_lags[s];
      if (lag == 0 || !has_points_in(segment)) continue;
      if (state.find("benchmark_lags") == nullptr) state.set("benchmark_lags", Node::mapping());
      state.find("benchmark_lags")->set(segment, scalar_of(lag));
    }
  }

  void write_market() {
    Node& market = at("market");
    erase(market, {"scenario_file", "scenario_files", "scenario_steps_per_year", "rate_shift", "spread_shift",
                   "index_shift"});
    market.set("volatility_scale", scalar_of(settings_.nested->volatility_scale));
    Node& rates = market.set("rates", Node::mapping());
    rates.set("speed", scalar_of(settings_.valuation.risk_neutral_speed));
    rates.set("volatility", scalar_of(settings_.valuation.risk_neutral_volatility));
    rates.set("mean_level", Node::scalar("curve"));
    Sheet& curve = add_table(market, "opening_curve", "curve.csv", {"maturity", "spot_rate"});
    for (std::size_t m = 1; m < node_.spot.size(); ++m)
      curve.rows.push_back({static_cast<double>(m), all_digits(100 * node_.spot[m]) + '%'});
    for (std::size_t i = 0; i < node_.spreads.size(); ++i) {
      Node& spread = *market.find("spreads")->find(settings_.market.spreads[i].name);
      spread.set("opening", scalar_of(node_.spreads[i]));
      if (spread.find("speed") == nullptr) spread.set("speed", scalar_of(0));
    }
  }

  /// The node's own edition and method. What year 0's curve settled holds at every node.
  void write_law() {
    using Rule = Extrapolation::Rule;
    const bool is_revised = plan_.rules_in(node_.year).edition == solvency::Edition::of_2027;
    at("solvency").set("rules", Node::scalar(is_revised ? "2027" : "2016"));
    if (is_revised) at("solvency").erase("review");
    const Extrapolation& rule = plan_.extrapolation_in(node_.year);
    if (rule.rule == Rule::linear) return;
    Node& extrapolation = at("valuation").set("extrapolation", Node::mapping());
    extrapolation.set("model", Node::scalar(rule.rule == Rule::none           ? "none"
                                            : rule.rule == Rule::smith_wilson ? "smith_wilson"
                                                                              : "smoothing_point"));
    if (rule.rule == Rule::none) return;
    extrapolation.set("last_liquid_point", scalar_of(rule.last_liquid_point));
    extrapolation.set("ultimate_rate", scalar_of(rule.ultimate_rate - settings_.assumptions.ultimate_rate));
    if (rule.alpha) extrapolation.set("alpha", scalar_of(*rule.alpha));
    if (rule.rule == Rule::smith_wilson) {
      extrapolation.set("convergence_point", scalar_of(rule.ultimate_maturity));
      return;
    }
    extrapolation.set("previous_liquid_point", scalar_of(*rule.previous_liquid_point));
    std::vector<Node> weights;
    for (const auto& [maturity, weight] : rule.forward_weights)
      weights.push_back(list_of(std::vector{static_cast<double>(maturity), weight}));
    extrapolation.set("forward_weights", list_of(weights));
  }

  /// Every segment's past participation is in proportion to its share.
  void write_history() {
    const auto most = std::max_element(
        plan_.segments.begin(), plan_.segments.end(),
        [](const Segment& a, const Segment& b) { return a.participation < b.participation; });
    std::vector<double> rates = node_.past_participation[most - plan_.segments.begin()];
    const double common = settings_.crediting.participation;
    for (double& rate : rates) rate *= common > 0 ? ratio(common, most->participation, 1) : 1;
    Node& history = root_.set("history", Node::mapping());
    history.set("yield_10y", list_of(node_.past_yields));
    history.set("guarantee", scalar_of(plan_.history.guarantee.back()));
    history.set("participation_rate", list_of(rates));
  }

  void write_policies() {
    Node& policies = at("policies");
    erase(policies,
          {"grouping", "past_per_year", "demand", "new_segment", "new_business", "commission", "file"});
    policies.set("new_per_year", scalar_of(0));
    std::vector<ModelPoint> points = node_.points;
    std::erase_if(points,
                  [&](const ModelPoint& p) { return !plan_.segments[p.segment].traits.has_policies; });
    if (points.empty()) return;
    Sheet& table = add_table(policies, "file", "policies.csv", {});
    table.rows.resize(points.size());
    const auto add = [&](bool wanted, const char* column, const auto& cell) {
      if (!wanted) return;
      table.columns.emplace_back(column);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const auto value = std::invoke(cell, points[i]);
        if constexpr (std::is_arithmetic_v<decltype(value)>) {
          table.rows[i].emplace_back(static_cast<double>(value));
        } else {
          table.rows[i].emplace_back(value);
        }
      }
    };
    using P = ModelPoint;
    const bool die = plan_.has_mortality, annuities = plan_.has_product<Annuity>();
    add(plan_.has_segments, "segment", [&](const P& p) { return plan_.segments[p.segment].name; });
    add(true, "policies", &P::policies);
    add(true, "cash_value", &P::cash_value);
    add(true, "guarantee", &P::guarantee);
    add(true, "years_in_force", &P::time_in_force);
    add(true, "remaining_term", &P::term);
    add(true, "premium", &P::premium);
    const bool is_dated = plan_.timing() == Timing::through_year;
    const auto add_date = [&](const char* column, double P::*date) {
      const auto has_it = [date](const P& p) { return p.premium > 0 && p.*date != never; };
      add(std::any_of(points.begin(), points.end(), has_it), column,
          [&](const P& p) { return has_it(p) ? p.*date : not_applicable; });
    };
    add(is_dated, "premium_frequency", &P::frequency);
    add(is_dated, "premium_received",
        [](const P& p) { return std::string(p.premium_received ? "true" : "false"); });
    add_date("remaining_premium_term", &P::premium_end);
    add_date("boundary", &P::boundary);
    add(is_dated && annuities, "annuity_frequency", &P::frequency);
    add(true, "expense", &P::expense);
    const bool has_endowments =
        plan_.any_segment([](const Segment& own) { return is_endowment(own.product); });
    add(die || has_endowments || settings_.solvency.minimum_capital_floor, "sum_assured", &P::sum_assured);
    add(annuities, "annuity", &P::annuity);
    add(annuities, "guaranteed_years", &P::guaranteed_years);
    add(plan_.has_product<UnitLinked>(), "maturity_guarantee", &P::maturity_guarantee);
    add(std::any_of(points.begin(), points.end(),
                    [&](const P& p) {
                      const auto* savings = std::get_if<Savings>(&plan_.segments[p.segment].product);
                      return savings != nullptr && savings->adds_bonus_on_death;
                    }),
        "guaranteed_cash_value", &P::guaranteed_cash_value);
    add(die || annuities, "insured_age", &P::exact_age);
    add(std::any_of(points.begin(), points.end(), [](const P& p) { return p.born != 0; }), "birth_year",
        [](const P& p) { return p.born != 0 ? p.born : not_applicable; });
    add(die, "sex", [](const P& p) { return std::string(p.sex == Sex::male ? "male" : "female"); });
    add(true, "last_credited_rate", [](const P& p) { return p.memory->credited_rate; });
    add(true, "last_lapse_rate", [](const P& p) { return p.memory->lapse_rate; });
    add(true, "lapse_memory", [](const P& p) { return p.memory->of_law; });
    erase(policies, {"expense", "sum_assured", "entry_age", "sex"});
  }

  [[nodiscard]] bool has_points_in(const std::string& segment) const {
    return std::any_of(node_.points.begin(), node_.points.end(), [&](const ModelPoint& p) {
      return name_key(plan_.segments[p.segment].name) == name_key(segment);
    });
  }

  /// A node past year 0 foresees no lapse event.
  void write_segments() {
    if (Node* lapse = root_.find("lapse"); lapse != nullptr && node_.year > 0) lapse->erase("events");
    for (const SegmentSettings& segment : settings_.policies.segments) {
      Node& segments = at("policies.segments");
      Node& terms = *segments.find(segment.name);
      if (Node* lapse = terms.find("lapse"); lapse != nullptr && node_.year > 0) lapse->erase("events");
      erase(terms, {"file", "commission"});
      if (segment.mortality) move_on(*terms.find("mortality"), *segment.mortality);
      if (!has_points_in(segment.name)) {
        if (!may_be_bought(segment.name)) segments.erase(segment.name);
      } else if (const auto* given = std::get_if<CashFlows>(&segment.product)) {
        write_cash_flows(terms, *given);
      }
    }
    if (settings_.mortality) move_on(at("mortality"), *settings_.mortality);
  }

  [[nodiscard]] bool may_be_bought(const std::string& name) const {
    return plan_.any_segment([&](const Segment& segment) {
      return segment.annuity_option() != nullptr &&
             name_key(segment.annuity_option()->into) == name_key(name) && has_points_in(segment.name);
    });
  }

  void move_on(Node& mortality, const MortalitySettings& settings) const {
    if (mortality.find("improvement") != nullptr)
      mortality.set("years_since_table", scalar_of(settings.years_since_table + node_.year));
  }

  void write_cash_flows(Node& terms, const CashFlows& given) {
    Sheet& table = add_table(terms, "file", fmt::format("cash-flows-{}.csv", ++given_segments_),
                             {"shock", "year", "premiums", "benefits", "expenses", "reserve"});
    for (const auto& [shock, years] : given.flows) {
      double prices = node_.price_level;
      for (std::size_t t = node_.year; t < years.size(); ++t, prices *= node_.yearly_surprise) {
        if (!shock.empty() && static_cast<int>(t) == node_.year) continue;  // A shock starts after the node.
        table.rows.push_back({shock, static_cast<double>(t) - node_.year, years[t].premiums,
                              years[t].benefits, prices * years[t].expenses, years[t].reserve});
      }
    }
  }

  void scale_shares_of_expenses(Node& terms) const {
    const PaymentTerms& stated = &terms == root_.find("policies")
                                     ? settings_.policies.payments
                                     : settings_.policies.find_segment(terms.key)->payments;
    const double factor = 1 + settings_.assumptions.expenses;
    if (stated.premium_expense) terms.set("premium_expense", scalar_of(factor * *stated.premium_expense));
    if (stated.reserve_expense) terms.set("reserve_expense", scalar_of(factor * *stated.reserve_expense));
  }

  void write_expenses() {
    Node& expenses = at("expenses");
    expenses.erase("inflation_shift");
    expenses.set("overheads", scalar_of(node_.overheads));
    if (settings_.assumptions.expenses != 0) {
      at("assumptions").erase("expenses");  // The node's amounts include it.
      expenses.set("investment", scalar_of(settings_.expenses.investment));
      scale_shares_of_expenses(at("policies"));
      if (Node* segments = root_.find_dotted("policies.segments")) {
        for (Node& terms : segments->children) scale_shares_of_expenses(terms);
      }
    }
    if (node_.inflation_surprise != 0)
      at("policies")
          .set("expense_inflation",
               scalar_of(settings_.policies.expense_inflation + node_.inflation_surprise));
  }

  void write_swaps() {
    at("assets").erase("swaps");
    if (plan_.swaps.last_year() <= node_.year) return;
    Sheet& table = add_table(at("assets"), "swaps", "swaps.csv",
                             {"side", "notional", "fixed_rate", "maturity", "issuer", "rating"});
    for (const Swap& swap : settings_.assets.swaps) {
      if (swap.maturity > node_.year)
        table.rows.push_back({swap.notional > 0 ? "receiver" : "payer", std::abs(swap.notional),
                              swap.fixed_rate, static_cast<double>(swap.maturity - node_.year), swap.issuer,
                              name_of_rating(swap.rating)});
    }
  }

  void write_holdings() {
    Node& assets = at("assets");
    erase(assets, {"valuation_date", "ladder_shape", "priced_on"});
    for (const std::string& index : node_.no_longer_long_term) assets.find("equity_kinds")->erase(index);
    if (const std::optional<Date>& today = settings_.assets.valuation_date;
        today && (plan_.has_mortality || settings_.solvency.transitional)) {
      // Only a generational life table and the transitional still read it.
      assets.set("valuation_date",
                 Node::scalar(fmt::format("{}-{:02}-{:02}", static_cast<int>(today->year()) + node_.year,
                                          static_cast<unsigned>(today->month()),
                                          std::min(static_cast<unsigned>(today->day()),
                                                   today->month() == std::chrono::February ? 28U : 31U))));
    }
    Sheet& table =
        add_table(assets, "file", "holdings.csv",
                  {"class", "face", "coupon", "maturity", "book_value", "cost", "market_value", "was_below"});
    const bool has_names = settings_.solvency.concentration || settings_.solvency.counterparty;
    if (has_names) table.columns.insert(table.columns.end(), {"issuer", "rating"});
    for (const NodeSnapshot::Holding& h : node_.holdings) {
      table.rows.push_back({h.of_class, h.face, h.coupon, h.maturity, h.book, h.cost, h.market, h.was_below});
      if (has_names) table.rows.back().insert(table.rows.back().end(), {h.issuer, name_of_rating(h.rating)});
    }
    const bool has_cash =
        std::ranges::any_of(node_.holdings, [](const auto& h) { return h.of_class == "cash"; });
    if (has_cash || (plan_.counterparties.empty() && !table.rows.empty())) return;
    // An empty account still says where cash would go.
    std::vector<Cell>& account =
        table.rows.emplace_back(std::vector<Cell>{"cash", "", "", "", 0.0, "", "", ""});
    if (plan_.counterparties.empty()) return account.resize(table.columns.size(), "");
    const Counterparty& bank =
        *std::ranges::max_element(plan_.counterparties, {}, &Counterparty::share_of_cash);
    account.insert(account.end(), {bank.name, name_of_rating(bank.rating)});
  }

  /// The targets are the run's, which may have been its opening mix.
  void write_allocation() {
    struct Member {
      Node* weight;
      double share;
    };
    std::map<std::string, std::vector<Member>> groups;
    for (const BondClassSettings& bonds : settings_.assets.bonds) {
      Node* weight = nullptr;
      if (!bonds.is_cash()) {
        Node& terms = *at("assets.bonds").find(bonds.group)->find(bonds.name);
        erase(terms, {"duration", "coupon_margin"});
        weight = &terms.set("weight", scalar_of(0));
      }
      groups[bonds.group].push_back({weight, bonds.weight});
    }
    for (const PoolSettings& pool : settings_.assets.pools) {
      const std::string group = pool.kind == PoolKind::property ? "property" : "stocks";
      groups[group].push_back({at("assets." + group).find(pool.name), pool.weight});
    }
    Node allocation = Node::mapping();
    for (const auto& [group, members] : groups) {
      double total = 0;
      for (const Member& member : members) total += member.share;
      allocation.set(group, scalar_of(total));
      for (const Member& member : members) {
        if (member.weight != nullptr)
          member.weight->text =
              all_digits(ratio(member.share, total, 1 / static_cast<double>(members.size())));
      }
    }
    at("assets").set("allocation", std::move(allocation));
  }

  const Plan& plan_;
  const Settings& settings_;
  const NodeSnapshot& node_;
  Node root_;
  std::vector<Sheet> tables_;
  int given_segments_ = 0;
};

}  // namespace

ExportedNode as_scenario(const Plan& plan, const NodeSnapshot& node, Node configuration) {
  const bool has_policies = std::any_of(node.points.begin(), node.points.end(), [&](const ModelPoint& p) {
    return p.policies * (plan.has_only_savings ? p.cash_value : 1) > 0;
  });
  if (!has_policies) {
    throw InputError({}, "--export-year",
                     fmt::format("by year {} the company has no policies left on this path, so no scenario "
                                 "describes it; choose an earlier year",
                                 node.year));
  }
  return NodeWriter(plan, node, std::move(configuration)).write();
}

}  // namespace backbook::company
