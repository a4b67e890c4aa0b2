#include "company/valuation/templates.hpp"

#include <fmt/format.h>

#include <map>

namespace backbook::company {
namespace {

class Templates {
 public:
  Templates(const Plan& plan, const OpeningValuation& valuation, std::span<const double> components)
      : plan_(plan),
        settings_(plan.settings.solvency),
        risks_(plan.risks),
        known_(valuation.known),
        known_on_basic_curve_(valuation.known_on_basic_curve),
        assets_(valuation.assets),
        components_(components) {
    settings_.gap.reset();  // No cell could hold it.
    appraise(settings_, components, known_, p_);
  }

  Sheet write() && {
    balance_sheet();
    provisions();
    impact_of_measures();
    own_funds();
    solvency_capital();
    market_risk();
    life_risk();
    minimum_capital();
    return std::move(sheet_);
  }

 private:
  using Cells = std::initializer_list<std::pair<int, double>>;

  /// One kind of business.
  struct Line {
    double best_estimate, risk_margin, transitional;
    [[nodiscard]] double total() const { return best_estimate + risk_margin - transitional; }
  };

  void put(int row, int column, double value) {
    sheet_.rows.push_back(
        {std::string(template_), fmt::format("R{:04}", row), fmt::format("C{:04}", column), value + 0.0});
  }
  void put_row(int row, Cells by_column) {
    for (const auto& [column, value] : by_column) put(row, column, value);
  }
  void put_column(int column, Cells by_row) {
    for (const auto& [row, value] : by_row) put(row, column, value);
  }

  /// With profits, unit-linked and other. The risk margin is shared out by the size of their best estimates,
  /// and the transitional deduction falls on the first.
  [[nodiscard]] std::array<Line, 3> lines() const {
    const std::array values{p_.parts.guaranteed + p_.parts.discretionary, p_.parts.unit_linked,
                            p_.parts.other};
    const double size = std::abs(values[0]) + std::abs(values[1]) + std::abs(values[2]);
    const auto line = [&](std::size_t i) {
      return Line{values[i], p_.risk_margin * ratio(std::abs(values[i]), size, i == 0 ? 1 : 0),
                  i == 0 ? known_.transitional : 0};
    };
    return {line(0), line(1), line(2)};
  }

  /// By the row of the balance sheet that each class belongs in.
  [[nodiscard]] std::map<int, double> holdings_by_row() const {
    const AssetSettings& classes = plan_.settings.assets;
    std::map<int, double> held;
    for (std::size_t i = 0; i < classes.bonds.size(); ++i) {
      const BondClassSettings& bonds = classes.bonds[i];
      const bool of_state =
          bonds.rating == solvency::Rating::exempt || bonds.kind == solvency::BondKind::non_eea_state;
      const int row = bonds.is_cash()                              ? 410
                      : bonds.kind == solvency::BondKind::mortgage ? 250
                      : bonds.repayment != Repayment::bullet       ? 260
                      : of_state                                   ? 140
                                                                   : 150;
      held[row] += assets_.bonds[i];
    }
    for (std::size_t i = 0; i < classes.pools.size(); ++i) {
      const PoolSettings& pool = classes.pools[i];
      const bool is_strategic = classes.equity_kinds[pool.index] == solvency::EquityKind::strategic;
      held[pool.kind == PoolKind::property        ? 80
           : is_strategic                         ? 90
           : pool.kind == PoolKind::equity_type_1 ? 110
                                                  : 120] += assets_.pools[i];
    }
    return held;
  }

  void balance_sheet() {
    template_ = "S.02.01.02";
    std::map<int, double> a = holdings_by_row();
    a[40] = std::max(-p_.deferred_tax, 0.0);
    a[100] = a[110] + a[120];
    a[130] = a[140] + a[150];
    a[180] = a[270] = a[360] = 0;
    a[190] = std::max(assets_.swaps, 0.0);
    a[70] = a[80] + a[90] + a[100] + a[130] + a[190];
    a[220] = assets_.units;
    a[230] = a[250] + a[260];
    a[500] = a[40] + a[70] + a[220] + a[230] + a[410];
    for (const auto& [row, value] : a) put(row, 10, value);

    const auto [with_profits, unit_linked, other] = lines();
    const double life = with_profits.total() + other.total(), tax = std::max(p_.deferred_tax, 0.0),
                 swaps = std::max(-assets_.swaps, 0.0),
                 total = life + unit_linked.total() + tax + swaps + assets_.loan + p_.debt;
    put_column(10, {{600, life},
                    {650, life},
                    {670, with_profits.best_estimate + other.best_estimate - known_.transitional},
                    {680, with_profits.risk_margin + other.risk_margin},
                    {690, unit_linked.total()},
                    {710, unit_linked.best_estimate},
                    {720, unit_linked.risk_margin},
                    {780, tax},
                    {790, swaps},
                    {800, assets_.loan},
                    {850, p_.debt},
                    {870, p_.debt},
                    {900, total},
                    {1000, a[500] - total}});
  }

