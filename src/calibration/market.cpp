// Each factor by maximum likelihood, given its first observation. The steps are exact, so an
// Ornstein-Uhlenbeck process is a regression on its last value, and an index has independent log returns.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "calibration/factor_correlation.hpp"
#include "calibration/monthly_history.hpp"
#include "input/table/units.hpp"
#include "market/curve/correlation.hpp"
#include "market/hull_white.hpp"
#include "statistics/moments.hpp"

namespace backbook::calibration {
namespace {

constexpr std::size_t fewest_market_rows = 24;

struct Factor {
  enum class Type { rate, spread, level, returns };
  Type type;
  std::string name;
  Column column;

  [[nodiscard]] bool reverts() const { return type == Type::rate || type == Type::spread; }
  [[nodiscard]] Range range() const {
    if (reverts()) return interest_rates;
    return (type == Type::level ? Range::number(0, 1e15) : Range::rate(-1, 1)).without_low();
  }
};

struct MarketKeys {
  TableSource data;
  std::vector<std::string> spreads, indices;
};

/// NAME, if the heading is the prefix, then a space, hyphen or underscore, then NAME.
std::optional<std::string> name_after(std::string_view prefix, const std::string& heading) {
  const std::size_t end = heading.find_first_of(" -_"), start = heading.find_first_not_of(" -_", end);
  if (start == std::string::npos || name_key(heading.substr(0, end)) != name_key(prefix)) return std::nullopt;
  return heading.substr(start);
}

std::string without_bracketed_unit(const std::string& heading) {
  return heading.ends_with(')') || heading.ends_with(']') ? std::string(tabular::split_heading(heading).name)
                                                          : heading;
}

/// Tables ignore case but scenarios do not, so a factor that the scenario has takes its spelling.
std::string spelt_as_in(const Scenario& scenario, const Factor& factor) {
  const Node* group =
      scenario.configuration.resolved.find_dotted(factor.reverts() ? "market.spreads" : "market.indices");
  for (std::size_t i = 0; group != nullptr && i < group->children.size(); ++i) {
    if (name_key(group->children[i].key) == name_key(factor.name)) return group->children[i].key;
  }
  return factor.name;
}

void check_factors(const std::vector<Factor>& factors, const Position& header) {
  if (factors.empty() || factors.size() > most_factors) {
    throw InputError(header, "",
                     fmt::format("the table has {} factors; give 1 to {} columns named rate, spread_NAME, "
                                 "index_NAME or return_NAME, or list columns under `spreads` and `indices`",
                                 factors.size(), most_factors));
  }
  for (auto one = factors.begin(); one != factors.end(); ++one) {
    const auto same = [&](const Factor& other) { return name_key(other.name) == name_key(one->name); };
    if (std::any_of(factors.begin(), one, same))
      throw InputError(header, in_quotes(one->name), "names two factors; rename one column");
    if (std::isalnum(static_cast<unsigned char>(one->name.front())) == 0 && one->name.front() >= 0)
      throw InputError(header, in_quotes(one->name), "cannot name a factor; start it with a letter or digit");
  }
}

std::vector<Factor> find_factors(const TableReader& table, const MarketKeys& keys, const Scenario& scenario) {
  using enum Factor::Type;
  std::vector<Factor> factors;
  if (const std::optional<Column> column = table.find("rate")) factors.push_back({rate, "rate", *column});
  for (const std::string& name : keys.spreads) factors.push_back({spread, name, table.column(name)});
  for (const std::string& name : keys.indices) factors.push_back({level, name, table.column(name)});
  std::vector<std::string> headings;
  for (const auto& mapped : keys.data.columns) headings.push_back(mapped.first);
  headings.insert(headings.end(), table.header().begin(), table.header().end());
  for (const std::string& heading : headings) {
    for (const auto& [prefix, type] : {std::pair{"spread", spread}, {"index", level}, {"return", returns}}) {
      const std::optional<std::string> name = name_after(prefix, without_bracketed_unit(heading));
      if (!name) continue;
      const Column column = table.column(heading);
      const auto taken = [column](const Factor& other) { return other.column == column; };
      if (std::none_of(factors.begin(), factors.end(), taken)) factors.push_back({type, *name, column});
    }
  }
  check_factors(factors, table.position());
  for (Factor& factor : factors) factor.name = spelt_as_in(scenario, factor);
  std::stable_sort(factors.begin(), factors.end(),
                   [](const Factor& a, const Factor& b) { return a.type < b.type; });
  return factors;
}

class FactorFitter {
 public:
  FactorFitter(double step, const Position& source, Fit& fit) : step_(step), source_(source), fit_(fit) {}

