#include <fmt/format.h>

#include "input/table/cell_number.hpp"
#include "input/table/table_state.hpp"
#include "input/table/units.hpp"

namespace backbook {
namespace {

using tabular::RawCell;

constexpr std::size_t most_table_problems = 100'000, most_findings = 200;

}  // namespace

std::string TableReader::State::subject(Column column) const {
  if (column == no_column) return "";
  const tabular::Field& field = columns[column];
  if (field.heading.empty()) return fmt::format("column {}", *field.place + 1);
  const std::string quoted = in_quotes(field.heading);
  return quoted.substr(1, quoted.size() - 2);
}

std::string TableReader::State::or_set(Column column, std::string_view option,
                                       std::string_view values) const {
  return tabular::or_set(source, fmt::format("{}.{}", option, columns[column].ours), values);
}

std::string_view TableReader::State::first_text() const {
  const auto first =
      std::find_if(row.cells.begin(), row.cells.end(), [](const RawCell& c) { return !c.empty(); });
  return first != row.cells.end() ? first->text : "";
}

/// Asked only of a row with a problem, so a wrong answer costs no more than a poor message.
std::string TableReader::State::why_row_is_no_data(Column column) const {
  const tabular::Field& field = columns[column];
  if (!field.heading.empty() && name_key(columns.cell(column, row).text) == name_key(field.heading))
    return "this row repeats the header; delete it";
  const auto is_value = [](const RawCell& c) {
    return c.kind != RawCell::Kind::text || tabular::holds_number(c);
  };
  if (std::any_of(row.cells.begin(), row.cells.end(), is_value)) return "";
  const std::string as_header =
      tabular::or_set(source, "header_rows", std::to_string(source.header_rows + 1));
  if (rows_read == 1 && row.filled() > 1 && !as_header.empty())
    return "this row has no number, and looks like more of the header; delete it" + as_header;
  if (first_text().find_first_of(" :*#`") == std::string_view::npos || row.filled() >= columns.width())
    return "";
  return fmt::format("{} looks like a note, not a row of data; delete it, or move it above the header",
                     in_quotes(first_text()));
}

/// Where the whole row is no data, that is said once instead.
void TableReader::State::problem(Column column, std::string_view message) {
  const tabular::Field& field = columns[column];
  const RawCell written = columns.cell(column, row);
  if (written.is_stated && !written.empty()) {
    const bool is_constant = field.constant != nullptr && written.text.data() == field.constant->data();
    return find_once(column, message,
                     fmt::format("{} ({}.{}.{} gives that value)", message, source.key,
                                 is_constant ? "constants" : "codes", field.ours),
                     true);
  }
  ++bad_cells;
  if (const std::string cause = why_row_is_no_data(column); !cause.empty()) {
    problems.add(position(), "", cause);
  } else {
    problems.add(position(), subject(column), message);
  }
}

void TableReader::State::find_once(Column column, std::string_view topic, std::string_view message,
                                   bool is_problem) {
  bad_cells += is_problem ? 1 : 0;
  for (Finding& finding : findings) {
    if (finding.column != column || finding.topic != topic) continue;
    finding.rows += finding.last_line != row.line ? 1 : 0;
    finding.last_line = row.line;
    return;
  }
  if (findings.size() < most_findings)
    findings.push_back({row.line, row.line, column, std::string(topic), std::string(message), is_problem});
  if (is_problem) problems.add(position(), subject(column), message);
}

void TableReader::State::compare_twins(Column column) {
  const tabular::Field& field = columns[column];
  for (const std::size_t twin : field.twins) {
    if (tabular::is_same_value(row.at(twin).text, row.at(*field.place).text)) continue;
    find_once(column, "twins",
              fmt::format("columns {} and {} are both named {}, and they differ; remove one{}",
                          *field.place + 1, twin + 1, in_quotes(tabular::their_name(source, field.ours)),
                          or_set(column, "positions", "the number of the one to read")),
              true);
  }
}

TableReader::TableReader(std::unique_ptr<State> state) : state_(std::move(state)) {}

TableReader::TableReader(const TableSource& source, const std::vector<std::string>& required)
    : TableReader(any_of(source, {required})) {}

TableReader TableReader::any_of(const TableSource& source,
                                const std::vector<std::vector<std::string>>& layouts) {
  TableReader table(std::make_unique<State>(source, layouts));
  for (const std::vector<std::string>& required : layouts) {
    for (const std::string& name : required) static_cast<void>(table.find(name));
  }
  for (const auto& [name, values] : table.state_->source.only) {
    const std::optional<Column> column = table.find(name);
    if (!column) {
      throw InputError(
          source.position, fmt::format("{}.only.{}", source.key, name),
          fmt::format("{} has no such column; {}", table.position().file, suggest(name, table.header())));
    }
    table.state_->filters.push_back({*column, &values, std::vector<bool>(values.size())});
  }
  return table;
}

TableReader::TableReader(TableReader&&) noexcept = default;
TableReader& TableReader::operator=(TableReader&&) noexcept = default;
TableReader::~TableReader() = default;

const std::vector<std::string>& TableReader::header() const { return state_->columns.names(); }

const std::string& TableReader::heading(Column column) const { return state_->columns[column].heading; }

std::optional<Column> TableReader::find(std::string_view name) const { return state_->columns.find(name); }

Column TableReader::column(std::string_view name) const {
  if (const std::optional<Column> found = find(name)) return *found;
  throw missing_column(name, "");
}

Column TableReader::column_like(std::string_view name, Column place) const {
  state_->columns.allow(name);
  return *state_->columns.take(name, {place});
}

void TableReader::may_have(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) state_->columns.allow(name);
}