  void provisions() {
    template_ = "S.12.01.02";
    const bool has_guarantees =
        std::any_of(plan_.points.begin(), plan_.points.end(), [&](const ModelPoint& point) {
          return plan_.segments[point.segment].traits.earns == Earns::fund &&
                 point.sum_assured + point.maturity_guarantee > 0;
        });
    const auto put_line = [&](const Line& line, int column, int of_best_estimate) {
      put_column(of_best_estimate,
                 {{30, line.best_estimate}, {80, 0}, {90, line.best_estimate}, {120, -line.transitional}});
      put_column(column, {{100, line.risk_margin}, {200, line.total()}});
    };
    const auto [with_profits, unit_linked, other] = lines();
    put_line(with_profits, 20, 20);
    put_line(unit_linked, 30, has_guarantees ? 50 : 40);
    put_line(other, 60, 70);
    put_line({p_.best_estimate, p_.risk_margin, known_.transitional}, 150, 150);
  }

  void impact_of_measures() {
    template_ = "S.22.01.21";
    const auto without_transitional = [&](std::span<const double> components, KnownFigures<double> known) {
      Position<double> position;
      known.transitional = 0;
      appraise(settings_, components, known, position);
      return position;
    };
    const Position<double> first = without_transitional(components_, known_),
                           second = without_transitional(components_.last(component::count()),
                                                         known_on_basic_curve_);
    const auto put_impacts = [&](int row, const auto& figure) {
      const double with_all = std::invoke(figure, p_), then = std::invoke(figure, first);
      put_row(row, {{10, with_all},
                    {30, then - with_all},
                    {50, 0},
                    {70, std::invoke(figure, second) - then},
                    {90, 0}});
    };
    put_impacts(10, &Position<double>::provisions);
    put_impacts(20, &Position<double>::own_funds);
    put_impacts(50, &Position<double>::eligible);
    put_impacts(90, [](const Position<double>& position) { return position.capital.scr; });
    if (!settings_.minimum_capital_floor) return;
    put_impacts(100, &Position<double>::eligible_for_mcr);
    put_impacts(110, &Position<double>::mcr);
  }

  void own_funds() {
    template_ = "S.23.01.01";
    using Tiers = solvency::Tiers<double>;
    const auto put_tiers = [&](int row, const Tiers& funds) {
      put_row(row, {{10, funds.total()},
                    {20, funds.unrestricted},
                    {30, funds.restricted},
                    {40, funds.tier_2},
                    {50, funds.tier_3}});
    };
    const Tiers all = p_.available(known_);
    const double tax_asset = std::max(-p_.deferred_tax, 0.0),
                 reserve = all.unrestricted - known_.surplus_funds;
    put_tiers(10, {});
    put_tiers(30, {});
    put_tiers(70, {known_.surplus_funds});
    put_tiers(130, {reserve});
    put_tiers(140, {0, known_.debt[0], known_.debt[1], known_.debt[2]});
    put_tiers(160, {.tier_3 = tax_asset});
    put_tiers(290, all);
    put_tiers(500, all);
    put_tiers(510, {all.unrestricted, all.restricted, all.tier_2});
    put_tiers(540, solvency::eligible_for_scr(settings_.rules.tiers, all, p_.capital.scr));
    put_column(10, {{580, p_.capital.scr}, {620, p_.solvency_ratio()}});
    if (settings_.minimum_capital_floor) {
      put_tiers(550, solvency::eligible_for_mcr(settings_.rules.tiers, all, p_.mcr));
      put_column(10, {{600, p_.mcr}, {640, ratio(p_.eligible_for_mcr, p_.mcr, not_applicable)}});
    }
    put_column(60, {{700, p_.own_funds - p_.debt + settings_.foreseeable_dividend},
                    {710, 0},
                    {720, settings_.foreseeable_dividend},
                    {730, known_.surplus_funds + tax_asset},
                    {760, reserve}});
  }

  /// A module's charge less those of its parts.
  static double diversification(const solvency::Charges<double>& charges, solvency::ModuleId module) {
    double sum = charges[module];
    for (const solvency::ModuleId part : solvency::module_tree().modules[module].parts) sum -= charges[part];
    return sum;
  }

