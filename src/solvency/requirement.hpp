// From the losses under each shock to the SCR, on doubles or on lanes. Every model's SCR is assembled here.
// Articles are those of Delegated Regulation (EU) 2015/35.
#pragma once

#include <cassert>

#include "solvency/modules.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::solvency {

/// By ModuleId. Only the entries of risks are read, and a gain is a negative loss.
template <class Number>
using Losses = std::vector<Number>;

template <class Number>
Losses<Number> no_losses() {
  return Losses<Number>(module_tree().modules.size(), Number(0.0));
}

/// Every module's charge on one basis, net or gross.
template <class Number>
class Charges {
 public:
  [[nodiscard]] const Number& operator[](ModuleId module) const { return charges_[module]; }
  /// 1 where this scenario is the worst of its module's, else 0.
  [[nodiscard]] const Number& binds(ModuleId scenario) const { return binds_[scenario]; }

  /// Finds the charges of `top` and of all below it. The `deciding` losses pick among a module's scenarios.
  void aggregate(const Rules& rules, ModuleId top, const Losses<Number>& losses,
                 const Losses<Number>& deciding) {
    assert(losses.size() == charges_.size() && deciding.size() == charges_.size());
    for (ModuleId id = tree_->modules[top].first_below; id <= top; ++id)
      aggregate_one(rules, id, losses, deciding);
  }

  /// The same for all modules, where some have a charge that is known already. A risk that has none has no
  /// loss.
  void aggregate_known(const Rules& rules, const std::vector<std::optional<Number>>& known) {
    Losses<Number> losses = no_losses<Number>();
    for (ModuleId id = 0; id < known.size(); ++id) losses[id] = known[id].value_or(0.0);
    for (ModuleId id = 0; id < known.size(); ++id) {
      aggregate_one(rules, id, losses, losses);
      charges_[id] = known[id].value_or(charges_[id]);
    }
  }

  /// The root of the sum over i and j of correlation(i, j) charge(i) charge(j) (Art. 136, 164, 168).
  void combine(const Rules& rules, ModuleId id) {
    Number square = 0.0;
    for (const ModuleId part : rules.tree->modules[id].parts) square += charges_[part] * charges_[part];
    for (const Module::Pair& pair : rules.tree->modules[id].pairs)
      square += 2.0 * correlation_of(rules, pair) * charges_[pair.first] * charges_[pair.second];
    charges_[id] = sqrt(max(square, 0.0));
  }

  /// The basic SCR with no market risk, and with this charge for defaults.
  [[nodiscard]] Number basic_without_market(const Rules& rules,
                                            const std::optional<Number>& of_defaults) const {
    if (!of_defaults) return charges_[tree_->life];
    Charges hedged = *this;
    for (const ModuleId part : tree_->modules[tree_->basic].parts) {
      if (part != tree_->life)
        hedged.charges_[part] = tree_->modules[part].name == "default" ? *of_defaults : Number(0.0);
    }
    hedged.combine(rules, tree_->basic);
    return hedged[tree_->basic];
  }

  /// The slope of a module's charge in that of one of its parts; the module's must be above 0.
  [[nodiscard]] Number slope(const Rules& rules, ModuleId id, ModuleId part) const {
    Number sum = charges_[part];
    for (const Module::Pair& pair : tree_->modules[id].pairs) {
      if (pair.first == part || pair.second == part)
        sum += correlation_of(rules, pair) * charges_[pair.first == part ? pair.second : pair.first];
    }
    return sum / charges_[id];
  }

 private:
  [[gnu::always_inline]] void aggregate_one(const Rules& rules, ModuleId id, const Losses<Number>& losses,
                                            const Losses<Number>& deciding) {
    const Module::Kind kind = rules.tree->modules[id].kind;
    if (kind == Module::Kind::risk) charges_[id] = max(losses[id], 0.0);
    if (kind == Module::Kind::worst_of) take_worst(id, deciding);
    if (kind == Module::Kind::combines) combine(rules, id);
  }

  [[nodiscard]] Number correlation_of(const Rules& rules, const Module::Pair& pair) const {
    const double correlation = rules.correlations[pair.correlation];
    return pair.scenario ? Number(correlation * binds_[*pair.scenario]) : Number(correlation);
  }

