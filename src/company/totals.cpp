#include "company/totals.hpp"

#include <fmt/format.h>

namespace backbook::company {
namespace {

/// A row of sums for each name that has any, and their total.
Display summed_display(Display display, const std::vector<std::string>& names,
                       const std::vector<std::vector<double>>& sums, bool names_a_lone_row = false) {
  std::vector<double> total(display.columns.size() - 1);
  const auto add_row = [&display](const std::string& name, const std::vector<double>& values) {
    std::vector<std::string>& row = display.rows.emplace_back(1, name);
    for (const double value : values) row.push_back(grouped(value));
  };
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (sums[i][0] == 0) continue;
    if (names.size() > 1 || names_a_lone_row) add_row(names[i], sums[i]);
    for (std::size_t column = 0; column < total.size(); ++column) total[column] += sums[i][column];
  }
  add_row("Total", total);
  return display;
}

/// One model point's amounts in year 0, for all its policies.
struct PointTotals {
  double policies, reserve, premiums, annuities, sums_insured, units;
};

PointTotals totals_of(const Plan& plan, const ModelPoint& p, std::vector<PolicyYear>& due) {
  project_policy(plan, p, due);
  const Traits& traits = plan.segments[p.segment].traits;
  const double reserve = p.policies * due[0].reserve.at(Growth<double>{});
  return {traits.has_policies ? p.policies : 0,
          reserve,
          p.policies * (traits.has_policies ? p.premium : due[1].premium),
          p.policies * p.annuity,
          p.policies * p.sum_assured,
          traits.earns == Earns::fund ? reserve : 0};
}

void add_to(std::vector<double>& sums, std::initializer_list<double> amounts) {
  std::transform(amounts.begin(), amounts.end(), sums.begin(), sums.begin(), std::plus());
}

std::vector<Display> policy_totals(const Plan& plan) {
  std::vector<std::string> products;
  std::vector<std::size_t> product_of;
  for (const Segment& segment : plan.segments) {
    const std::string name(name_of_product(segment.product));
    product_of.push_back(std::find(products.begin(), products.end(), name) - products.begin());
    if (product_of.back() == products.size()) products.push_back(name);
  }
  std::vector by_segment(plan.segments.size(), std::vector(4, 0.0)),
      by_product(products.size(), std::vector(7, 0.0)), stated(products.size(), std::vector(4, 0.0));
  std::vector<PolicyYear> due;
  for (std::size_t id = 0; id < plan.opening_points; ++id) {
    const ModelPoint& p = plan.points[id];
    const PointTotals own = totals_of(plan, p, due);
    add_to(by_segment[p.segment], {1, own.policies, own.reserve, own.premiums});
    add_to(by_product[product_of[p.segment]],
           {1, own.policies, own.reserve, own.premiums, own.annuities, own.sums_insured, own.units});
    if (!plan.segments[p.segment].traits.pays_surrenders && p.cash_value > 0)
      add_to(stated[product_of[p.segment]],
             {1, p.policies * p.cash_value, own.reserve, own.reserve - p.policies * p.cash_value});
  }
  const std::string title =
      plan.settings.policies.has_files()
          ? fmt::format("Policies, from {} rows", grouped(static_cast<double>(plan.rows_read)))
          : "Policies, built from the history";
  std::vector displays{
      summed_display({title,
                      {"Segment", "Cohorts", "Policies",
                       plan.has_only_savings ? "Cash values" : "Book reserves", "Yearly premiums"}},
                     names_of(plan.segments), by_segment)};
  if (plan.has_only_savings) return displays;
  displays.push_back(summed_display({"By product",
                                     {"Product", "Cohorts", "Policies", "Book reserves", "Yearly premiums",
                                      "Yearly annuities", "Sums insured", "Units"}},
                                    products, by_product, true));
  if (std::any_of(stated.begin(), stated.end(),
                  [](const std::vector<double>& sums) { return sums[0] > 0; })) {
    displays.push_back(summed_display(
        {"Reserves that the file states, against those found here",
         {"Product", "Cohorts", "Stated", "Found", "Gap"},
         {},
         "The reserves found are the ones used. A large gap points to another life table or technical rate."},
        products, stated, true));
  }
  return displays;
}

Display asset_totals(const Plan& plan) {
  const AssetSettings& assets = plan.settings.assets;
  std::vector<std::string> names;
  names.reserve(assets.bonds.size() + assets.pools.size());
  for (const BondClassSettings& bonds : assets.bonds) names.push_back(bonds.full_name());
  std::vector sums(names.size(), std::vector(4, 0.0));
  OpeningPricer pricer(assets, plan.settings.market, plan.market.opening);
  for (const OpeningLot& lot : plan.holdings.lots) {
    std::vector<double>& sum = sums[lot.bond_class];
    sum = {sum[0] + 1, sum[1] + lot.face, sum[2] + lot.face * lot.book,
           sum[3] + lot.face * pricer.quote(lot).price};
  }
  for (std::size_t i = 0; i < assets.pools.size(); ++i) {
    const OpeningPool& pool = plan.holdings.pools[i];
    names.push_back(assets.pools[i].name);
    sums.push_back({pool.market + pool.book > 0 ? 1.0 : 0.0, 0, pool.book,
                    pool.market * (1 + plan.settings.market.index_shift.at(0, assets.pools[i].name))});
  }
  names.insert(names.end(), {"swaps", "units"});
  sums.push_back({static_cast<double>(assets.swaps.size()), 0, 0, plan.opening.swaps});
  sums.push_back({plan.opening.units > 0 ? 1.0 : 0.0, 0, plan.opening.units, plan.opening.units});
  return summed_display({"Assets", {"Class", "Lots", "Face", "Book value", "Market value"}}, names, sums);
}

}  // namespace

std::vector<Display> opening_totals(const Plan& plan) {
  const OpeningFigures& a = plan.opening;
  std::vector<Display> displays = policy_totals(plan);
  displays.push_back(asset_totals(plan));
  Display& opening =
      displays.emplace_back(Display{"Year 0", {}, {{"Book liabilities", grouped(a.liabilities_book)}}});
  if (a.debt_book > 0) opening.rows.push_back({"  subordinated debt", grouped(a.debt_book)});
  opening.footnote = "`backbook value` gives the own funds and the SCR.";
  return displays;
}

}  // namespace backbook::company
