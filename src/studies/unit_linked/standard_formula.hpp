// The standard formula as it applies to unit-linked business: its stresses, and how their losses combine
// (Kochanski 2010, sections 2.2, 2.4 and 2.5).
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "solvency/requirement.hpp"

namespace backbook::unit_linked {

/// An array with one entry for each value of an enum.
template <class Enum, class Value, std::size_t Count>
struct EnumArray : std::array<Value, Count> {
  using Array = std::array<Value, Count>;
  constexpr Value& operator[](Enum key) { return Array::operator[](static_cast<std::size_t>(key)); }
  constexpr const Value& operator[](Enum key) const {
    return Array::operator[](static_cast<std::size_t>(key));
  }
};

enum class Stress {
  equity,
  interest_up,
  interest_down,
  mortality,
  longevity,
  catastrophe,
  lapse_up,
  lapse_down,
  lapse_mass,
  expense
};
template <class Value>
using ByStress = EnumArray<Stress, Value, 10>;

/// A module of the formula. Its charge is the largest loss among its stresses.
enum class Risk { equity, interest, mortality, longevity, catastrophe, lapse, expense };
template <class Value>
using ByRisk = EnumArray<Risk, Value, 7>;

std::string_view name_of(Stress stress);
std::string_view name_of(Risk risk);
Risk risk_of(Stress stress);

/// The intensity of each stress: 0 leaves it out and 1 is the full shock.
using Shock = ByStress<double>;

struct StandardFormula {
  std::string_view name;
  solvency::Rules rules;
  std::vector<Stress> stresses;
  double equity_fall = 0;

  bool shocks_yearly_lapse_rate = false;  ///< Otherwise the monthly one.
  bool instant_mass_lapse = false;        ///< Otherwise it is the lapse rate of the first year.
  /// Mortality and lapse stresses skip the model points that would gain from them.
  bool spares_gains = false;
  /// The net loss picks the interest and lapse stress for the gross charge too.
  bool binds_on_net = false;

  [[nodiscard]] std::vector<Risk> risks() const;
};

/// Reads `rules` in the `solvency` mapping, and the keys that go with it.
StandardFormula read_standard_formula(Section& solvency);

/// The charges on one basis, by this model's risks.
struct Charges {
  ByRisk<Stress> binding{};
  ByRisk<double> modules{};
  double market = 0, life = 0, total = 0;
  /// The slope of the total in each module, so that Σ factor × module = total. It is 0 for a module of 0.
  ByRisk<double> reduction_factors{};

  Charges() = default;
  Charges(const StandardFormula& formula, const solvency::Charges<double>& all);
};

/// Of these losses alone. The `deciding` ones pick each risk's stress.
Charges charges_of(const StandardFormula& formula, const ByStress<double>& losses,
                   const ByStress<double>& deciding);

solvency::Losses<double> losses_by_module(const ByStress<double>& losses);

}  // namespace backbook::unit_linked
