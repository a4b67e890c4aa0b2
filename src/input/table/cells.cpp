// The parts of TableReader that read the value of a cell.
#include <fmt/format.h>

#include <cmath>

#include "input/table/cell_date.hpp"
#include "input/table/cell_number.hpp"
#include "input/table/table_state.hpp"
#include "input/table/units.hpp"

namespace backbook {
namespace {

using tabular::RawCell;

double value_within(const Range& range) {
  for (const double value : {1.0, 0.0, range.low, range.high}) {
    if (range.holds(value)) return value;
  }
  const double middle = (range.low + range.high) / 2;
  return range.whole ? std::floor(middle) : middle;
}

std::string fault_of(const RawCell& cell) {
  if (cell.kind == RawCell::Kind::error)
    return fmt::format("holds the error {}; correct its formula", in_quotes(cell.text));
  return fmt::format(
      "is a formula {}; recalculate the workbook in a spreadsheet program and save it, or paste values",
      cell.kind == RawCell::Kind::missing_result
          ? "with no stored result"
          : "whose stored result may be stale, as the workbook is marked for recalculation");
}

bool has_sign_of_rate(const RawCell& cell) {
  if (cell.kind == RawCell::Kind::percentage) return true;
  if (cell.text.empty() || is_digit(cell.text.back())) return false;
  return cell.text.find_first_of("%b") != std::string_view::npos ||
         cell.text.find("\u2030") != std::string_view::npos;
}

/// "Prudent (margin 28%)" has none.
bool has_bare_percent_sign(std::string_view heading) {
  const std::size_t sign = heading.rfind('%');
  const std::string_view before = tabular::trimmed(heading.substr(0, sign));
  return sign != std::string_view::npos && (before.empty() || !is_digit(before.back()));
}

/// A date that has lost its format. Smaller counts would lie before 1927, and could be years.
std::optional<Date> serial_date(const RawCell& cell, bool from_1904) {
  const std::optional<double> days = parse_number(cell.text);
  if (!days || *days < 10'000 || (*days > 100'000 && *days < 400'000)) return std::nullopt;
  const std::optional<Date> date = tabular::date_of_serial(*days, from_1904);
  return date && (*days <= 100'000 || static_cast<int>(date->year()) % 1000 == 999) ? date : std::nullopt;
}

}  // namespace

void TableReader::State::unreadable(Column column, std::string_view expected) {
  const RawCell written = cell(column);
  if (written.is_faulty()) {
    problem(column, fault_of(written));
  } else if (written.empty()) {
    problem(column, fmt::format("the cell is empty; expected {}", expected));
  } else {
    problem(column,
            fmt::format("{} is {}; expected {}", in_quotes(written.text),
                        written.kind == RawCell::Kind::date ? "formatted as a date" : "not understood",
                        expected));
  }
}

tabular::Reading<double> TableReader::State::read_number(const RawCell& written, const Range& range) {
  if (!written.is_number() && written.kind != RawCell::Kind::text) return {};
  if (const auto value =
          tabular::read_plain_number(written.text, written.is_number() ? '.' : decimal.known()))
    return {value};
  if (written.is_number()) return {parse_number(written.text)};
  if (written.empty() || written.is_stated) return {};
  return decimal.read(written.text, row.line, range, columns.used());
}

void TableReader::State::check_heading(Column column, const Range& range) {
  const tabular::Field& field = columns[column];
  const auto refuse = [&](const std::string& cause, std::string_view units) {
    problems.add(header.position, subject(column), cause + or_set(column, "units", units));
    ++bad_cells;
  };
  const std::optional<CellUnit> period =
      yearly.contains(field.ours) ? tabular::period_in(field.heading) : std::nullopt;
  const tabular::Heading heading = tabular::split_heading(field.heading);
  if (field.unit_is_stated) {
    const bool counts_months = field.unit == CellUnit::months && range.unit == Unit::count;
    if ((!tabular::can_measure(*field.unit, range.unit) && !counts_months) ||
        (tabular::is_per_period(*field.unit) && !yearly.contains(field.ours)))
      refuse(fmt::format("is in {}, but we need {}; give that", tabular::name_of(*field.unit), range.text()),
             "plain if the column has it");
  } else if (!heading.suits(range.unit)) {
    refuse(
        fmt::format(
            "is read as {}, which is {}, but its heading has a unit of another kind; name the right column "
            "under `columns`, or list this one under `ignore`",
            field.ours, range.text()),
        "plain if the column has it");
  } else if (period) {
    refuse("may be the amount of one instalment, but we need that of a year; give that",
           tabular::name_of(*period) + " (or to plain if it is the year's)");
  } else if (range.unit == Unit::amount) {
    if (const std::string clash = decimal.currency.take(field.heading, field.heading); !clash.empty())
      refuse(clash, "plain if they are");
  }
}

double TableReader::State::in_our_unit(Column column, const RawCell& written, double value,
                                       const Range& range) {
  const tabular::Field& field = columns[column];
  if (written.is_stated) return value;
  if (headings_checked.insert(column).second) check_heading(column, range);
  if (range.unit == Unit::rate) {
    if (rate_sizes.size() <= column) rate_sizes.resize(column + 1);
    RateSizes& sizes = rate_sizes[column];
    if (has_sign_of_rate(written)) {
      sizes.with_sign = std::max(sizes.with_sign, std::abs(value));
    } else if (std::abs(value) > sizes.bare) {
      sizes = {sizes.with_sign, std::abs(value), row.line};
    }
  }
  if (!field.unit || *field.unit == CellUnit::plain) return value;
  const CellUnit unit = *field.unit;
  const bool is_rate = tabular::is_for_rates(unit);
  if (tabular::can_measure(unit, range.unit) &&
      (field.unit_is_stated || !is_rate || range.unit == Unit::rate)) {
    if (!field.unit_is_stated && range.unit != Unit::years && !is_rate)
      source.log->note(fmt::format("{}: {} is read in {}, as its heading says", header.position.file,
                                   in_quotes(field.heading), tabular::name_of(unit)));
    return is_rate && has_sign_of_rate(written) ? value : tabular::from_unit(value, unit);
  }
  return value;
}

double TableReader::State::per_policy(Column column, double amount) {
  const RawCell written = columns.cell(*policies, row);
  const std::optional<double> count = read_number(written, Range{}).value;
  if (count == 0 && amount != 0)
    problem(column, "is for a row of 0 policies; correct one of them, or drop the row");
  return count > 0 ? amount / in_our_unit(*policies, written, *count, Range{}) : amount;
}

/// Decimals under a header that says %, and bare numbers among those with a sign, are a hundred times off.
void TableReader::State::check_rate_sizes() {
  constexpr double least_in_percent = 0.15;
  for (Column column = 0; column < rate_sizes.size(); ++column) {
    const tabular::Field& field = columns[column];
    const RateSizes& sizes = rate_sizes[column];
    if (field.unit_is_stated || sizes.bare == 0) continue;
    const auto report = [&](const std::string& message) {
      problems.add({header.position.file, sizes.bare_line}, subject(column), message);
    };
    const bool has_unit = field.unit && tabular::is_for_rates(*field.unit);
    // The rows that would settle it may be among those that were refused.
    if (has_unit ? sizes.bare <= least_in_percent && bad_cells == 0 : has_bare_percent_sign(field.heading)) {
      const std::string& unit = tabular::name_of(has_unit ? *field.unit : CellUnit::percent);
      report(
          fmt::format("{} has no % sign, and under this heading could be a decimal or in {}; add the sign "
                      "to every rate{}",
                      sizes.bare, unit, or_set(column, "units", unit + " or plain")));
    } else if (!has_unit && sizes.with_sign > 0 && sizes.bare > 2 * sizes.with_sign) {
      report(fmt::format(
          "{} is read as {:.10g}%, far above the rates in this column that have a % sign; "
          "give every rate the sign{}",
          sizes.bare, 100 * sizes.bare, or_set(column, "units", "percent (or to plain if it is right)")));
    }
  }
}

void TableReader::holds_yearly_amounts(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) state_->yearly.emplace(name);
}

void TableReader::expect_currency(std::string_view code, std::string_view known_from) {
  state_->decimal.currency = {std::string(code), std::string(known_from)};
}

std::string_view TableReader::text(Column column) const {
  const RawCell cell = state_->cell(column);
  if (cell.is_faulty()) state_->problem(column, fault_of(cell));
  return cell.text;
}

double TableReader::number(Column column, const Range& range) {
  State& state = *state_;
  const RawCell cell = state.cell(column);
  const tabular::Reading<double> reading = state.read_number(cell, range);
  std::optional<double> value;
  if (reading.value) {
    value = state.in_our_unit(column, cell, *reading.value, range);
    if (state.columns[column].is_whole_row && state.policies && column != state.policies)
      value = state.per_policy(column, *value);
  } else if (range.unit == Unit::years && cell.kind == RawCell::Kind::text) {
    value = tabular::read_tenor(cell.text);
  }
  if (value && range.holds(*value)) return *value;

  if (!reading.complaint.empty()) {
    state.complain(column, reading);
  } else if (!value) {
    state.unreadable(column, range.text());
  } else {
    std::string written = cell.kind == RawCell::Kind::percentage ? fmt::format("{:.10g}%", 100 * *value)
                          : cell.is_number()                     ? fmt::format("{}", *reading.value)
                                                                 : std::string(cell.text);
    const bool is_converted = reading.value && value != reading.value;
    if (is_converted) written += fmt::format(" (read as {:.10g})", *value);
    const bool lacks_sign =
        range.unit == Unit::rate && !is_converted && !has_sign_of_rate(cell) && range.holds(*value / 100);
    const bool in_months =
        range.unit == Unit::years && !is_converted && *value > range.high && *value / 12 <= range.high;
    problem(column, range.complaint(written, value) +
                        (cell.is_stated ? ""
                         : lacks_sign   ? or_set(column, "units", "percent if the whole column lacks it")
                         : in_months    ? or_set(column, "units", "months if the column counts those")
                                        : ""));
  }
  return value_within(range);
}

std::optional<double> TableReader::optional_number(std::optional<Column> column, const Range& range) {
  if (!column || state_->cell(*column).empty()) return std::nullopt;
  return number(*column, range);
}

bool TableReader::is_number(Column column) const { return tabular::holds_number(state_->cell(column)); }

std::optional<double> TableReader::number_as_written(Column column) const {
  return state_->read_number(state_->cell(column), Range{}).value;
}

bool TableReader::has_rate_unit(Column column) const {
  const tabular::Field& field = state_->columns[column];
  return has_sign_of_rate(state_->cell(column)) || field.unit_is_stated ||
         (field.unit && tabular::is_for_rates(*field.unit));
}

bool TableReader::is_in_percent(Column column) const {
  return state_->columns[column].unit == CellUnit::percent;
}

bool TableReader::is_date(Column column) const {
  const RawCell cell = state_->cell(column);
  return tabular::read_cell_date(cell.text) || serial_date(cell, state_->header.counts_from_1904);
}

std::optional<Date> TableReader::date(Column column, std::optional<int> first_year) {
  const RawCell cell = state_->cell(column);
  tabular::Reading<Date> reading;
  if (cell.is_stated) {
    reading.value = parse_iso_date(cell.text);
  } else if (!cell.is_faulty()) {
    reading = state_->dates.read(cell.text, state_->row.line, *state_->columns[column].place, first_year);
    if (!reading.value && reading.complaint.empty()) {
      reading.value = serial_date(cell, state_->header.counts_from_1904);
      if (reading.value)
        note_once(column, "serial",
                  fmt::format("{} is read as a spreadsheet's count of days, {}", cell.text,
                              iso_text(*reading.value)));
    }
  }
  if (!reading.complaint.empty()) {
    state_->complain(column, reading);
  } else if (!reading.value) {
    state_->unreadable(column, "a date such as 2030-12-31");
  }
  return reading.value;
}

}  // namespace backbook
