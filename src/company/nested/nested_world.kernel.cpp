#include "company/nested/nested_world.hpp"

#include "company/projection/dividend_search.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

template <class Figure>
Lane gathered(const std::vector<ValuedNode>& nodes, const Figure& figure) {
  std::array<double, Lane::width> values{};
  std::transform(nodes.begin(), nodes.end(), values.begin(), figure);
  return Lane::load(values.data());
}

KnownFigures<Lane> known_on_lane(const std::vector<ValuedNode>& nodes) {
  std::vector<std::array<double, Lane::width>> by_number;
  for (std::size_t place = 0; place < nodes.size(); ++place) {
    const std::vector<double> own = nodes[place].known.numbers();
    by_number.resize(own.size());
    for (std::size_t i = 0; i < own.size(); ++i) by_number[i][place] = own[i];
  }
  std::vector<Lane> lanes;
  lanes.reserve(by_number.size());
  for (const auto& values : by_number) lanes.push_back(Lane::load(values.data()));
  return KnownFigures<Lane>::of_numbers(lanes);
}

}  // namespace

NestedWorld::NestedWorld(const NestedDesign& design, bool by_points)
    : ShortcutWorld(*design.plan, design.sampling, by_points), design_(design) {
  conventions.surrenders_earn_interest = !design.settings().shortcut_dividends;
}

NestedWorld::NestedWorld(const NestedFit& fit, bool by_points) : NestedWorld(fit.design, by_points) {
  fit_ = &fit;
  table_ = &fit.nodes;
  inner_.emplace(fit.design, fit.interrupt);
}

Company NestedWorld::replay(const LanePaths& paths, int year, const NodeTable& earlier) {
  table_ = &earlier;
  start(paths);
  measure_exposure(true);
  if (year == 0 || !valued_opening_) show_opening();
  if (year == 0) return open();
  if (!valued_opening_) valued_opening_ = open();
  measure_exposure(design_.settings().shortcut_dividends);
  Company company = *valued_opening_;
  while (company.year < year) advance(company, *this);
  return company;
}

/// The board goes by last year-end's figures, so no valuation waits for a dividend that waits for it.
Lane NestedWorld::affordable_dividend(Company& company, const Lane& most) {
  const DividendSettings& rule = plan_.settings.dividends;
  last_own_funds_ = company.position.own_funds - company.position.own_funds_gap;
  last_one_year_rate_ = company.position.one_year_rate;
  if (design_.settings().shortcut_dividends) {
    company.position = {};
    return ShortcutWorld::affordable_dividend(company, most);
  }
  const Lane surplus = max(company.position.eligible - rule.target_ratio * company.position.capital.scr, 0.0);
  const Lane wealth = company.portfolio.total(&ClassAccounts::market) + company.cash();
  return largest_dividend(min(most, surplus), 1e-12 * plan_.opening.assets_market, [&](const Lane& dividend) {
    company.portfolio.plan_trades(max(wealth - dividend, 0.0));
    return rule.limit_to_book_equity ? book_equity_after(company, dividend) : Lane(0.0);
  });
}

std::vector<ValuedNode> NestedWorld::nodes_of(const Company& company) {
  const std::vector<ValuedNode>& kept = (*table_)[company.year];
  // Places past the run's last path count for nothing, and repeat the last node that was kept.
  const bool all_kept = company.year == 0 || fit_ == nullptr ||
                        std::min<std::uint64_t>(paths().back(), design_.paths - 1) < kept.size();
  std::vector<ValuedNode> nodes;
  if (all_kept) {
    for (const std::uint64_t path : paths())
      nodes.push_back(kept[std::min<std::uint64_t>(path, kept.size() - 1)]);
    return nodes;
  }
  inner_->start(company, *now.market, paths());
  for (const NodeSample& node :
       inner_->sample_lane(fit_->pairs_of_each_node(), NestedDesign::Purpose::valuation, true))
    nodes.push_back(fit_->value(company.year, node));
  return nodes;
}

void NestedWorld::close(Company& company) {
  if (static_cast<std::size_t>(company.year) >= table_->size()) return;
  const std::vector<ValuedNode> nodes = nodes_of(company);
  std::vector<Lane> components;
  for (std::size_t k = 0; k < nodes[0].components.size(); ++k)
    components.push_back(gathered(nodes, [k](const ValuedNode& node) { return node.components[k]; }));
  const KnownFigures<Lane> known = known_on_lane(nodes);
  Position<Lane>& position = company.position;
  appraise<Lane>(plan_.settings.solvency, components, known, position);
  const solvency::Charges<Lane>& charges = position.capital.net();
  position.lapse_charges = {charges[plan_.risks.lapse_up], charges[plan_.risks.lapse_down],
                            charges[plan_.risks.mass_lapse]};
  position.certainty_equivalent =
      gathered(nodes, [](const ValuedNode& node) { return node.certainty_equivalent; });
  const auto year = static_cast<std::size_t>(company.year);
  position.ratio_error =
      fit_ != nullptr && year < fit_->inner_errors.size() ? fit_->inner_errors[year] : not_applicable;
  position.one_year_rate = now.curve->spot[1];
  position.own_funds_loss =
      last_own_funds_ - (position.own_funds - position.own_funds_gap + company.ledger[postings::dividends]) /
                            (1.0 + last_one_year_rate_);
  if (fit_ != nullptr && plan_.has_shortcut &&
      (!liabilities.by_point.empty() || plan_.settings.output.measures_further()))
    liabilities.value(company, *now.curve, shocked_curves());
}

}  // namespace backbook::company::inline BACKBOOK_ISA