  Shocks fit_reverting(const Factor& factor, const std::vector<double>& values) {
    const std::vector<double> before(values.begin(), values.end() - 1),
        after(values.begin() + 1, values.end());
    const auto n = static_cast<double>(after.size());
    const Line line = Line::through(before, after);
    Shocks shocks{factor.name};
    for (std::size_t i = 0; i < after.size(); ++i) shocks.residuals.push_back(after[i] - line.at(before[i]));
    const double variance = checked_variance(shocks);
    check_reversion(factor, line);
    shocks.speed = -std::log(line.slope) / step_;
    const double mean = line.intercept / (1 - line.slope);
    const double volatility = std::sqrt(variance / decayed_time(2 * shocks.speed, step_));

    // Standard errors by the delta method.
    const double slope_error = std::sqrt(variance / line.x_squares);
    const double distance = mean - std::accumulate(before.begin(), before.end(), 0.0) / n;
    const double mean_error = std::hypot(std::sqrt(variance / n), distance * slope_error) / (1 - line.slope);
    const double volatility_per_slope =
        1 / (2 * line.slope * std::log(line.slope)) + line.slope / (1 - line.slope * line.slope);
    const bool is_rate = factor.type == Factor::Type::rate;
    if (is_rate) {
      fit_.set(key(factor, "model"), "hull_white");
      fit_.set(key(factor, "short_rate"), values.back(), "the last observation");
    } else {
      fit_.set(key(factor, "opening"), std::max(values.back(), 0.0), "the last observation, or 0");
    }
    fit_.estimate(key(factor, is_rate ? "mean_level" : "mean"), mean, mean_error);
    fit_.estimate(key(factor, "speed"), shocks.speed, slope_error / (line.slope * step_));
    fit_.estimate(key(factor, "volatility"), volatility,
                  volatility * std::hypot(1 / std::sqrt(2 * n), volatility_per_slope * slope_error));
    if (is_rate) fit_.set(key(factor, "market_price_of_risk"), 0, "a short rate's history does not show it");
    return shocks;
  }

  Shocks fit_index(const Factor& factor, const std::vector<double>& values) {
    const bool levels = factor.type == Factor::Type::level;
    Shocks shocks{factor.name};
    Moments returns;
    for (std::size_t i = 1; i < values.size(); ++i) {
      shocks.residuals.push_back(levels ? std::log(values[i] / values[i - 1]) : std::log1p(values[i]));
      returns.add(shocks.residuals.back());
    }
    for (double& residual : shocks.residuals) residual -= returns.mean;
    const double variance = checked_variance(shocks) / step_, volatility = std::sqrt(variance);
    fit_.estimate(key(factor, "drift"), returns.mean / step_ + variance / 2,
                  std::sqrt(variance * (1 / step_ + variance / 2) / returns.count));
    fit_.estimate(key(factor, "volatility"), volatility, volatility / std::sqrt(2 * returns.count));
    return shocks;
  }

 private:
  static std::vector<std::string> key(const Factor& factor, const std::string& name) {
    if (factor.type == Factor::Type::rate) return {"market", "rates", name};
    return {"market", factor.reverts() ? "spreads" : "indices", factor.name, name};
  }

  [[nodiscard]] double checked_variance(const Shocks& shocks) const {
    const std::vector<double>& e = shocks.residuals;
    const double variance =
        std::inner_product(e.begin(), e.end(), e.begin(), 0.0) / static_cast<double>(e.size());
    if (variance > 1e-20) return variance;
    throw InputError(source_, shocks.factor,
                     "is constant, or moves with no randomness, so there is nothing to fit; leave it out");
  }

