#include "market/extrapolation.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>

#include "numerics/roots.hpp"

namespace backbook {
namespace {

/// Wilson's kernel is badly conditioned, so its systems are solved in extended precision.
using WilsonMatrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

/// H(t, u) = alpha min(t, u) - e^(-alpha max(t, u)) sinh(alpha min(t, u)), for t = first..last and u
/// = 1..liquid.
WilsonMatrix wilson_kernel(long double alpha, int liquid, int first, int last) {
  WilsonMatrix kernel(liquid, last - first + 1);
  for (int t = first; t <= last; ++t) {
    for (int u = 1; u <= liquid; ++u) {
      kernel(u - 1, t - first) =
          alpha * std::min(t, u) - std::exp(-alpha * std::max(t, u)) * std::sinh(alpha * std::min(t, u));
    }
  }
  return kernel;
}

/// How far the instantaneous forward rate at the convergence point lies from w.
double convergence_gap(const Extrapolation& rule, const SpotRates<double>& spot, long double alpha) {
  const int liquid = rule.last_liquid_point, point = rule.ultimate_maturity;
  WilsonMatrix excess(liquid, 1);
  for (int u = 1; u <= liquid; ++u) excess(u - 1) = std::pow((1 + rule.ultimate_rate) / (1 + spot[u]), u) - 1;
  const WilsonMatrix q = wilson_kernel(alpha, liquid, 1, liquid).llt().solve(excess);
  const WilsonMatrix at_point = wilson_kernel(alpha, liquid, point, point);
  long double level = 1, slope = 0;
  for (int u = 1; u <= liquid; ++u) {
    level += at_point(u - 1) * q(u - 1);
    slope += alpha * (alpha * u - at_point(u - 1)) * q(u - 1);
  }
  return level > 0 ? static_cast<double>(std::abs(slope / level)) : 1;
}

/// The smallest alpha of at least 0.05 that brings the forward rate within 1 bp of w.
std::optional<double> smallest_alpha(const Extrapolation& rule, const SpotRates<double>& spot) {
  const auto excess = [&](double alpha) { return convergence_gap(rule, spot, alpha) - 1e-4; };
  if (excess(0.05) <= 0) return 0.05;
  for (int hundredths = 6; hundredths <= 100; ++hundredths) {
    if (excess(hundredths / 100.0) <= 0)
      return find_root(excess, (hundredths - 1) / 100.0, hundredths / 100.0);
  }
  return std::nullopt;
}

void read_forward_weights(Section& keys, Extrapolation& rule) {
  keys.ignore("forward_weights");
  keys.branch(keys.peek("forward_weights") != nullptr, [&](Section&) {
    for (const auto& [maturity, weight] : keys.points(
             {"forward_weights",
              "[maturity, weight] in the last liquid forward rate. If absent: those of the curve's file, or "
              "else 33%, 12%, 48%, 4% and 3% at 20, 25, 30, 40 and 50 years."},
             Range::whole_years(1, most_years), Range::share())) {
      rule.forward_weights.emplace_back(static_cast<int>(maturity), weight);
    }
  });
}

}  // namespace

int Extrapolation::market_reach(int longest) const {
  if (rule != Rule::smoothing_point || longest <= last_liquid_point) return longest;
  return std::max(longest, forward_weights.back().first);
}

std::optional<std::string> Extrapolation::prepare(const SpotRates<double>& opening, int longest,
                                                  const std::vector<std::pair<int, double>>& curve_weights) {
  const int liquid = last_liquid_point;
  if (rule == Rule::smith_wilson && longest > liquid) {
    if (!alpha) alpha = smallest_alpha(*this, opening);
    if (!alpha) return "no alpha up to 1 converges on this curve; give `alpha`, or a later convergence_point";
    const WilsonMatrix weights = wilson_kernel(*alpha, liquid, 1, liquid)
                                     .llt()
                                     .solve(wilson_kernel(*alpha, liquid, liquid + 1, longest));
    wilson_weights.assign(weights.data(), weights.data() + weights.size());
  }
  if (rule == Rule::smoothing_point) {
    if (forward_weights.empty()) forward_weights = curve_weights;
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

Extrapolation read_extrapolation(Section& valuation) {
  using Rule = Extrapolation::Rule;
  Extrapolation found;
  const auto read_ends = [&](Section& keys, Rule rule, const std::optional<Key>& far_end) {
    found.rule = rule;
    found.last_liquid_point =
        keys.integer({"last_liquid_point", "Market rates hold up to this maturity.", "20"},
                     Range::whole_years(1, most_years));
    found.ultimate_rate =
        keys.number({"ultimate_rate", "The rate that the curve tends to."}, Range::rate(-0.05, 0.2));
    if (!far_end) return;
    found.ultimate_maturity = keys.integer(*far_end, Range::whole_years(2, 300));
    if (keys.sound() && found.ultimate_maturity <= found.last_liquid_point) {
      keys.problem(far_end->name, fmt::format("{} is not past last_liquid_point; make it more than {}",
                                              found.ultimate_maturity, found.last_liquid_point));
    }
  };
  const Range speeds = Range::number(0.01, 1);
  valuation.section(
      {"extrapolation", "The curve for liabilities and lapse laws past the liquid maturities."},
      [&](Section& section) {
        section.variant(
            {"model", "The rule.", "none"},
            {{"none", "Market rates at every maturity."},
             {"linear", "The larger of the market rate and a straight line to the ultimate rate.",
              [&](Section& keys) {
                read_ends(keys, Rule::linear,
                          Key{"ultimate_maturity", "Where the line reaches the ultimate rate.", "60"});
              }},
             {"smith_wilson", "EIOPA's method until 2027.",
              [&](Section& keys) {
                read_ends(keys, Rule::smith_wilson,
                          Key{"convergence_point",
                              "Where the forward rate is within 1 bp of the ultimate rate.", "60"});
                found.alpha = keys.optional_number({"alpha",
                                                    "The speed of convergence. If absent, the smallest from "
                                                    "0.05 that converges on the opening curve."},
                                                   speeds);
              }},
             {"smoothing_point", "The method from 2027; last_liquid_point is the first smoothing point.",
              [&](Section& keys) {
                read_ends(keys, Rule::smoothing_point, std::nullopt);
                found.alpha = keys.number({"alpha", "The speed of convergence.", "11%"}, speeds);
                read_forward_weights(keys, found);
              }}});
      });
  return found;
}

}  // namespace backbook
