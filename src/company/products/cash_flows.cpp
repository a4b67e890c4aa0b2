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
void note_unvalued_flows(const std::map<std::string, GivenYears>& given, const TableSource& source,
                         std::vector<std::string>& notes) {
  const GivenYears& expected = given.at("");
  int last_due = 0;
  for (const auto& [year, row] : expected) last_due = has_flows(row.flows) ? year : last_due;
  const CashFlows::Year& past = expected.at(0).flows;
  for (const auto& [risk, years] : given) {
    if (risk.empty()) continue;
    if (const int last = years.rbegin()->first; last < last_due) {
      notes.push_back(
          fmt::format("{} ends in year {} under the shock {}, so nothing is paid after that; give "
                      "every year up to {}, with 0 where the business has ended",
                      source.key, last, risk, last_due));
    }
    if (!years.contains(0)) continue;
    const CashFlows::Year& first = years.at(0).flows;
    if (has_flows(first) && (first.premiums != past.premiums || first.benefits != past.benefits ||
                             first.expenses != past.expenses)) {
      notes.push_back(
          fmt::format("{} has flows in year 0 under the shock {}, but that year is over and is not "
                      "valued; put what is paid at once in year 1",
                      source.key, risk));
    }
  }
}

}  // namespace

ModelPoint CashFlows::load(const TableSource& source, std::vector<std::string>& notes) {
  const std::map<std::string, GivenYears> given = read_given_years(source, notes);
  check_complete(given, source);
  note_unvalued_flows(given, source, notes);
  int last = 0;
  for (const auto& entry : given) last = std::max(last, entry.second.rbegin()->first);
  for (const auto& [risk, years] : given) {
    std::vector<Year>& all = flows[risk] = std::vector<Year>(last + 1);
    for (const auto& [year, row] : years) all[year] = row.flows;
  }
  if (flows.size() == 1)
    notes.push_back(
        source.key +
        " has no flows under a shock, so this business bears no life risk; add them with a column `shock`");
  return {.label = given.at("").begin()->second.position.line, .remaining = last, .policies = 1};
}

}  // namespace backbook::company
