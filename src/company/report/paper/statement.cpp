#include "company/report/paper/statement.hpp"

#include <cmath>

#include "company/report/paper/sources.hpp"
#include "report/run_charts.hpp"

namespace backbook::report {

Figures::Figures(const Run& run)
    : run_(run),
      last_year_(is_valuation(run) ? 0 : static_cast<std::size_t>(run.summary.last("solvency_ratio").year)) {}

template <class Pick>
ByYear Figures::by_year(std::string_view metric, double if_absent, const Pick& pick) const {
  ByYear values(if_absent, last_year_ + 1);
  for (const Row& row : run_.summary.rows(metric)) {
    const auto year = static_cast<std::size_t>(row.year);
    if (year <= last_year_ && !std::isnan(pick(row))) values[year] = pick(row);
  }
  return values;
}

ByYear Figures::operator[](std::string_view metric) const {
  return by_year(metric, 0, [](const Row& row) { return row.mean; });
}

ByYear Figures::central(std::string_view metric) const {
  return by_year(metric, not_applicable, [this](const Row& row) { return run_.summary.centre(row); });
}

ByYear Figures::percentile(std::string_view metric, std::size_t place) const {
  return by_year(metric, not_applicable, [place](const Row& row) { return row.percentile(place); });
}

Scale::Scale(const Run& run) {
  const double scr = run.summary.first("scr").mean;
  if (scr >= 1e4) unit_ = scr >= 1e7 ? 1e6 : 1e3;
  decimals_ = scr < 1000 * unit_ ? 1 : 0;
  const std::string& currency = run.units.currency;
  const std::string multiple = unit_ == 1e6 ? "millions" : unit_ == 1e3 ? "thousands" : "";
  name_ = currency.empty() ? as_heading(multiple) : multiple.empty() ? currency : currency + ' ' + multiple;
}

bool Scale::is_nothing(const ByYear& amounts) const {
  return std::abs(amounts).max() < 0.5 * unit_ / std::pow(10.0, decimals_);
}

Entry ratio_entry(double ratio) { return Entry::fixed(ratio, Form::percent, 0); }

Statement::Statement(std::string title, const Figures& figures, const Scale& scale, std::size_t first_year)
    : scale_(scale), table_{.title = std::move(title), .columns = {scale.name()}, .is_statement = true} {
  for (const std::size_t place : spread_over(figures.last_year() + 1 - first_year, most_columns_of_years)) {
    years_.push_back(first_year + place);
    table_.columns.push_back(as_heading(figures.run().units.year(static_cast<double>(years_.back()))));
  }
}

template <class Show>
void Statement::add(std::string label, const ByYear& values, const Show& show) {
  std::vector<Entry>& row = table_.rows.emplace_back(1, std::move(label));
  for (const std::size_t year : years_)
    row.push_back(show(year < values.size() ? values[year] : not_applicable));
}

void Statement::line(std::string label, const ByYear& amounts) {
  if (!years_.empty() && !scale_.is_nothing(amounts[std::slice(years_[0], amounts.size() - years_[0], 1)]))
    this->amounts(std::move(label), amounts);
}

void Statement::amounts(std::string label, const ByYear& amounts) {
  add(std::move(label), amounts, [this](double value) { return scale_.amount(value); });
}

void Statement::total(std::string label, const ByYear& amounts) {
  table_.totals.insert(table_.rows.size());
  this->amounts(std::move(label), amounts);
}

void Statement::ratios(std::string label, const ByYear& ratios, bool stands_out) {
  if (stands_out) table_.totals.insert(table_.rows.size());
  add(std::move(label), ratios, ratio_entry);
}

void Statement::points(std::string label, const ByYear& changes) {
  table_.totals.insert(table_.rows.size());
  add(std::move(label), changes, [](double change) { return Entry::fixed(change, Form::points, 1); });
}

void Statement::chances(std::string label, const ByYear& chances) {
  add(std::move(label), chances, [](double chance) { return Entry::fixed(chance, Form::percent, 1); });
}

Table Statement::finish(std::string footnote) && {
  if (years_.empty()) return {};
  table_.footnote = std::move(footnote);
  return std::move(table_);
}

}  // namespace backbook::report
