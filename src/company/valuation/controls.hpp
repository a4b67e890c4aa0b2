// Control variates: quantities whose expectation is 0, and whose sampled value shows which way the noise
// fell. docs/methods/sampling.md lists them.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace backbook::company {

inline constexpr std::size_t control_count = 7;

/// A component on a path, with its controls. The value is not a number if its run was left out.
template <class Number>
struct Controlled {
  Number value = 0.0;
  std::array<Number, control_count> controls;

  Controlled() { controls.fill(0.0); }

  void add(const Number& weight, const Controlled& other) {
    value += weight * other.value;
    for (std::size_t i = 0; i < control_count; ++i) controls[i] += weight * other.controls[i];
  }
};

/// What antithetic pairs of paths gave, by pair and then by component.
template <class Entry>
struct Pairs {
  std::size_t components = 0;
  std::vector<Entry> entries;

  [[nodiscard]] std::size_t count() const { return components > 0 ? entries.size() / components : 0; }
  [[nodiscard]] const Entry& at(std::size_t pair, std::size_t component) const {
    return entries[pair * components + component];
  }
  void append(const Pairs& more) {
    components = more.components;
    entries.insert(entries.end(), more.entries.begin(), more.entries.end());
  }
};
using RawPairs = Pairs<Controlled<double>>;

/// As a message between threads or ranks, without the controls of runs that were left out or that no shock
/// gives.
void pack_pairs(std::string& message, const RawPairs& pairs);
RawPairs unpack_pairs(std::string_view& message);

/// Sums of products of the pairs' deviations from their own company's mean, over its volume.
class ControlScatter {
 public:
  struct OfComponent {
    std::array<double, control_count * control_count> xx{};
    std::array<double, control_count> xy{};
    double pairs = 0;
  };
  std::vector<OfComponent> components;  ///< Empty until something is added.

  /// The volume tells a control that varies from one that only has rounding.
  void add(const RawPairs& pairs, double volume);
};

class ControlWeights {
 public:
  /// They take nothing off.
  ControlWeights() = default;
  explicit ControlWeights(const ControlScatter& scatter);

  /// The value less the weighted controls.
  template <class Number>
  [[nodiscard]] Number net(std::size_t component, const Controlled<Number>& found) const {
    Number value = found.value;
    if (component >= weights_.size()) return value;
    for (std::size_t i = 0; i < weights_[component].size(); ++i)
      value -= weights_[component][i] * found.controls[i];
    return value;
  }
  [[nodiscard]] Pairs<double> net(const RawPairs& pairs) const;

 private:
  std::vector<std::vector<double>> weights_;  ///< By component.
};

/// By component, over the pairs that have it; not a number if none has.
std::vector<double> means_of(const Pairs<double>& pairs);

}  // namespace backbook::company
