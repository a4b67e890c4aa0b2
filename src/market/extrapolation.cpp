#include "market/extrapolation.hpp"

#include <fmt/format.h>

namespace backbook {
namespace {

YieldCurve<double> liquid_part(const SpotRates<double>& spot, int last_liquid_point) {
  YieldCurve<double> curve(last_liquid_point);
  for (int m = 1; m <= last_liquid_point; ++m) curve.set_spot(m, spot[m]);
  return curve;
}

/// The maturity that the file quotes before `last`. Spot rates for every year say nothing of which are
/// liquid; then the euro's are taken, as for the weights.
int previous_liquid_maturity(const OpeningCurve& file, int last) {
  const auto at_last = std::find(file.quoted.begin(), file.quoted.end(), last);
  if (at_last != file.quoted.end() && at_last != file.quoted.begin() &&
      (file.par_rates || *std::prev(at_last) < last - 1))
    return *std::prev(at_last);
  return last == 20 ? 15 : last - 1;
}

void read_last_liquid_forward(Section& keys, Extrapolation& rule) {
  rule.previous_liquid_point = keys.optional_number(
      {"previous_liquid_point",
       "The liquid maturity before last_liquid_point, where the last liquid forward rate starts. If absent: "
       "the one that the curve's file quotes, or else 15 before 20."},
      Range::whole_years(0, most_years));
  if (keys.sound() && rule.previous_liquid_point >= rule.last_liquid_point)
    keys.problem("previous_liquid_point", "is not before last_liquid_point; lower it");
  keys.ignore("forward_weights");
  keys.branch(keys.peek("forward_weights") != nullptr, [&](Section&) {
    for (const auto& [maturity, weight] :
         keys.points({"forward_weights",
                      "[maturity, weight] in the last liquid forward rate. If absent: those of the curve's "
                      "file, or else 33%, 12%, 48%, 4% and 3% at 20, 25, 30, 40 and 50 years."},
                     Range::whole_years(1, most_years), Range::share())) {
      rule.forward_weights.emplace_back(static_cast<int>(maturity), weight);
    }
  });
}

constexpr Range liquid_points = Range::whole_years(1, most_years), ultimate_rates = Range::rate(-0.05, 0.2),
                speeds = Range::number(0.01, 1);
constexpr int euro_liquid_point = 20;

/// EIOPA's.
int usual_convergence_point(int last_liquid_point) { return std::max(60, last_liquid_point + 40); }

void read_by_rules(Section& keys, Extrapolation& rule) {
  const std::optional<double> liquid = keys.optional_number(
      {"last_liquid_point",
       "Market rates hold up to this maturity. If absent: that of EIOPA's sheet, or else 20."},
      liquid_points);
  const std::optional<double> ultimate = keys.optional_number(
      {"ultimate_rate",
       "The ultimate forward rate (UFR). If absent, that of EIOPA's sheet. A company needs one "
       "once a policy runs past the last liquid point."},
      ultimate_rates);
  rule = {.rule = Extrapolation::Rule::smith_wilson,
          .last_liquid_point = static_cast<int>(liquid.value_or(euro_liquid_point)),
          .ultimate_rate = ultimate.value_or(0),
          .by_rules = true,
          .lacks_ultimate_rate = !ultimate,
          .lacks_last_liquid_point = !liquid,
          .phases_in = keys.flag(
              {"phase_in",
               "From 2027 alpha falls from 20% to 11% by 2032, which needs the supervisor's approval.",
               "false"})};
  rule.ultimate_maturity = static_cast<int>(
      keys.optional_number(
              {"convergence_point",
               "Until 2027, as under smith_wilson. If absent: that of EIOPA's sheet, or else as there."},
              Range::whole_years(rule.last_liquid_point + 1, 300))
          .value_or(0));
  rule.alpha = keys.optional_number({"alpha", "Until 2027, as under smith_wilson."}, speeds);
  read_last_liquid_forward(keys, rule);
}

}  // namespace

Extrapolation Extrapolation::completed_by(const OpeningCurve& file) const {
  if (!by_rules) return *this;
  Extrapolation found = *this;
  if (lacks_last_liquid_point) found.last_liquid_point = file.last_liquid_point.value_or(last_liquid_point);
  if (lacks_ultimate_rate) found.ultimate_rate = file.ultimate_rate.value_or(0);
  if (lacks_ultimate_rate && !file.ultimate_rate) found.rule = Rule::none;
  if (ultimate_maturity == 0)
    found.ultimate_maturity =
        file.convergence_point.value_or(usual_convergence_point(found.last_liquid_point));
  return found;
}

/// Art. 46 and 46a: alpha is 11%, or falls to that in equal yearly steps.
Extrapolation Extrapolation::as_revised(int calendar_year) const {
  constexpr double in_the_end = 0.11, at_first = 0.2, first_year = 2027, steps = 5;
  const double steps_left = phases_in ? std::clamp(first_year + steps - calendar_year, 0.0, steps) : 0;
  Extrapolation found = *this;
  found.rule = Rule::smoothing_point;
  found.alpha = in_the_end + (at_first - in_the_end) * steps_left / steps;
  return found;
}

int Extrapolation::market_reach(int longest) const {
  if (rule != Rule::smoothing_point || longest <= last_liquid_point) return longest;
  return std::max(longest, forward_weights.back().first);
}

std::optional<std::string> Extrapolation::prepare(const SpotRates<double>& opening, int longest,
                                                  const OpeningCurve& file) {
  const int liquid = last_liquid_point;
  if (rule == Rule::smith_wilson && longest > liquid) {
    if (!alpha)
      alpha = SmithWilson::smallest_alpha(
          liquid, ultimate_maturity, [&](double) { return liquid_part(opening, liquid); }, ultimate_rate);
    if (!alpha) return "no alpha up to 1 converges on this curve; give `alpha`, or a later convergence_point";
    smith_wilson = {liquid, ultimate_maturity, *alpha};
  }
  if (rule == Rule::smoothing_point) {
    if (!previous_liquid_point) previous_liquid_point = previous_liquid_maturity(file, liquid);
    if (forward_weights.empty()) forward_weights = file.forward_weights;
    if (forward_weights.empty())
      forward_weights = {{20, 0.33}, {25, 0.12}, {30, 0.48}, {40, 0.04}, {50, 0.03}};
    std::erase_if(forward_weights, [](const auto& point) { return point.second == 0; });
    std::sort(forward_weights.begin(), forward_weights.end());
    std::vector<double*> shares;
    for (auto& [maturity, weight] : forward_weights) {
      if (maturity < liquid || maturity > most_years) {
        return fmt::format("a forward weight stands at {} years; give forward_weights from {} to {} years",
                           maturity, liquid, most_years);
      }
      shares.push_back(&weight);
    }
    return scale_to_whole(shares);
  }
  return std::nullopt;
}

std::vector<std::string> Extrapolation::notes_on(const SpotRates<double>& opening, int longest,
                                                 const OpeningCurve& file) const {
  if (longest <= last_liquid_point) return {};
  if (rule == Rule::smith_wilson) {
    const double used = smith_wilson.alpha_for(liquid_part(opening, last_liquid_point), ultimate_rate);
    if (used == *alpha) return {};
    return {fmt::format(
        "valuation.extrapolation.alpha of {:g} would give this curve negative prices, so {:g} is used",
        *alpha, used)};
  }
  if (rule != Rule::smoothing_point || !file.from_eiopa) return {};
  const int liquid = file.last_liquid_point.value_or(last_liquid_point);
  double share = 0;
  for (const auto& [maturity, weight] : forward_weights) share += maturity > liquid ? weight : 0;
  if (share == 0) return {};
  return {fmt::format(
      "EIOPA's rates past {} years are already extrapolated, yet {:.0f}% of the last liquid forward rate "
      "rests on them; give the swap rates as the curve, or forward_weights that end at {} years",
      liquid, 100 * share, liquid)};
}

Extrapolation read_extrapolation(Section& valuation, bool of_balance_sheet) {
  using Rule = Extrapolation::Rule;
  Extrapolation found;
  const auto read_ends = [&](Section& keys, Rule rule) {
    found.rule = rule;
    found.last_liquid_point =
        keys.integer({"last_liquid_point", "Market rates hold up to this maturity.", "20"}, liquid_points);
    found.ultimate_rate = keys.number(
        {"ultimate_rate", "The ultimate forward rate (UFR) that the curve tends to."}, ultimate_rates);
  };
  const auto read_far_end = [&](Section& keys, const Key& key) {
    found.ultimate_maturity = keys.integer(key, Range::whole_years(2, 300));
    if (keys.sound() && found.ultimate_maturity <= found.last_liquid_point) {
      keys.problem(key.name, fmt::format("{} is not past last_liquid_point; make it more than {}",
                                         found.ultimate_maturity, found.last_liquid_point));
    }
  };
  std::vector<Section::Variant> methods{
      {"none", "Market rates at every maturity."},
      {"linear", "The larger of the market rate and a straight line to the ultimate forward rate.",
       [&](Section& keys) {
         read_ends(keys, Rule::linear);
         read_far_end(keys,
                      {"ultimate_maturity",
                       "The maturity at which the straight line reaches the ultimate forward rate.", "60"});
       }},
      {"smith_wilson",
       "EIOPA's method until 2027. In a company it gives way to smoothing_point under the rules of 2027.",
       [&](Section& keys) {
         read_ends(keys, Rule::smith_wilson);
         read_far_end(keys, {"convergence_point",
                             "The maturity at which the forward rate is within 1 bp of the ultimate forward "
                             "rate. The default is the larger of 60 and last_liquid_point + 40.",
                             std::to_string(usual_convergence_point(found.last_liquid_point))});
         found.alpha =
             keys.optional_number({"alpha",
                                   "The speed of convergence to the ultimate forward rate. If absent, "
                                   "the smallest from 0.05 that converges on the opening curve."},
                                  speeds);
         if (of_balance_sheet) read_last_liquid_forward(keys, found);
       }},
      {"smoothing_point", "The method from 2027; last_liquid_point is the first smoothing point.",
       [&](Section& keys) {
         read_ends(keys, Rule::smoothing_point);
         found.alpha =
             keys.number({"alpha", "The speed of convergence to the ultimate forward rate.", "11%"}, speeds);
         read_last_liquid_forward(keys, found);
       }}};
  if (of_balance_sheet)
    methods.push_back({"by_rules",
                       "That of each year-end's rules: smith_wilson until 2027, and then smoothing_point.",
                       [&](Section& keys) { read_by_rules(keys, found); }});
  valuation.section({"extrapolation", "The curve for liabilities and lapse laws past the liquid maturities."},
                    [&](Section& keys) {
                      keys.variant(
                          {"model", "The method of extrapolation.", of_balance_sheet ? "by_rules" : "none"},
                          methods);
                    });
  return found;
}

}  // namespace backbook
