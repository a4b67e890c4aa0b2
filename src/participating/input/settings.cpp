// The top level of the configuration, and its smaller sections.
#include "participating/input/settings.hpp"

#include <fmt/format.h>

#include "participating/input/history.hpp"

namespace backbook::participating {
namespace {

void read_book_reserves(Section& keys, ValuationSettings& valuation) {
  valuation.book_net_of_penalties = keys.flag(
      {"book_net_of_penalties", "Deduct expected surrender penalties from book liabilities.", "false"});
  keys.optional_section(
      {"interest_reserve", "Hold Germany's Zinszusatzreserve on the book balance sheet."},
      [&](Section& reserve) {
        valuation.interest_reserve = InterestReserve{
            reserve.choice(
                {"method", "The reference rate is the ten-year mean, or follows it within a corridor.",
                 "mean"},
                {"mean", "corridor"}) == 1,
            reserve.optional_number(
                {"opening_reference", "The reference rate in year 0. If absent, the mean."},
                Range::rate(-0.05, 0.2))};
      });
}

ValuationSettings read_valuation(Section& keys) {
  ValuationSettings valuation;
  const Key margin{"risk_margin", "A share of the best estimate, or `cost_of_capital`.", "1.83%"};
  keys.branch(
      keys.peek(margin.name) != nullptr && keys.peek(margin.name)->text.starts_with('c'),
      [&](Section&) {
        keys.choice({margin.name, margin.help}, {"cost_of_capital"});
      },
      [&](Section&) { valuation.risk_margin = keys.number(margin, Range::rate(0, 0.5)); });
  valuation.forecast = keys.choice<Forecast>(
      {"forecast", "How the best estimate forecasts the participation rate from its last ten values.",
       "log_trend"},
      {"log_trend", "average", "guarantee"});
  valuation.portfolio_lapse =
      keys.choice({"lapse_assumption", "Which last lapse rate is assumed to persist.", "cohort"},
                  {"cohort", "portfolio"}) == 1;
  valuation.future_premiums =
      keys.flag({"future_premiums", "Bring future premiums into the best estimate.", "false"});
  valuation.extrapolation = read_extrapolation(keys);
  read_book_reserves(keys, valuation);
  valuation.equity_runs_off = keys.choice({"book_equity",
                                           "Under `backbook value`, book equity is paid out as the book runs "
                                           "off, or stays level until its end.",
                                           "runs_off"},
                                          {"runs_off", "level"}) == 0;
  keys.section({"risk_neutral", "The short rate under `backbook value`. The defaults are illustrative."},
               [&](Section& rates) {
                 valuation.risk_neutral_speed =
                     rates.number({"speed", "The speed of mean reversion, per year.", "0.05"},
                                  Range::number(0, 100).without_low());
                 valuation.risk_neutral_volatility =
                     rates.number({"volatility", "The yearly volatility.", "0.7%"}, Range::rate(0, 0.05));
                 valuation.confidence = rates.number(
                     {"confidence", "The chance that sound paths pass all martingale tests.", "99.9%"},
                     Range::rate(0.5, 1).without_high());
               });
  return valuation;
}

SolvencySettings read_solvency(Section& keys, bool has_holdings) {
  SolvencySettings settings{solvency::read_rules(keys)};
  keys.branch(
      has_holdings, [&](Section&) { keys.unused("opening_ratio", "assets.file settles the opening assets"); },
      [&](Section&) {
        settings.opening_ratio =
            keys.number({"opening_ratio",
                         "Opening assets are scaled to this solvency ratio, unless assets.file lists them."},
                        Range::rate(0, 10));
      });
  settings.symmetric_adjustment =
      keys.number({"symmetric_adjustment", "Added to both equity shocks.", "0%"}, Range::rate(-0.3, 0.3));
  if (const double limit = settings.rules.shocks.symmetric_adjustment_limit;
      keys.sound() && std::abs(settings.symmetric_adjustment) > limit) {
    keys.problem("symmetric_adjustment",
                 fmt::format("is past what these rules allow; keep it within {:g}% of 0", 100 * limit));
  }
  settings.permanent_mass_lapse =
      keys.choice(
          {"mass_lapse", "The mass lapse is one exit, or a floor on every year's lapse rate.", "instant"},
          {"instant", "permanent"}) == 1;
  settings.operational =
      keys.flag({"operational", "Add operational risk to the projected SCR. `value` always does.", "false"});
  keys.optional_section({"minimum_capital", "Report the minimum capital requirement."}, [&](Section& mcr) {
    settings.minimum_capital_floor = mcr.number({"floor", "The absolute floor."}, Range::amount());
  });
  return settings;
}

Reinsurance read_reinsurance(Section& keys) {
  const auto read_cover = [&keys](const Key& key, double highest) {
    Cover cover;
    keys.optional_section(key, [&](Section& terms) {
      cover = {terms.number({"attachment", "Where the cover starts."}, Range::rate(0, highest)),
               terms.number({"detachment", "Where it ends."}, Range::rate(0, highest)),
               terms.number({"premium", "Per year, as a share of last year-end's cash values."},
                            Range::rate(0, 0.1))};
      if (terms.sound() && cover.detachment <= cover.attachment) {
        terms.problem("detachment", "is not above the attachment; raise it");
      }
    });
    return cover;
  };
  return {read_cover({"mass_lapse", "Cover for a layer of the year's lapse rate."}, 1),
          read_cover(
              {"lapse_up", "Cover for a layer of the relative rise of the lapse rate over that assumed."}, 5),
          read_cover({"lapse_down", "Cover for a layer of its relative fall."}, 1),
          read_cover(
              {"stop_loss", "Cover for a layer of the book loss, as a share of last year-end's cash values."},
              1)};
}

FireSales read_fire_sales(Section& keys) {
  FireSales sales{
      keys.number({"sector_reserves", "The liabilities of all insurers that sell alike.", "0"},
                  Range::amount()),
      keys.number({"price_impact_per_billion", "The fall in prices for each billion sold.", "0.01%"},
                  Range::share()),
      keys.optional_number(
          {"sector_equity", "The sector's opening equity. If absent, the insurer's, scaled up."},
          Range::amount().without_low()),
      keys.flag({"feedback", "The insurer bears its share of the cost in its own accounts.", "false"})};
  if (sales.feedback && sales.sector_reserves == 0 && keys.sound()) {
    keys.problem("feedback", "has no effect without a sector; give sector_reserves");
  }
  return sales;
}

OutputSettings read_own_output(Section& keys) {
  return {
      keys.flag({"cohorts", "Write cohorts.csv.", "false"}),
      keys.flag(
          {"further_metrics", "Add durations, liquidity ratios and the other further metrics.", "false"}),
      keys.integer({"surrendered_since",
                    "The further metric of this name follows the policies in force at this year-end.", "0"},
                   Range::whole_years(0, most_years))};
}

/// Rules that belong to a real-world projection are refused by name, not ignored.
void refuse_in_valuation(Section& root, const Settings& settings) {
  const auto refuse = [&root](bool used, std::string_view key, std::string_view why) {
    if (used)
      root.problem(key,
                   fmt::format("cannot apply in a risk-neutral valuation, {}; use --set {}=null", why, key));
  };
  const std::optional<Suspension>& suspension = settings.policies.suspension;
  refuse(settings.policies.demand, "policies.demand", "which sells no new policies");
  refuse(suspension && suspension->solvency_ratio_below, "policies.suspension.solvency_ratio_below",
         "which has no solvency ratio after year 0");
  refuse(settings.reinsurance.has_value(), "reinsurance", "which does not value treaties");
  refuse(settings.fire_sales.feedback, "fire_sales.feedback", "in which trades are at market prices");
  constexpr std::string_view arbitrage = "where a foreseen move would be an arbitrage";
  refuse(settings.market.rate_shift.size != 0, "market.rate_shift", arbitrage);
  refuse(settings.market.spread_shift.size != 0, "market.spread_shift", arbitrage);
  refuse(settings.market.index_shift.size != 0, "market.index_shift", arbitrage);
}

}  // namespace

Settings read_settings(Section& root, RunSettings& run) {
  Settings settings;
  settings.valuation_mode =
      root.choice(
          {"mode", "A real-world projection, or the risk-neutral valuation that `backbook value` runs.",
           "projection"},
          {"projection", "valuation"}) == 1;
  read_simulation(root, run,
                  [&](Section& keys) {
                    settings.years = keys.integer(
                        {"years", "The years to project. A valuation runs to the end of the book.", "10"},
                        Range::whole_years(1, most_years));
                  },
                  {.sampling = settings.valuation_mode ? "antithetic" : "random"});
  root.section({"market", "Interest rates, spreads and indices."},
               [&](Section& keys) { settings.market = read_market(keys); });
  read_history_key(root, settings);
  root.section({"assets", "What the insurer holds, and how it trades."},
               [&](Section& keys) { settings.assets = read_assets(keys, settings.market); });
  root.section({"policies", "The book and new business."},
               [&](Section& keys) { settings.policies = read_policies(keys); });
  root.optional_section({"mortality", "Deaths. Without this, there are none."},
                        [&](Section& keys) { settings.mortality = read_mortality(keys); });
  root.section({"crediting", "What policies earn."},
               [&](Section& keys) { settings.crediting = read_crediting(keys); });
  root.section({"lapse", "When policyholders surrender."},
               [&](Section& keys) { settings.lapse = lapse::read_behaviour(keys); });
  root.section({"valuation", "How liabilities are valued."},
               [&](Section& keys) { settings.valuation = read_valuation(keys); });
  root.section({"solvency", "The Solvency II standard formula."}, [&](Section& keys) {
    settings.solvency = read_solvency(keys, settings.assets.file.has_value());
  });
  root.section({"dividends", "What shareholders take."}, [&](Section& keys) {
    settings.target_ratio = keys.number(
        {"target_ratio", "A dividend leaves at least this solvency ratio.", "100%"}, Range::rate(0, 10));
    settings.limit_to_book_profit =
        keys.flag({"limit_to_book_profit", "It is also at most the year's book profit.", "true"});
    settings.limit_to_book_equity =
        keys.flag({"limit_to_book_equity", "It also leaves book equity at 0 or more.", "false"});
  });
  root.optional_section({"reinsurance", "Treaties against lapse risk and book losses."},
                        [&](Section& keys) { settings.reinsurance = read_reinsurance(keys); });
  root.section({"fire_sales", "The cost to the sector of raising cash together."},
               [&](Section& keys) { settings.fire_sales = read_fire_sales(keys); });
  read_output(root, run, [&](Section& keys) { settings.output = read_own_output(keys); });
  if (settings.valuation_mode) refuse_in_valuation(root, settings);
  return settings;
}

}  // namespace backbook::participating