InputError TableReader::missing_column(std::string_view name, std::string_view others) const {
  return {state_->header.position, "",
          fmt::format("there is no column {}{}{}; {}", in_quotes(tabular::their_name(state_->source, name)),
                      others.empty() ? "" : ", nor ", others, how_to_add(name))};
}

std::string TableReader::how_to_add(std::string_view name) const {
  return tabular::how_to_name_column(state_->source, name, state_->header.names);
}

bool TableReader::is_mapped(std::string_view name) const {
  const TableSource& source = state_->source;
  return tabular::option_for(source.columns, name) != nullptr ||
         tabular::option_for(source.positions, name) != nullptr ||
         tabular::option_for(source.constants, name) != nullptr;
}

std::vector<std::string> TableReader::unused_columns() const {
  std::vector<std::string> names;
  for (std::size_t place = 0; place < header().size(); ++place) {
    if (!state_->columns.used()[place] && !header()[place].empty()) names.push_back(header()[place]);
  }
  return names;
}

bool TableReader::has_unused(std::string_view name) const { return state_->columns.has_unused(name); }

void TableReader::refuse_repeated_names() const {
  Problems problems;
  std::map<std::string, Column> seen;
  for (Column column = 0; column < header().size(); ++column) {
    const auto [earlier, fresh] = seen.emplace(name_key(header()[column]), column);
    if (fresh || header()[column].empty()) continue;
    problems.add(state_->header.position, "",
                 fmt::format("columns {} and {} are both named {}; rename or remove one", earlier->second + 1,
                             column + 1, in_quotes(header()[column])));
  }
  problems.throw_if_any();
}

void TableReader::keep_totals() { state_->source.totals = TableSource::Totals::data; }

void TableReader::adds_up(const std::vector<std::optional<Column>>& amounts, std::optional<Column> group,
                          std::optional<Column> policies) {
  State& state = *state_;
  state.sums.emplace(policies.has_value());
  state.group = group;
  state.policies = policies;
  if (policies) state.summed.push_back(*policies);
  for (const std::optional<Column> column : amounts) {
    if (column) state.summed.push_back(*column);
  }
  state.amounts.resize(state.summed.size());
}

bool TableReader::next() {
  State& state = *state_;
  for (;;) {
    if (state.problems.count() >= most_table_problems) state.problems.throw_if_any();
    try {
      if (!state.rows->next(state.row)) return false;
    } catch (const InputError& error) {
      state.problems.add(error);
      state.problems.throw_if_any();
    }
    if (!state.is_wanted()) {
      state.has_its_cells_in_place();  // If not, `only` may have gone by the wrong cell.
      continue;
    }
    if (++state.rows_read == 1) state.first_width = state.row.cells.size();
    if (!state.is_total() && state.has_its_cells_in_place()) return true;
  }
}

Position TableReader::position() const { return state_->position(); }

void TableReader::problem(Column column, std::string_view message) { state_->problem(column, message); }

void TableReader::problem_once(Column column, std::string_view message) {
  if (state_->cell(column).is_stated || !state_->why_row_is_no_data(column).empty())
    return problem(column, message);
  state_->find_once(column, message, message, true);
}

void TableReader::problem_once(Column column, std::string_view topic, std::string_view message) {
  state_->find_once(column, topic, message, true);
}

void TableReader::note_once(Column column, std::string_view topic, std::string_view message) {
  state_->find_once(column, topic, message, false);
}

void TableReader::doubt(Column column, std::string_view topic, std::string_view message) {
  const tabular::Field& field = state_->columns[column];
  if (field.is_checked) return;
  problem_once(
      column, topic,
      fmt::format("{}{}", message, or_set("checked", fmt::format("[{}] if it is meant", field.ours))));
}

void TableReader::doubt_unit(Column column, std::string_view doubt, CellUnit likely) {
  if (state_->columns[column].unit || state_->cell(column).is_stated || has_rate_unit(column)) return;
  problem_once(
      column, "unit",
      fmt::format("{}; correct it{}", doubt,
                  or_set(column, "units", tabular::name_of(likely) + " (or to plain if it is right)")));
}

std::string TableReader::or_set(std::string_view option, std::string_view values) const {
  return tabular::or_set(state_->source, option, values);
}

std::string TableReader::or_set(Column column, std::string_view option, std::string_view values) const {
  return state_->or_set(column, option, values);
}

std::size_t TableReader::problem_count() const { return state_->bad_cells; }

void TableReader::finish() {
  State& state = *state_;
  state.check_filters();
  state.check_rate_sizes();
  state.check_merged_cells();
  if (state.rows_read == 0)
    state.problems.add(state.header.position, "", "there are no rows below the header; add at least one");
  // What is wrong with the options comes first, since bad rows may follow from it.
  Problems all;
  state.columns.check_options(all);
  if (!state.source.whole_row.empty() && !state.policies)
    all.add(state.source.position, state.source.key + ".whole_row",
            "this table has no amounts per policy; remove it");
  for (const State::Finding& finding : state.findings) {
    const std::size_t more = finding.rows - 1;
    const std::string others =
        more == 0 ? "" : fmt::format(" (likewise in {} more row{})", more, more == 1 ? "" : "s");
    const InputError said({state.header.position.file, finding.line}, state.subject(finding.column),
                          finding.message);
    if (finding.is_problem) {
      state.problems.append_to(said, others);
    } else {
      state.source.log->note(said.what() + others);
    }
  }
  all.add(state.problems);
  all.throw_if_any();
}

}  // namespace backbook
