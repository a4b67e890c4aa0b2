// Treaties against lapse risk and book losses.
#pragma once

#include "company/input/solvency_settings.hpp"
#include "company/rules/rule.hpp"
#include "solvency/counterparty.hpp"

namespace backbook::company {

struct Reinsurance : Rule {
  /// A layer of reinsurance. An empty layer is no cover.
  struct Cover {
    double attachment = 0, detachment = 0, premium = 0;

    template <class Number>
    [[nodiscard]] Number layer(const Number& severity) const {
      return clamp(severity, attachment, detachment) - attachment;
    }
  };

  static constexpr std::string_view section = "";
  static constexpr Posting premiums{"reinsurance", Posting::outgo, postings::operating},
      recoveries{"reinsurance", Posting::income, postings::operating},
      premiums_valued{"reinsurance", Posting::outgo, postings::technical};

  Cover mass_lapse, lapse_up, lapse_down, stop_loss;
  std::optional<solvency::Rating> rating;

  static std::optional<Reinsurance> read(Section& root) {
    std::optional<Reinsurance> rule;
    root.optional_section(
        {"reinsurance",
         "Treaties against lapse risk and book losses. Only a study's shortcut takes any but `mass_lapse`."},
        [&](Section& keys) {
          rule = {
              {},
              read_cover(keys, {"mass_lapse", "Cover for a layer of the year's lapse rate."}, 1),
              read_cover(
                  keys,
                  {"lapse_up", "Cover for a layer of the relative rise of the lapse rate over that assumed."},
                  5),
              read_cover(keys,
                         {"lapse_down",
                          "Cover for a layer of the relative fall of the lapse rate below that assumed."},
                         1),
              read_cover(keys,
                         {"stop_loss",
                          "Cover for a layer of the book loss, as a share of last year-end's cash values."},
                         1),
              keys.optional_choice<solvency::Rating>(
                  {"rating", "The reinsurer's rating, for the charge for its default."},
                  {"AAA", "AA", "A", "BBB", "BB", "B"})};
        });
    return rule;
  }

  template <class Number>
  struct State {
    Number assumed_lapse_rate = 0.0;
  };

  void metrics(auto add) const {
    add({{"reinsurance_premiums", Unit::amount, "With `reinsurance`: paid to reinsurers."},
         1,
         Shown::with_rule,
         Exists::projection},
        [](auto&, auto& company) { return company.ledger[premiums]; });
    add({{"reinsurance_recoveries", Unit::amount, "With `reinsurance`: received from reinsurers."},
         1,
         Shown::with_rule,
         Exists::projection},
        [](auto&, auto& company) { return company.ledger[recoveries]; });
  }

  void refuse_in_valuation(auto refuse) const {
    for (const auto& [key, cover] : {std::pair{"reinsurance.lapse_up", lapse_up},
                                     {"reinsurance.lapse_down", lapse_down},
                                     {"reinsurance.stop_loss", stop_loss}}) {
      if (cover.detachment > 0) refuse(key, "which values no treaty but that against a mass lapse");
    }
  }

  /// Its loss falls by the part of the shock that lies in the layer.
  [[nodiscard]] std::optional<MassLapseTreaty> against_mass_lapse(const solvency::Rules& rules) const {
    if (mass_lapse.detachment == 0) return std::nullopt;
    const double shock = rules.shocks.mass_lapse;
    return MassLapseTreaty{ratio(mass_lapse.layer(shock), shock, 0),
                           rating ? solvency::default_probability(rules.counterparty, *rating) : 0};
  }

  void open_year(auto& own, auto& company) const {
    own.assumed_lapse_rate = company.book.mean_lapse_rate(company.year - 1);
  }

  /// A lapse cover pays last year-end's charge, in the proportion of the layer reached to the standard shock,
  /// and at most the layer's share of cash values. A valuation has the premiums among its running costs, and
  /// foresees no recovery.
  template <class Number>
  void settle(State<Number>& own, auto& company) const {
    if (company.costs.policies_at_valuation) return;
    const solvency::Shocks& shocks = company.plan->settings.solvency.rules.shocks;
    const Number& cash_values = company.last.reserves;
    const Number actual = ratio(company.book.totals.lapsed, company.last.policies, 0.0);
    const Number rise = ratio(actual, own.assumed_lapse_rate, 1.0) - 1.0;
    const auto recovery = [&](const Cover& cover, const Number& severity, const Number& charge,
                              double shock) {
      return cover.layer(severity) * min(charge / shock, cash_values);
    };
    const auto& charges = company.last_valuation.lapse_charges;
    company.ledger.post(
        premiums,
        (mass_lapse.premium + lapse_up.premium + lapse_down.premium + stop_loss.premium) * cash_values);
    company.ledger.post(recoveries, recovery(mass_lapse, actual, charges.mass, shocks.mass_lapse) +
                                        recovery(lapse_up, rise, charges.up, shocks.lapse_up) +
                                        recovery(lapse_down, -rise, charges.down, shocks.lapse_down));
    company.ledger.post(recoveries,
                        cash_values * stop_loss.layer(ratio(-company.ledger.profit, cash_values, 0.0)));
  }

 private:
  static Cover read_cover(Section& keys, const Key& key, double highest) {
    Cover cover;
    keys.optional_section(key, [&](Section& terms) {
      cover = {terms.number({"attachment", "The attachment point, at which the cover starts to pay."},
                            Range::rate(0, highest)),
               terms.number({"detachment", "The detachment point, beyond which the cover pays no more."},
                            Range::rate(0, highest)),
               terms.number(
                   {"premium", "The yearly reinsurance premium, as a share of last year-end's cash values."},
                   Range::rate(0, 0.1))};
      if (terms.sound() && cover.detachment <= cover.attachment)
        terms.problem("detachment", "is not above the attachment; raise it");
    });
    return cover;
  }
};

}  // namespace backbook::company
