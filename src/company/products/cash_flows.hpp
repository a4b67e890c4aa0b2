// Business that is not modelled here: its cash flows and reserves come from the user's own system.
#pragma once

#include <map>

#include "company/products/product.hpp"

namespace backbook::company {

struct CashFlows : AnyProduct {
  static constexpr std::string_view
      name = "cash_flows",
      help = "The segment's `file` gives its premiums, benefits, expenses and reserve by year.";
  static constexpr Traits traits{
      .earns = Earns::guarantee, .lapses = false, .pays_surrenders = false, .has_policies = false};

  struct Year {
    double premiums = 0, benefits = 0, expenses = 0, reserve = 0;
  };

  /// From year 0 on and all of one length, by the risk that is shocked. The best estimate has an empty name.
  std::map<std::string, std::vector<Year>, std::less<>> flows;

  /// The segment's dotted key, and what its keys say is meant though it looks like a slip.
  std::string key;
  bool has_life_risk = true, ignores_shocked_year_zero = false;
  std::vector<std::string> ends_early_under;

  void read(Section& keys, const MarketSettings& market);
  /// Reads the file, and gives the one point that stands for it. Throws an InputError.
  ModelPoint load(const TableSource& source, std::vector<std::string>& notes);

  [[nodiscard]] bool reads_shock(std::string_view risk) const { return flows.contains(risk); }

  static void read_row(PolicyRow& row, ModelPoint& /*point*/) {
    row.problem("segment",
                "names a segment of given cash flows, which has no policies; correct it or drop the row");
  }

  /// No shock moves a book reserve.
  void project(const ModelPoint& /*point*/, const Basis& basis, PolicyYears years) const {
    const std::vector<Year>&expected = flows.begin()->second,
          &due = reads_shock(basis.shock) ? flows.find(basis.shock)->second : expected;
    for (std::size_t t = 0; t < years.size(); ++t) {
      years[t] = {.reserve = Linear<double>::fixed(expected[t].reserve),
                  .on_survival = Linear<double>::fixed(due[t].benefits),
                  .premium = due[t].premiums,
                  .expenses = due[t].expenses};
    }
  }
};

}  // namespace backbook::company
