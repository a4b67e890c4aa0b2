#include "company/products/cash_flows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solvency/modules.hpp"

namespace backbook::company {
namespace {

struct GivenYear {
  CashFlows::Year flows;
  backbook::Position position;
};
using GivenYears = std::map<int, GivenYear>;

std::vector<std::string> life_risks() {
  const solvency::ModuleTree& tree = solvency::module_tree();
  std::vector<std::string> names;
  for (solvency::ModuleId id = tree.modules[tree.life].first_below; id < tree.life; ++id) {
    if (tree.modules[id].kind == solvency::Module::Kind::risk) names.push_back(tree.modules[id].name);
  }
  return names;
}

/// Empty for the best estimate, and nothing if the cell names no risk.
std::optional<std::string> shock_named(std::string_view cell, const std::vector<std::string>& risks) {
  const std::string key = name_key(cell);
  if (key.empty() || key == "base" || key == "none" || key == name_key("best_estimate")) return "";
  if (key == "lapse") return "lapse_up";  // The module takes the worst of its three, whichever this is.
  const auto found = std::find_if(risks.begin(), risks.end(),
                                  [&](const std::string& risk) { return name_key(risk) == key; });
  return found != risks.end() ? std::optional(*found) : std::nullopt;
}

std::map<std::string, GivenYears> read_given_years(const TableSource& source,
                                                   std::vector<std::string>& notes) {
  TableReader table(source, {"year", "premiums", "benefits", "expenses", "reserve"});
  const Column year = table.column("year"), premiums = table.column("premiums"),
               benefits = table.column("benefits"), expenses = table.column("expenses"),
               reserve = table.column("reserve");
  const std::optional<Column> shock = table.find("shock");
  const std::vector<std::string> risks = life_risks();
  std::map<std::string, GivenYears> given;
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const auto when = static_cast<int>(table.number(year, Range::whole_years(0, most_years)));
    const std::optional<std::string> risk = shock_named(shock ? table.text(*shock) : "", risks);
    if (!risk) {
      table.problem(*shock, fmt::format("{} is not a life risk; {}", in_quotes(table.text(*shock)),
                                        suggest(table.text(*shock), risks)));
      continue;
    }
    const auto amount = [&](Column column) {
      return table.optional_number(column, PolicyRow::amounts).value_or(0);
    };
    const GivenYear row{{amount(premiums), amount(benefits), amount(expenses),
                         risk->empty() ? table.number(reserve, PolicyRow::amounts) : 0},
                        table.position()};
    if (table.problem_count() > problems) continue;
    if (const auto [earlier, fresh] = given[*risk].try_emplace(when, row); !fresh)
      table.problem(year, fmt::format("{} is also on line {}; give each year once for each shock", when,
                                      earlier->second.position.line));
  }
  table.finish();
  note_unused_columns(source, table.unused_columns(), notes);
  return given;
}

void check_complete(const std::map<std::string, GivenYears>& given, const TableSource& source) {
  if (!given.contains(""))
    throw InputError({source.file.string()}, "shock",
                     "every row is under a shock; add the best estimate, with this cell empty");
  Problems problems;
  for (const auto& [risk, years] : given) {
    int next = risk.empty() ? 0 : std::min(years.begin()->first, 1);
    for (const auto& [year, row] : years) {
      if (year != next) {
        problems.add(row.position, "year",
                     fmt::format("year {} is missing{}; give every year from {} on", next,
                                 risk.empty() ? "" : " under the shock " + risk,
                                 risk.empty() ? "0, which has the opening reserve," : "1"));
      }
      next = year + 1;
    }
  }
  const auto& [last, row] = *given.at("").rbegin();
  if (row.flows.reserve > 0 || last == 0)
    problems.add(
        row.position, "reserve",
        "the table ends before the business does; give the flows of every year until the reserve is 0");
  problems.throw_if_any();
}

bool has_flows(const CashFlows::Year& year) { return year.premiums + year.benefits + year.expenses > 0; }

/// Payments that a shock's rows leave out or put in year 0 are not valued, and so lower its charge.
void check_shocks(const std::map<std::string, GivenYears>& given, const CashFlows& segment) {
  Problems problems;
  const GivenYears& expected = given.at("");
  int last_due = 0;
  for (const auto& [year, row] : expected) last_due = has_flows(row.flows) ? year : last_due;
  const CashFlows::Year& past = expected.at(0).flows;
  if (segment.has_life_risk && given.size() == 1) {
    problems.add(
        expected.at(0).position, "",
        fmt::format("no row is under a shock, so this business would bear no life risk; add such rows "
                    "with a column `shock`, or set {}.life_risk to false if it bears none",
                    segment.key));
  }
  for (const auto& [risk, years] : given) {
    if (risk.empty()) continue;
    const auto& [first_year, first] = *years.begin();
    const auto& [last_year, last] = *years.rbegin();
    if (!segment.has_life_risk) {
      problems.add(first.position, "shock",
                   fmt::format("is {}, but {}.life_risk is false; remove that key, or the rows under shocks",
                               risk, segment.key));
    }
    const std::vector<std::string>& early = segment.ends_early_under;
    if (last_year < last_due && std::find(early.begin(), early.end(), risk) == early.end()) {
      problems.add(
          last.position, "year",
          fmt::format("the rows end in year {} under the shock {}, so nothing would be paid after that; give "
                      "every year up to {}, or list the shock in {}.ends_early_under if it ends the business",
                      last_year, risk, last_due, segment.key));
    }
    const bool repeats_the_past = first.flows.premiums == past.premiums &&
                                  first.flows.benefits == past.benefits &&
                                  first.flows.expenses == past.expenses;
    if (first_year == 0 && has_flows(first.flows) && !repeats_the_past &&
        !segment.ignores_shocked_year_zero) {
      problems.add(
          first.position, "year",
          fmt::format("there are flows in year 0 under the shock {}, but that year is over and is not "
                      "valued; put what is paid at once in year 1, or set {}.ignore_shocked_year_0 to true",
                      risk, segment.key));
    }
  }
  problems.throw_if_any();
}

}  // namespace

void CashFlows::read(Section& keys, const MarketSettings& /*market*/) {
  key = keys.dotted();
  has_life_risk =
      keys.flag({"life_risk",
                 "Whether the business bears life risk, so that its file needs rows under a shock.", "true"});
  const std::vector<std::string> risks = life_risks();
  for (const std::string& shock : keys.texts(
           {"ends_early_under", "The shocks under which the business ends sooner, and so do its rows."})) {
    const std::string risk = shock_named(shock, risks).value_or("");
    if (risk.empty())
      keys.problem("ends_early_under",
                   fmt::format("{} is not a life risk; {}", in_quotes(shock), suggest(shock, risks)));
    ends_early_under.push_back(risk);
  }
  ignores_shocked_year_zero =
      keys.flag({"ignore_shocked_year_0",
                 "Accepts flows in year 0 that differ under a shock. They are not valued.", "false"});
}

ModelPoint CashFlows::load(const TableSource& source, std::vector<std::string>& notes) {
  const std::map<std::string, GivenYears> given = read_given_years(source, notes);
  check_complete(given, source);
  check_shocks(given, *this);
  int last = 0;
  for (const auto& entry : given) last = std::max(last, entry.second.rbegin()->first);
  for (const auto& [risk, years] : given) {
    std::vector<Year>& all = flows[risk] = std::vector<Year>(last + 1);
    for (const auto& [year, row] : years) all[year] = row.flows;
  }
  return {.label = given.at("").begin()->second.position.line, .remaining = last, .policies = 1};
}

}  // namespace backbook::company
