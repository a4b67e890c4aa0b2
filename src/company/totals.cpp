#include "company/totals.hpp"

#include <fmt/format.h>

namespace backbook::company {
namespace {

/// A row of sums for each name that has any, and their total.
Display summed_display(Display display, const std::vector<std::string>& names,
                       const std::vector<std::vector<double>>& sums) {
  std::vector<double> total(display.columns.size() - 1);
  const auto add_row = [&display](const std::string& name, const std::vector<double>& values) {
    std::vector<std::string>& row = display.rows.emplace_back(1, name);
    for (const double value : values) row.push_back(grouped(value));
  };
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (sums[i][0] == 0) continue;
    if (names.size() > 1) add_row(names[i], sums[i]);
    for (std::size_t column = 0; column < total.size(); ++column) total[column] += sums[i][column];
  }
  add_row("Total", total);
  return display;
}

Display policy_totals(const Plan& plan) {
  std::vector sums(plan.segments.size(), std::vector(4, 0.0));
  for (std::size_t id = 0; id < plan.opening_points; ++id) {
    const ModelPoint& p = plan.points[id];
    std::vector<double>& sum = sums[p.segment];
    sum = {sum[0] + 1, sum[1] + p.policies, sum[2] + p.policies * p.cash_value,
           sum[3] + p.policies * p.premium};
  }
  return summed_display(
      {plan.settings.policies.file
           ? fmt::format("Policies, from {} rows", grouped(static_cast<double>(plan.rows_read)))
           : "Policies, built from the history",
       {"Segment", "Cohorts", "Policies", "Cash values", "Yearly premiums"}},
      names_of(plan.segments), sums);
}

Display asset_totals(const Plan& plan) {
  const AssetSettings& assets = plan.settings.assets;
  std::vector<std::string> names;
  names.reserve(assets.bonds.size() + assets.pools.size());
  for (const BondClassSettings& bonds : assets.bonds) names.push_back(bonds.full_name());
  std::vector sums(names.size(), std::vector(4, 0.0));
  OpeningPricer pricer(plan.settings, plan.market.opening);
  for (const OpeningLot& lot : plan.holdings.lots) {
    std::vector<double>& sum = sums[lot.bond_class];
    sum = {sum[0] + 1, sum[1] + lot.face, sum[2] + lot.face * lot.book,
           sum[3] + lot.face * pricer.quote(lot).price};
  }
  for (std::size_t i = 0; i < assets.pools.size(); ++i) {
    const OpeningPool& pool = plan.holdings.pools[i];
    names.push_back(assets.pools[i].name);
    sums.push_back({pool.market + pool.book > 0 ? 1.0 : 0.0, 0, pool.book, pool.market});
  }
  return summed_display({"Assets", {"Class", "Lots", "Face", "Book value", "Market value"}}, names, sums);
}

}  // namespace

std::vector<Display> opening_totals(const Plan& plan) {
  const OpeningFigures& a = plan.opening;
  return {policy_totals(plan),
          asset_totals(plan),
          {"Year 0, with the projection's best estimate",
           {},
           {{"Book liabilities", grouped(a.liabilities_book)},
            {"Market liabilities", grouped(a.liabilities_market)},
            {"Own funds", grouped(a.own_funds)},
            {"SCR", grouped(a.scr)},
            {"Solvency ratio", percent(a.solvency_ratio())}}}};
}

}  // namespace backbook::company
