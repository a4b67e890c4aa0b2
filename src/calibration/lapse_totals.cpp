// The double-exponential law from a market's yearly lapse rates, in the steps of Berdin, Gründl and Kubitza
// (2017), appendix B.
#include <fmt/format.h>

#include <map>

#include "calibration/experience.hpp"
#include "lapse/double_exponential.hpp"
#include "numerics/roots.hpp"
#include "statistics/moments.hpp"

namespace backbook::calibration {
namespace {

using lapse::DoubleExponential;

constexpr double weight_step = 0.02, most_guarantee_weight = 5, most_age_weight = 1;

struct YearTotal {
  double exposure = 0, lapses = 0;
  std::vector<const ExperienceRow*> rows;

  [[nodiscard]] double observed() const { return lapses / exposure; }
  /// Equation 16.
  [[nodiscard]] double expected(const DoubleExponential& law) const {
    double sum = 0;
    for (const ExperienceRow* row : rows) sum += row->exposure * law.rate(row->cohort);
    return sum / exposure;
  }
};
using YearTotals = std::map<int, YearTotal>;

YearTotals totals_by_year(const Experience& experience, double minimum) {
  constexpr std::size_t fewest_totals = 4;
  YearTotals totals;
  for (const ExperienceRow& row : experience.rows) {
    YearTotal& total = totals[row.year];
    total.exposure += row.exposure;
    total.lapses += row.lapses;
    total.rows.push_back(&row);
  }
  if (totals.size() < fewest_totals) {
    throw InputError(experience.source, "year",
                     fmt::format("too little data: three parameters come from the yearly totals, and the "
                                 "table has {} years; give at least {}",
                                 totals.size(), fewest_totals));
  }
  for (const auto& [year, total] : totals) {
    if (total.observed() > minimum) continue;
    throw InputError(
        experience.source, "lapses",
        fmt::format("the lapse rate of {} is {}, which is not above the minimum of {}; lower `minimum`", year,
                    percent(total.observed(), 2), percent(minimum, 2)));
  }
  return totals;
}

/// The first root from 0 up, which is sought in small steps. A trial may have no value.
std::optional<double> first_root(const std::function<double(double)>& f, double most) {
  double last = f(0);
  for (int step = 1; step * weight_step <= most; ++step) {
    const double next = f(step * weight_step);
    if (last * next <= 0) return find_root(f, (step - 1) * weight_step, step * weight_step);
    last = next;
  }
  return std::nullopt;
}

/// The most likely mean and deviation of the risk factor for these weights (equations 24 and 26).
DoubleExponential with_likeliest_term(const YearTotals& totals, double minimum, double guarantee_weight,
                                      double age_weight) {
  Moments terms;
  for (const auto& [year, total] : totals)
    terms.add(
        std::log((total.observed() - minimum) / total.expected({0, 0, 0, guarantee_weight, age_weight})));
  return {minimum, terms.mean, std::sqrt(terms.squares / terms.count), guarantee_weight, age_weight};
}

/// The study alternates between that term and the least squares for the weight on the guarantee. This is the
/// law at which neither step changes anything.
std::optional<DoubleExponential> law_for_age_weight(const YearTotals& totals, double minimum,
                                                    double age_weight) {
  const auto slope_of_squares = [&](double weight) {
    const DoubleExponential law = with_likeliest_term(totals, minimum, weight, age_weight);
    DoubleExponential above = law, below = law;
    above.guarantee_weight += difference_step(weight);
    below.guarantee_weight -= difference_step(weight);
    double slope = 0;
    for (const auto& [year, total] : totals)
      slope += (total.expected(law) - total.observed()) * (total.expected(above) - total.expected(below));
    return slope;
  };
  const std::optional<double> weight = first_root(slope_of_squares, most_guarantee_weight);
  return weight ? std::optional(with_likeliest_term(totals, minimum, *weight, age_weight)) : std::nullopt;
}

Fit keys_of_law(const DoubleExponential& law, int digits) {
  Fit fit;
  fit.set({"lapse", "model"}, std::string(DoubleExponential::name));
  for (const auto& [key, value] : {std::pair{"minimum", law.minimum},
                                   {"mean", law.mean},
                                   {"deviation", law.deviation},
                                   {"guarantee_weight", law.guarantee_weight},
                                   {"age_weight", law.age_weight}})
    fit.set({"lapse", key}, significant(value, digits));
  fit.set({"lapse", "common_shock"}, "false");
  return fit;
}

}  // namespace

Fit fit_lapse_totals(const Experience& experience, double minimum, double average, const Context& context) {
  const YearTotals totals = totals_by_year(experience, minimum);
  double lowest = not_applicable, highest = not_applicable;
  const auto miss = [&](double age_weight) {
    constexpr double widest_term = 10;  // The law's keys take no more.
    const std::optional<DoubleExponential> law = law_for_age_weight(totals, minimum, age_weight);
    if (!law || !(std::abs(law->mean) + law->deviation < widest_term)) return not_applicable;
    const double found = first_lapse_rate(keys_of_law(*law, 13), context);
    lowest = std::fmin(lowest, found);
    highest = std::fmax(highest, found);
    return std::abs(found - average) < 1e-9 * average ? 0 : found - average;
  };
  const std::optional<double> age_weight = first_root(miss, most_age_weight);
  if (std::isnan(lowest)) {
    throw InputError(experience.source, "market_rate",
                     "the yearly lapse rates do not rise with the market rate less the guarantee, so no "
                     "positive guarantee_weight fits them; add years, or try another law");
  }
  if (!age_weight || miss(*age_weight) != 0) {
    throw InputError(context.source, "average_lapse_rate",
                     fmt::format("no age_weight from 0 to {} gives {}: on these data the book of {} has an "
                                 "average from {} to {}; change the target or the scenario",
                                 most_age_weight, percent(average, 3), in_quotes(context.layers.name),
                                 percent(lowest, 3), percent(highest, 3)));
  }
  const DoubleExponential law = *law_for_age_weight(totals, minimum, *age_weight);
  std::vector<std::vector<std::string>> rows{{"year", "exposure", "actual", "expected"}};
  for (const auto& [year, total] : totals)
    rows.push_back({std::to_string(year), grouped(total.exposure), percent(total.observed(), 3),
                    percent(total.expected(law), 3)});
  Fit fit = keys_of_law(law, 7);
  fit.say(fmt::format(
      "Fitted in steps to the lapse rates of {} years of {}. The age_weight is chosen so that the book of {} "
      "lapses at {} in year 1. The method gives no standard errors.",
      totals.size(), in_quotes(experience.source.file), in_quotes(context.layers.name), percent(average, 3)));
  fit.show(rows);
  return fit;
}

}  // namespace backbook::calibration
