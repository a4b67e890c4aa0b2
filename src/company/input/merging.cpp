#include "company/input/merging.hpp"

#include <functional>
#include <span>
#include <tuple>

namespace backbook::company {
namespace {

using Amounts = std::array<double, ModelPoint::amounts.size()>;

Amounts amounts_over(const ModelPoint& p, double size) {
  Amounts all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = p.*ModelPoint::amounts[i] / size;
  return all;
}

auto dates_of(const ModelPoint& p) {
  return std::tuple(p.last_part, p.anniversary, p.months_of_age, p.born, p.frequency, p.premium_received,
                    p.premium_end, p.boundary);
}

/// Orders the members of a merged point, so that their sums do not depend on the order of the file's rows.
auto all_terms(const ModelPoint& p) {
  return std::tuple(p.segment, p.remaining, p.age, p.guarantee, p.insured_age, p.sex, p.sum_assured,
                    amounts_over(p, 1), p.policies, p.memory, p.guaranteed_years, dates_of(p));
}

/// What a point weighs when terms are averaged.
double weight_of(const ModelPoint& p) { return p.annuity > 0 ? p.annuity : p.cash_value; }

/// Amounts are averaged by count, and terms by cash value, or by the annuity where there is one.
ModelPoint merged_point(std::span<const ModelPoint> members, Timing timing) {
  ModelPoint whole = members[0];
  double policies = 0, reserves = 0;
  for (const ModelPoint& p : members) {
    policies += p.policies;
    reserves += p.policies * weight_of(p);
    whole.label = std::min(whole.label, p.label);
    if (p.born != whole.born) whole.born = 0;
  }
  if (members.size() == 1 || policies == 0) return whole;
  const auto mean = [&](auto field, bool by_value) {
    const double first = std::invoke(field, members[0]);
    double excess = 0;
    for (const ModelPoint& p : members) {
      if (std::invoke(field, p) != first)
        excess += p.policies * (by_value ? weight_of(p) : 1) * (std::invoke(field, p) - first);
    }
    return first + excess / (by_value ? reserves : policies);
  };
  whole.policies = policies;
  for (const auto amount : ModelPoint::amounts) whole.*amount = mean(amount, false);
  whole.guarantee = mean(&ModelPoint::guarantee, reserves > 0);
  for (const auto years : {&ModelPoint::age, &ModelPoint::remaining, &ModelPoint::guaranteed_years})
    whole.*years = static_cast<int>(std::lround(mean(years, reserves > 0)));
  for (const auto date :
       {&ModelPoint::last_part, &ModelPoint::anniversary, &ModelPoint::premium_end, &ModelPoint::boundary})
    whole.*date = mean(date, reserves > 0);
  if (whole.time_in_force() < 0) ++whole.age;
  // Both may have been rounded up, and a life table need only reach as far as the members do.
  double last_age = 0;
  for (const ModelPoint& p : members) last_age = std::max(last_age, p.exact_age() + p.term());
  const double age = mean(&ModelPoint::exact_age, reserves > 0);
  whole.set_insured_age(std::min(timing == Timing::year_end ? std::round(age) : age,
                                 std::max(std::floor(12 * (last_age - whole.term()) + same_day) / 12, 0.0)));
  return whole;
}

template <class KeyOf>
std::vector<ModelPoint> merge_by(const std::vector<ModelPoint>& points, Timing timing, KeyOf key_of) {
  std::vector<std::pair<decltype(key_of(points[0])), const ModelPoint*>> keyed;
  keyed.reserve(points.size());
  for (const ModelPoint& point : points) keyed.emplace_back(key_of(point), &point);
  std::sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : all_terms(*a.second) < all_terms(*b.second);
  });
  std::vector<ModelPoint> merged, members;
  merged.reserve(points.size());
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    members.push_back(*keyed[i].second);
    if (i + 1 < keyed.size() && keyed[i + 1].first == keyed[i].first) continue;
    merged.push_back(merged_point(members, timing));
    members.clear();
  }
  return merged;
}

}  // namespace

/// A life shock counts only for the points that lose from it, so two rows can be merged only if they gain or
/// lose alike. That is certain where the amounts of one are a multiple of the other's.
std::vector<ModelPoint> merge_alike(const std::vector<ModelPoint>& points, Timing timing) {
  return merge_by(points, timing, [](const ModelPoint& p) {
    const Amounts amounts = amounts_over(p, 1);
    const double size =
        std::max(*std::max_element(amounts.begin(), amounts.end()), std::numeric_limits<double>::min());
    return std::tuple(p.entry_year, p.segment, p.remaining, p.age, p.guarantee, p.insured_age, p.sex,
                      amounts_over(p, size), p.memory, p.guaranteed_years, p.is_for_life,
                      p.takes_new_guarantee, p.file, dates_of(p));
  });
}

std::vector<ModelPoint> group_model_points(const std::vector<ModelPoint>& points, const Grouping& bands,
                                           Timing timing) {
  return merge_by(points, timing, [&bands](const ModelPoint& p) {
    const double guarantee =
        bands.guarantee > 0 ? std::floor(p.guarantee / bands.guarantee + 1e-9) : p.guarantee;
    return std::tuple(p.segment, (p.remaining - 1) / bands.remaining_term, p.age / bands.age, guarantee,
                      p.insured_age / bands.insured_age, p.sex, p.sum_assured > p.cash_value,
                      p.maturity_guarantee > p.cash_value, p.is_for_life, p.file, p.frequency,
                      p.premium_received, p.anniversary == 1, std::ceil(p.premium_end / bands.remaining_term),
                      std::ceil(p.boundary / bands.remaining_term));
  });
}

}  // namespace backbook::company
