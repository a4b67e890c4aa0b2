#include "company/valuation/controls.hpp"

#include <cmath>

#include "engine/message.hpp"
#include "statistics/regression.hpp"

namespace backbook::company {

void pack_pairs(std::string& message, const RawPairs& pairs) {
  pack(message, std::array{pairs.components, pairs.entries.size()});
  for (const Controlled<double>& entry : pairs.entries) {
    const bool has_controls = !std::isnan(entry.value) && entry.controls != Controlled<double>().controls;
    pack(message, entry.value);
    pack(message, has_controls);
    if (has_controls) pack(message, entry.controls);
  }
}

RawPairs unpack_pairs(std::string_view& message) {
  std::array<std::size_t, 2> sizes{};
  unpack(message, sizes);
  RawPairs pairs{sizes[0], std::vector<Controlled<double>>(sizes[1])};
  for (Controlled<double>& entry : pairs.entries) {
    bool has_controls = false;
    unpack(message, entry.value);
    unpack(message, has_controls);
    if (has_controls) unpack(message, entry.controls);
  }
  return pairs;
}

void ControlScatter::add(const RawPairs& pairs, double volume) {
  components.resize(pairs.components);
  if (volume <= 0) return;
  for (std::size_t k = 0; k < components.size(); ++k) {
    Controlled<double> sum;
    double count = 0;
    for (std::size_t pair = 0; pair < pairs.count(); ++pair) {
      if (std::isnan(pairs.at(pair, k).value)) continue;
      sum.add(1, pairs.at(pair, k));
      ++count;
    }
    if (sum.value == 0) continue;  // No shock gives it.
    components[k].pairs += count - 1;
    for (std::size_t pair = 0; pair < pairs.count(); ++pair) {
      if (std::isnan(pairs.at(pair, k).value)) continue;
      Controlled<double> deviation;
      deviation.add(1 / volume, pairs.at(pair, k));
      deviation.add(-1 / (volume * count), sum);
      for (std::size_t i = 0; i < control_count; ++i) {
        components[k].xy[i] += deviation.controls[i] * deviation.value;
        for (std::size_t j = 0; j < control_count; ++j)
          components[k].xx[i * control_count + j] += deviation.controls[i] * deviation.controls[j];
      }
    }
  }
}

ControlWeights::ControlWeights(const ControlScatter& scatter) {
  constexpr double rank_cut_off = 1e-8, rounding = 1e-20;
  for (const ControlScatter::OfComponent& sums : scatter.components)
    weights_.push_back(sums.pairs > 0 ? least_squares(sums.xx, sums.xy, rank_cut_off, rounding)
                                      : std::vector<double>{});
}

Pairs<double> ControlWeights::net(const RawPairs& pairs) const {
  Pairs<double> values{pairs.components};
  values.entries.reserve(pairs.entries.size());
  for (std::size_t i = 0; i < pairs.entries.size(); ++i)
    values.entries.push_back(net(i % pairs.components, pairs.entries[i]));
  return values;
}

std::vector<double> means_of(const Pairs<double>& pairs) {
  std::vector<double> means(pairs.components);
  for (std::size_t k = 0; k < means.size(); ++k) {
    double count = 0;
    for (std::size_t pair = 0; pair < pairs.count(); ++pair) {
      if (!std::isnan(pairs.at(pair, k))) means[k] += (pairs.at(pair, k) - means[k]) / ++count;
    }
    if (count == 0) means[k] = NAN;
  }
  return means;
}

}  // namespace backbook::company
