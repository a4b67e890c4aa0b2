#include "company/input/history.hpp"

#include <fmt/format.h>

#include <map>

namespace backbook::company {
namespace {

constexpr Range past_rates = Range::rate(-0.1, 0.3);

History read_history_table(const TableSource& source) {
  TableReader table(source, {"year", "yield_10y", "guarantee", "participation_rate"});
  const Column year = table.column("year"), yield = table.column("yield_10y"),
               guarantee = table.column("guarantee"), participation = table.column("participation_rate");
  const Position header = table.position();
  std::map<int, int> lines;
  std::map<int, std::array<std::optional<double>, 3>> by_year;
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const auto when = static_cast<int>(table.number(year, Range::count(-1000, 3000)));
    const std::array values{table.optional_number(yield, past_rates),
                            table.optional_number(guarantee, past_rates),
                            table.optional_number(participation, past_rates)};
    lines[when] = table.position().line;
    if (table.problem_count() == problems && !by_year.emplace(when, values).second) {
      table.problem(year, fmt::format("{} appears twice; keep one row for each year", when));
    }
  }
  table.finish();

  History history{.year_zero = by_year.begin()->first - 1};
  for (const auto& [when, values] : by_year) {
    if (when != ++history.year_zero) {
      throw InputError({source.file.string()}, "year",
                       fmt::format("{} is missing; give every year up to year 0", history.year_zero));
    }
    const std::array<std::pair<const char*, std::vector<double>*>, 3> columns{
        {{"yield_10y", &history.yield_10y},
         {"guarantee", &history.guarantee},
         {"participation_rate", &history.participation_rate}}};
    // A column may start later than the others.
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (values[i]) {
        columns[i].second->push_back(*values[i]);
      } else if (!columns[i].second->empty()) {
        throw InputError({header.file, lines[when]}, columns[i].first,
                         "the cell is empty; give a rate for every year from the column's first");
      }
    }
  }
  return history;
}

}  // namespace

void read_history_key(Section& root, Settings& settings) {
  const bool direct = root.is_mapping("history") && root.peek("history")->find("file") == nullptr;
  // An exported node's past is whatever its path made it.
  const Range rates = root.peek("opening_state") != nullptr ? Range::rate(-1, 1e6) : past_rates;
  const auto read_values = [&](Section& keys) {
    settings.history = {
        keys.numbers({"yield_10y",
                      "Past 10-year rates, oldest first, up to year 0. One number stands for every year."},
                     rates),
        keys.numbers({"guarantee", "The past guarantees of new policies, oldest first, up to year 0."},
                     rates),
        keys.numbers({"participation_rate", "Past participation rates, oldest first, up to year 0."}, rates)};
  };
  root.branch(
      direct,
      [&](Section&) {
        root.optional_section({"history", "The past values themselves, in place of a table."}, read_values);
      },
      [&](Section&) {
        settings.history_table =
            root.table({"history", "A table of past yields, guarantees and participation rates."});
      });
}

History load_history(const Settings& settings, const Configuration& configuration) {
  HistoryNeeds needs{{settings.crediting.guarantee.window, "crediting.guarantee.window"},
                     {1, "the guarantee rule"},
                     {forecast_window, "the participation forecast"}};
  needs.yields.at_least(settings.yields_needed(), settings.rules.get<InterestReserve>()
                                                      ? "valuation.interest_reserve"
                                                      : "a management rule");
  if (settings.study) settings.study->add_needs(settings, needs);

  History history = settings.history_table ? read_history_table(*settings.history_table) : settings.history;
  Problems problems;
  const auto check = [&](const std::string& column, std::vector<double>& values,
                         const HistoryNeeds::Need& need) {
    if (values.size() == 1 && !settings.history_table) values.resize(need.years, values[0]);
    if (static_cast<int>(values.size()) >= need.years) return;
    problems.add(configuration.error(
        settings.history_table ? "history" : "history." + column,
        fmt::format("is too short: it has {} years of {}, but {} needs {}; add earlier years", values.size(),
                    column, need.reason, need.years)));
  };
  check("yield_10y", history.yield_10y, needs.yields);
  check("guarantee", history.guarantee, needs.guarantees);
  check("participation_rate", history.participation_rate, needs.participation);
  problems.throw_if_any();
  return history;
}

}  // namespace backbook::company