  /// Of equal losses the first binds.
  void take_worst(ModuleId id, const Losses<Number>& deciding) {
    const std::vector<ModuleId>& scenarios = tree_->modules[id].parts;
    Number worst = deciding[scenarios[0]], charge = 0.0, open = 1.0;
    for (const ModuleId scenario : scenarios) worst = max(worst, deciding[scenario]);
    for (const ModuleId scenario : scenarios) {
      binds_[scenario] = select(deciding[scenario] < worst, Number(0.0), open);
      open -= binds_[scenario];
      charge += binds_[scenario] * charges_[scenario];
    }
    charges_[id] = charge;
  }

  const ModuleTree* tree_ = &module_tree();
  std::vector<Number> charges_ = no_losses<Number>(), binds_ = charges_;
};

/// The SCR and its parts.
template <class Number>
class Requirement {
 public:
  /// Which loss picks the interest and the lapse scenario for the gross charges: by law the net one (Art.
  /// 142(7), 165(2)).
  enum class Binding { net, own };

  Number absorption = 0.0, operational = 0.0, tax_absorption = 0.0, gap = 0.0, scr = 0.0;

  [[nodiscard]] const Charges<Number>& net() const { return net_; }
  [[nodiscard]] const Charges<Number>& gross() const { return gross_ ? *gross_ : net_; }

  /// Where benefits do not react to a shock. Only the losses under the module `changed` are read anew.
  void assess(const Rules& rules, const Losses<Number>& losses, const Volumes<Number>& volumes,
              ModuleId changed) {
    assert(!gross_);
    net_.aggregate(rules, changed, losses, losses);
    net_.combine(rules, tree_->basic);
    conclude(rules, volumes);
  }

  void assess(const Rules& rules, const Losses<Number>& net_losses, const Losses<Number>& gross_losses,
              const Number& discretionary_benefits, const Volumes<Number>& volumes,
              Binding binding = Binding::net) {
    if (!gross_) gross_.emplace();
    net_.aggregate(rules, tree_->basic, net_losses, net_losses);
    gross_->aggregate(rules, tree_->basic, gross_losses, binding == Binding::net ? net_losses : gross_losses);
    discretionary_benefits_ = discretionary_benefits;
    conclude(rules, volumes);
  }

  /// `absorb(loss)` gives the part of the loss before taxes that they absorb. It may be called more than
  /// once.
  template <class Absorb>
  void absorb_by_taxes(const Absorb& absorb) {
    const Number& basic = gross()[tree_->basic];
    tax_absorption = absorb(solvency_capital<Number>(basic, absorption, operational, 0.0));
    scr = solvency_capital(basic, absorption, operational, tax_absorption);
  }

  /// Makes the SCR this share more than the formula's. It may be called more than once.
  void close_gap(const Number& share) {
    scr = solvency_capital(gross()[tree_->basic], absorption, operational, tax_absorption);
    gap = share * scr;
    scr += gap;
  }

  /// The SCR of an insurer that takes the book over and hedges its market risk. It bears the default of
  /// reinsurers, policyholders and intermediaries, whose charge is `of_defaults` (Art. 38(1)(i)).
  [[nodiscard]] Number without_market_risk(const Rules& rules, const Volumes<Number>& volumes,
                                           const std::optional<Number>& of_defaults = {}) const {
    const Number basic = gross().basic_without_market(rules, of_defaults);
    return basic -
           loss_absorption(basic, net_.basic_without_market(rules, of_defaults), discretionary_benefits_) +
           operational_charge(rules.operational, basic, volumes);
  }

 private:
  void conclude(const Rules& rules, const Volumes<Number>& volumes) {
    const Number& basic = gross()[tree_->basic];
    absorption = loss_absorption(basic, net_[tree_->basic], discretionary_benefits_);
    operational = operational_charge(rules.operational, basic, volumes);
    scr = solvency_capital<Number>(basic, absorption, operational, 0.0);
  }

  const ModuleTree* tree_ = &module_tree();
  Charges<Number> net_;
  std::optional<Charges<Number>> gross_;
  Number discretionary_benefits_ = 0.0;
};

}  // namespace backbook::solvency
