#include "company/nested/nested_valuer.hpp"

#include "company/projection/breach.hpp"
#include "company/projection/dividends.hpp"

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
  return KnownFigures<Lane>::of_numbers(lanes, nodes[0].known.year);
}

class NestedValuer final : public Valuer {
 public:
  NestedValuer(const NodeTable& table, std::span<const double> errors) : table_(table), errors_(errors) {}
  void value(Company& company, const RealWorld& world) override;

 private:
  const NodeTable& table_;
  std::span<const double> errors_;
};

void NestedValuer::value(Company& company, const RealWorld& world) {
  const auto year = static_cast<std::size_t>(company.year);
  if (year >= table_.size()) return;
  // Places past the run's last path count for nothing, and repeat the last node.
  std::vector<ValuedNode> nodes;
  for (const std::uint64_t path : world.paths())
    nodes.push_back(table_[year][std::min<std::uint64_t>(path, table_[year].size() - 1)]);
  std::vector<Lane> components;
  for (std::size_t k = 0; k < nodes[0].components.size(); ++k)
    components.push_back(gathered(nodes, [k](const ValuedNode& node) { return node.components[k]; }));
  const KnownFigures<Lane> known = known_on_lane(nodes);
  const Plan& plan = *company.plan;
  const Lane last_own_funds = position.own_funds - position.own_funds_gap,
             last_one_year_rate = position.one_year_rate;
  appraise<Lane>(plan.settings.solvency, components, known, position);
  if (company.year > 0) withhold_payments(company, known, position);
  position.certainty_equivalent =
      gathered(nodes, [](const ValuedNode& node) { return node.certainty_equivalent; });
  position.ratio_error = year < errors_.size() ? errors_[year] : not_applicable;
  position.one_year_rate = world.now.curve->spot[1];
  position.own_funds_loss =
      last_own_funds - (position.own_funds - position.own_funds_gap + company.ledger[postings::dividends] -
                        plan.settings.solvency.dividend_foreseen_for(company.year)) /
                           (1.0 + last_one_year_rate);
}

}  // namespace

std::unique_ptr<RealWorld> nested_world(const NestedDesign& design, const NodeTable& table,
                                        std::span<const double> errors) {
  auto world = std::make_unique<RealWorld>(*design.plan, design.sampling,
                                           std::make_shared<NestedValuer>(table, errors),
                                           std::make_shared<DividendFromSurplus>());
  world->conventions.payments_earn_interest = true;
  return world;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