  void solvency_capital() {
    template_ = "S.25.01.21";
    const solvency::Requirement<double>& capital = p_.capital;
    const solvency::Charges<double>& gross = capital.gross();
    put_column(110, {{10, gross[risks_.market]},
                     {20, gross[risks_.default_risk]},
                     {30, gross[risks_.life]},
                     {60, diversification(gross, risks_.basic)},
                     {100, gross[risks_.basic]}});
    put_column(100, {{130, capital.operational},
                     {140, -capital.absorption},
                     {150, -capital.tax_absorption},
                     {200, capital.scr},
                     {220, capital.scr}});
    const double from_liability = std::clamp(p_.deferred_tax, 0.0, capital.tax_absorption),
                 rate = settings_.tax ? settings_.tax->rate : 0;
    put_column(130, {{640, -capital.tax_absorption},
                     {650, -from_liability},
                     {660, from_liability - capital.tax_absorption},
                     {690, -rate * (capital.scr + capital.tax_absorption)}});
  }

  /// A single shock also has the whole balance sheet before and after it, with the best estimate for its
  /// liabilities.
  void put_charges(std::initializer_list<std::pair<int, solvency::ModuleId>> by_row) {
    for (const auto& [row, module] : by_row) {
      if (solvency::module_tree().modules[module].kind == solvency::Module::Kind::risk &&
          module != risks_.concentration) {
        const double after = assets_.after_shock[module],
                     liabilities = p_.best_estimate + after - known_.assets_market;
        put_row(row, {{20, known_.assets_market},
                      {30, p_.best_estimate},
                      {40, after},
                      {50, liabilities + components_[component::net_loss(module)]},
                      {70, liabilities + components_[component::gross_loss(module)]}});
      }
      put_row(row, {{60, p_.capital.net()[module]}, {80, p_.capital.gross()[module]}});
    }
  }

  void put_total(solvency::ModuleId module, int row_of_diversification) {
    put_row(row_of_diversification, {{60, diversification(p_.capital.net(), module)},
                                     {80, diversification(p_.capital.gross(), module)}});
    put_charges({{row_of_diversification + 100, module}});
  }

  void market_risk() {
    template_ = "S.26.01.01";
    const Risks& r = risks_;
    put_charges({{100, r.interest},
                 {110, r.interest_down},
                 {120, r.interest_up},
                 {200, r.equity},
                 {210, r.pools[0]},
                 {250, r.pools[1]},
                 {300, r.pools[2]},
                 {400, r.spread},
                 {410, r.spread},
                 {500, r.concentration},
                 {600, r.currency},
                 {620, r.currency}});
    put_row(610, {{60, 0}, {80, 0}});
    put_total(r.market, 700);
  }

  void life_risk() {
    template_ = "S.26.03.01";
    const Risks& r = risks_;
    put_charges({{100, r.mortality},
                 {200, r.longevity},
                 {300, r.disability},
                 {400, r.lapse},
                 {410, r.lapse_up},
                 {420, r.lapse_down},
                 {430, r.mass_lapse},
                 {500, r.expense},
                 {600, r.revision},
                 {700, r.catastrophe}});
    put_total(r.life, 800);
  }

  void minimum_capital() {
    if (!settings_.minimum_capital_floor) return;
    template_ = "S.28.01.01";
    const solvency::MinimumCapital& rules = settings_.rules.minimum_capital;
    const solvency::Provisions<double>& parts = p_.parts;
    const double linear = solvency::linear_minimum_capital(rules, parts, known_.capital_at_risk),
                 scr = p_.capital.scr;
    put_column(50, {{210, max(parts.guaranteed, 0.0)},
                    {220, max(parts.discretionary, 0.0)},
                    {230, max(parts.unit_linked, 0.0)},
                    {240, max(parts.other, 0.0)}});
    put(250, 60, known_.capital_at_risk);
    put(200, 40, linear);
    put_column(70, {{300, linear},
                    {310, scr},
                    {320, rules.most * scr},
                    {330, rules.least * scr},
                    {340, solvency::minimum_capital(rules, parts, known_.capital_at_risk, scr, 0)},
                    {350, *settings_.minimum_capital_floor},
                    {400, p_.mcr}});
  }

  const Plan& plan_;
  SolvencySettings settings_;
  const Risks& risks_;
  const KnownFigures<double>&known_, &known_on_basic_curve_;
  const OpeningAssets& assets_;
  std::span<const double> components_;
  Position<double> p_;
  std::string_view template_;
  Sheet sheet_{std::string(templates_file), {"template", "row", "column", "value"}};
};

}  // namespace

Sheet templates_of(const Plan& plan, const OpeningValuation& valuation, std::span<const double> components) {
  return Templates(plan, valuation, components).write();
}

}  // namespace backbook::company
