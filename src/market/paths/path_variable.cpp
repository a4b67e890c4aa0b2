#include "market/paths/path_variable.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "market/headings.hpp"

namespace backbook {
namespace {

constexpr Range rates_on_paths = Range::rate(-0.5, 1), returns_on_paths = Range::rate(-1, 1000);

}  // namespace

PathVariable::PathVariable(const PathSource& source, std::string name, std::string ours,
                           const std::string& heading, const Position& header)
    : source_(source),
      name_(std::move(name)),
      ours_(std::move(ours)),
      maturity_(maturity_of_variable(name_)),
      is_return_(name_.starts_with("return_")),
      range_(range()) {
  if (name_key(heading) == name_key(name_)) return;
  const auto refuse = [&](std::string_view what, std::string_view option, std::string_view values) {
    throw InputError(
        header, in_quotes(heading),
        fmt::format("by this heading the figures are {}; {}", what, source.how_to_set(option, values)));
  };
  if (is_spot() && !source.spots && heading_says_prices(heading))
    refuse("prices", "spots", "prices (or to rates if they are rates)");
  if (is_spot() && !is_price() && !source.compounding) require_annual_heading(source.table, header, heading);
  if (!is_return_ || source.returns) return;
  if (heading_says_logarithms(heading))
    refuse("log returns", "returns", "log (or to simple if they are not)");
  if (heading_says_levels(heading))
    refuse("index levels", "returns", "levels (or to simple if they are returns)");
}

Range PathVariable::range() const {
  if (name_ == "deflator") return Range::number(0, 1e6).without_low();
  if (is_price()) return Range::rate(0, 1000).without_low();
  if (!is_return_) return rates_on_paths;
  if (is_level()) return Range::number(1e-9, 1e15);
  if (source_.returns == PathSource::Returns::log) return Range::rate(-20, 6);
  return source_.returns == PathSource::Returns::factors ? Range::rate(0, 1000) : returns_on_paths;
}

double PathVariable::converted(double figure) const {
  if (is_price()) return rate_of_price(figure, *maturity_);
  if (is_spot()) return annual_rate(figure, source_.compounding.value_or(Compounding::annual));
  if (is_return_ && source_.returns == PathSource::Returns::log) return std::expm1(figure);
  return is_return_ && source_.returns == PathSource::Returns::factors ? figure - 1 : figure;
}

double PathVariable::read(TableReader& table, Column column) {
  const std::size_t problems = table.problem_count();
  const double figure = table.number(column, range_), value = converted(figure);
  const bool is_sound = table.problem_count() == problems;
  if (is_sound && is_price() && !rates_on_paths.holds(value)) {
    table.problem_once(
        column, "price",
        fmt::format("a price of {} means a rate of {:.4g}%; give the price of 1, not a rate{}", figure,
                    100 * value, table.or_set(column, "units", "percent if it is the price of 100")));
  }
  // A figure that is out of range counts too, since it says most about what the column holds.
  if (const std::optional<double> seen = is_sound ? value : table.number_as_written(column)) {
    ++count_;
    sum_ += *seen;
    least_ = std::min(least_, *seen);
    absurd_ += usual_rates.holds(*seen) ? 0 : 1;
  }
  return value;
}

void PathVariable::watch(const TableReader& table, Column column, std::size_t step) {
  if (step >= early_steps_.size() || early_steps_[step].differs) return;
  AcrossPaths& seen = early_steps_[step];
  const std::optional<double> figure = table.number_as_written(column);
  if (!seen.first) seen.first = figure;
  seen.differs = figure && figure != seen.first;
}

InputError PathVariable::error(std::string_view message) const {
  return {{source_.table.file.string()}, name_, message};
}

void PathVariable::check_sizes() const {
  if (count_ == 0 || name_ == "deflator") return;
  const double mean = sum_ / count_;
  if (is_return_) {
    // A currency's level may be as small as a return, but then it starts from one figure in year 0.
    const bool has_opening_level = early_steps_[0].first > 0 && early_steps_[1].differs;
    if (source_.returns || least_ <= 0 || (mean < 0.7 && !has_opening_level)) return;
    throw error(
        fmt::format("averages {:.3g} and is never negative, like a growth factor or an index level; {}", mean,
                    source_.how_to_set("returns", "levels or factors, or to simple if 0.05 means 5%")));
  }
  const auto settles = [&](const std::string& listed) {
    return name_key(listed) == name_key(ours_) || (is_spot() && maturity_of_variable(listed));
  };
  if (2 * absurd_ <= count_ || std::ranges::any_of(source_.table.checked, settles)) return;
  const auto key = [&](std::string_view option) { return tabular::option_name(source_.table, option); };
  const std::string as_prices = is_spot() && !is_price() ? "if they are the prices of zero-coupon bonds, " +
                                                               source_.how_to_set("spots", "prices") + "; "
                                                         : "";
  throw error(fmt::format(
      "most figures mean a rate outside -10% to 20%; {}if they are {}, set {} to percent; if they are meant, "
      "set {} to [{}]",
      as_prices, is_price() ? "prices of 100" : "percentages", key("units." + ours_), key("checked"), ours_));
}

/// Every path starts from the same year 0, and from there they part.
void PathVariable::check_first_step(bool times_are_counted) const {
  if (source_.first_step) return;
  const bool zero_may_be_first = early_steps_[0].differs;
  const bool first_may_be_zero = times_are_counted && !early_steps_[1].differs && early_steps_[2].differs;
  if (!zero_may_be_first && !first_may_be_zero) return;
  throw error(fmt::format(
      "the paths {}; {}",
      zero_may_be_first ? "differ in year 0 already, so that may be their first step"
                        : "all start with the same figure, so that may be year 0",
      source_.how_to_set("first_step", "0 if the earliest figures are for year 0, or to 1 if they are not")));
}

}  // namespace backbook