  void check_reversion(const Factor& factor, const Line& line) const {
    if (line.slope > 0 && line.slope < 1) return;
    throw InputError(
        source_, factor.name,
        fmt::format("the slope on its last value is {}, so {}", significant(line.slope, 4),
                    line.slope >= 1 ? "it does not revert to a mean; give a longer history, or leave it out"
                                    : "it reverts too fast for rows this far apart; leave it out"));
  }

  double step_;
  const Position& source_;
  Fit& fit_;
};

/// The model's shocks are independent and normal, so all three figures should be near 0.
void show_residuals(const std::vector<Shocks>& fitted, Fit& fit) {
  std::vector<std::vector<std::string>> rows{{"residuals", "autocorrelation", "skewness", "excess kurtosis"}};
  const auto n = static_cast<double>(fitted.front().residuals.size());
  for (const Shocks& shocks : fitted) {
    double lagged = 0, second = 0, third = 0, fourth = 0, last = 0;
    for (const double e : shocks.residuals) {
      lagged += e * std::exchange(last, e) / n;
      second += e * e / n;
      third += e * e * e / n;
      fourth += e * e * e * e / n;
    }
    rows.push_back({in_quotes(shocks.factor), grouped(lagged / second, 2),
                    grouped(third / std::pow(second, 1.5), 2), grouped(fourth / (second * second) - 3, 2)});
  }
  const auto within = [n](double variance) { return "0 +/- " + grouped(2 * std::sqrt(variance / n), 2); };
  rows.push_back({"if the model holds", within(1), within(6), within(24)});
  fit.show(rows);
}

Fit fit_market(const MarketKeys& keys, const Context& context) {
  TableReader table(keys.data, {"date"});
  const Position source{table.position().file};
  const std::vector<Factor> factors = find_factors(table, keys, context.scenario);
  std::vector<Series> series;
  series.reserve(factors.size());
  for (const Factor& factor : factors)
    series.push_back({factor.name, factor.column, factor.range(), factor.type == Factor::Type::returns});
  const MonthlyHistory history =
      read_monthly_history(table, series, std::max(fewest_market_rows, 2 * factors.size()));
  const std::vector<DatedRow>& rows = history.rows;
  const double step = history.months_apart / 12.0;

  Fit fit;
  FactorFitter fitter(step, source, fit);
  Problems problems;
  std::vector<Shocks> fitted;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    std::vector<double> values(rows.size());
    std::transform(rows.begin(), rows.end(), values.begin(),
                   [i](const DatedRow& row) { return row.values[i]; });
    try {
      fitted.push_back(factors[i].reverts() ? fitter.fit_reverting(factors[i], values)
                                            : fitter.fit_index(factors[i], values));
    } catch (const InputError& error) {
      problems.add(error);
    }
  }
  problems.throw_if_any();

  fit.say(fmt::format("Maximum likelihood on {} rows of {}, from {} to {}.", rows.size(),
                      in_quotes(source.file), iso_text(rows.front().date), iso_text(rows.back().date)));
  for (const std::string& remark : history.remarks) fit.say(remark);
  for (const std::string& column : table.unused_columns())
    fit.say(fmt::format("The column {} is not used.", in_quotes(column)));
  show_residuals(fitted, fit);
  if (factors.front().reverts()) {
    fit.say(fmt::format("On a history of this length a fitted speed is too high by about {} on average.",
                        significant(4 / (step * static_cast<double>(rows.size() - 1)), 2)));
  }
  if (factors.front().type == Factor::Type::rate) note_opening_curve(context, fit);
  add_correlation(fitted, step, context, fit);
  return fit;
}

}  // namespace

Fitter read_market(Section& keys) {
  const MarketKeys given{keys.table({"data", "A dated table of rates, spreads and indices."}),
                         keys.texts({"spreads", "Further columns that hold spreads."}),
                         keys.texts({"indices", "Further columns that hold index levels."})};
  return [given](const Context& context) { return fit_market(given, context); };
}

}  // namespace backbook::calibration
