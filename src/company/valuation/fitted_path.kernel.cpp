#include "company/valuation/fitted_path.hpp"

#include <set>

namespace backbook::company::inline BACKBOOK_ISA {

/// Policies, swaps and the bonds held all get shorter by the year. New bonds, benchmarks and rules do not.
CurveReach::CurveReach(const Plan& plan, Reader reader) : at_valuation_(plan.curve_length) {
  std::set<int> rates{1, 10};
  bool reads_all_rates = reader == Reader::trace;
  for (const Segment& segment : plan.segments) {
    for (const Segment::Yield& yield : segment.benchmark) rates.insert(yield.maturity);
    reads_all_rates = reads_all_rates || (segment.is_savings() && segment.lapse.reads().remaining_term);
  }
  int longest = reader == Reader::trace ? plan.curve_length : *rates.rbegin();
  for (const BondClassSettings& bonds : plan.settings.assets.bonds)
    longest = std::max({longest, bonds.reinvestment_term, static_cast<int>(bonds.ladder.size())});
  plan.settings.rules.for_each(
      [&](const auto& rule) { longest = std::max(longest, rule.longest_maturity()); });
  in_every_year_ = std::min(longest, plan.curve_length);
  for (int m = 1; reads_all_rates && m <= plan.curve_length; ++m) rates.insert(m);
  rates_.assign(rates.begin(), rates.end());
}

DrawnPath::DrawnPath(const Plan& plan, int years, CurveReach::Reader reader)
    : reach(plan, reader),
      market(years + 1, {.spot = SpotRates<Lane>(plan.curve_length + 1, 0.0),
                         .returns = std::vector<Lane>(plan.settings.market.prices().size(), 0.0)}),
      draws(years + 1) {
  for (int u = 0; u <= years; ++u) prices.emplace_back(reach.longest(u) + 1, 1.0);
}

void DrawnPath::set_market(int years_on, const MarketYear& drawn) {
  MarketYear& own = market[years_on];
  for (const int m : reach.rates()) own.spot[m] = drawn.spot[m];
  for (int m = 1; m <= reach.longest(years_on); ++m) prices[years_on][m] = price_at(drawn.spot[m], m);
  own.returns = drawn.returns;
  own.deflator = drawn.deflator;
  own.quanto = drawn.quanto;
}

void DrawnPath::draw(MarketPaths& paths, LapseRandomness& lapses, int years) {
  for (int u = 1; u <= years; ++u) {
    set_market(u, paths.advance());
    draws[u] = lapses.advance();
  }
}

Refit::Refit(const Plan& plan, const SpotRates<Lane>& curve, const SpotRates<double>& drawn_on, int years)
    : years_(years), indices_(plan.settings.market.indices.size()) {
  for (std::vector<Lane>* table : {&log_ratio_, &ratio_}) table->reserve(years + plan.curve_length + 1);
  for (int u = 0; u <= years + plan.curve_length; ++u) {
    log_ratio_.push_back(log_price_of(curve, u) - (drawn_on.empty() ? 0 : log_price_of(drawn_on, u)));
    ratio_.push_back(exp(log_ratio_.back()));
  }
}

void Refit::apply(const DrawnPath& drawn, const std::vector<Lane>& spreads, FittedPath& fitted) const {
  while (static_cast<int>(fitted.market.size()) <= years_) {
    YieldCurve<Lane>& curve = fitted.curve.emplace_back(drawn.reach.longest(0));
    for (int m = 1; m <= curve.longest(); ++m) curve.spot[m] = curve.price[m] = undefined;
    fitted.market.push_back({.spot = curve.spot, .returns = drawn.market[0].returns});
  }
  for (int u = 0; u <= years_; ++u) {
    const MarketYear& from = drawn.market[u];
    MarketYear& to = fitted.market[u];
    YieldCurve<Lane>& curve = fitted.curve[u];
    const int longest = drawn.reach.longest(u);
    const Lane per_ratio = 1.0 / ratio_[u];
    for (int m = 1; m <= longest; ++m) curve.price[m] = drawn.prices[u][m] * ratio_[u + m] * per_ratio;
    for (const int m : drawn.reach.rates()) {
      if (m > longest) break;
      curve.spot[m] = to.spot[m] =
          (1.0 + from.spot[m]) * exp((log_ratio_[u] - log_ratio_[u + m]) * (1.0 / m)) - 1.0;
    }
    to.spreads = spreads;
    to.quanto = from.quanto;
    to.deflator = from.deflator * ratio_[u];
    const Lane growth = u > 0 ? ratio_[u - 1] * per_ratio : Lane(1.0);
    for (std::size_t i = 0; i < from.returns.size(); ++i)
      to.returns[i] = i < indices_ ? (1.0 + from.returns[i]) * growth - 1.0 : from.returns[i];
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
