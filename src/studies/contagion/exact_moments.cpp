// The formulas are those of docs/studies/contagion.md. Their weights are exponential, so each R[w] is carried
// from one knot to the next and the whole horizon costs one pass.
#include "studies/contagion/exact_moments.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>

namespace backbook::contagion {
namespace {

/// Calls `visit(s, weight)` at the nodes of the ten-point Gauss-Legendre rule.
template <class Visit>
void each_node(double from, double to, const Visit& visit) {
  using Rule = boost::math::quadrature::gauss<double, 10>;
  const double middle = (from + to) / 2, half = (to - from) / 2;
  for (std::size_t i = 0; half > 0 && i < Rule::abscissa().size(); ++i) {
    for (const double side : {-half, half})
      visit(middle + side * Rule::abscissa()[i], half * Rule::weights()[i]);
  }
}

}  // namespace

ExactMoments::ExactMoments(const Process& process, int periods)
    : process_(process), kappa_(process.net_decay()), rate_(process.market), knots_(1) {
  const double longest = 3 / std::abs(kappa_), horizon = periods;
  for (double s = 0; process.has_triggers() && s < horizon; s = knots_.back().time) {
    const double active = rate_.next_active(s);
    const double next = active > s ? active : s + std::min(rate_.smooth_length(s), longest);
    knots_.push_back(advanced(knots_.back(), std::min(next, horizon)));
  }
}

ExactMoments::Knot ExactMoments::advanced(const Knot& from, double to) const {
  const double step = to - from.time;
  Knot knot{to, from.triggers, from.intensity * std::exp(-kappa_ * step),
            from.lapses + from.intensity * response(kappa_, step)};
  each_node(from.time, to, [&](double s, double weight) {
    const double triggers = weight * rate_(s);
    knot.triggers += triggers;
    knot.intensity += triggers * std::exp(-kappa_ * (to - s));
    knot.lapses += triggers * response(kappa_, to - s);
  });
  return knot;
}

ExactMoments::Knot ExactMoments::knot_at(double t) const {
  if (!process_.has_triggers()) return {t};
  const auto after = std::partition_point(knots_.begin() + 1, knots_.end(),
                                          [t](const Knot& knot) { return knot.time <= t; });
  return advanced(*(after - 1), t);
}

Means ExactMoments::means(double t) const {
  const Knot market = knot_at(t);
  const double inflow = process_.decay * process_.floor, phi = response(kappa_, t);
  return {.intensity = process_.initial * std::exp(-kappa_ * t) + inflow * phi +
                       process_.market_jump * market.intensity,
          .lapses = process_.initial * phi + inflow * accumulated_response(kappa_, t) +
                    process_.market_jump * market.lapses,
          .triggers = market.triggers};
}

/// The knots of both h(s) and A(t - s), from where e^(-kappa (t - s)) stops being negligible.
std::vector<double> ExactMoments::cuts_from_both_ends(double t) const {
  const double start = kappa_ * t > 40 ? t - 40 / kappa_ : 0;
  std::vector<double> cuts{start, t};
  for (const Knot& knot : knots_) {
    for (const double s : {knot.time, t - knot.time}) {
      if (s > start && s < t) cuts.push_back(s);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

double ExactMoments::intensity_variance(double t) const {
  double faded_lapses = 0, second_moment = 0;
  const std::vector<double> cuts = cuts_from_both_ends(t);
  for (std::size_t i = 1; process_.has_triggers() && i < cuts.size(); ++i) {
    each_node(cuts[i - 1], cuts[i], [&](double s, double weight) {
      const double u = t - s, fade = std::exp(-kappa_ * u), left = weight * rate_(s) * fade;
      faded_lapses += left * response(kappa_, u);
      second_moment += 2 * left * (fade + knot_at(u).intensity);
    });
  }
  const Process& p = process_;
  const double phi = response(kappa_, t), mean = knot_at(t).intensity;
  const double of_lapses = p.initial * std::exp(-kappa_ * t) * phi + p.decay * p.floor * phi * phi / 2 +
                           p.market_jump * faded_lapses;
  return 2 * p.imitation_jump * p.imitation_jump * of_lapses +
         p.market_jump * p.market_jump * (second_moment - mean * mean);
}

}  // namespace backbook::contagion
