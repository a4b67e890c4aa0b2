// The year step. docs/model.md numbers the steps as they are numbered here.
#include "participating/year/insurer.hpp"

#include "participating/input/history.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

void Insurer::advance(const MarketYear& market, const LapseDraws& draws, const Lane* fixed_participation) {
  ++year;
  book.surrender(year, curves_.base, draws, accounts);   // 1
  move_market(market);                                   // 2
  credit(fixed_participation);                           // 3
  book.pay_claims_and_collect_premiums(year, accounts);  // 4
  book.look_ahead(year, curves_.base);
  set_new_guarantee();  // 5
  if (plan_->sells_policies()) book.sell(year, curves_.base, draws, accounts);
  book.close(accounts);
  settle_cash();  // 6
  if (plan_->market.risk_neutral) {
    pay_shareholders_their_profit();
  } else {
    measure_fire_sales();
    value_book();
    pay_dividend();  // 7
  }
  rebalance();  // 8
  close();
}

Insurer::Insurer(const Plan& plan)
    : book(plan),
      portfolio(plan),
      plan_(&plan),
      shares_curves_(plan.settings.valuation.extrapolation.rule == Extrapolation::Rule::none ||
                     plan.longest_bond <= plan.settings.valuation.extrapolation.last_liquid_point),
      curves_(plan.curve_length),
      bond_curves_(shares_curves_ ? 0 : plan.longest_bond) {}

void Insurer::open(const MarketYear& market, const Stress& stress, bool with_cohort_accounts) {
  const Settings& settings = plan_->settings;
  year = 0;
  accounts = {};
  const int window = std::max(settings.crediting.guarantee.window,
                              settings.valuation.interest_reserve ? InterestReserve::window : 0);
  past_yields_.assign(plan_->history.yield_10y.end() - window, plan_->history.yield_10y.end());
  if (const auto& reserve = settings.valuation.interest_reserve) {
    accounts.reference_rate = reserve->opening_reference ? Lane(*reserve->opening_reference)
                                                         : mean_past_yield(InterestReserve::window);
  }
  move_curves(market);
  portfolio.open(market, bond_curves(), stress);
  book.open(stress, with_cohort_accounts, accounts);
  book.watch_market(market, curves_.base, true);
  book.look_ahead(0, curves_.base);
  book.close(accounts);
  last_.premiums = accounts.premiums;
  last_.gains_to_share = 0.0;
  retained_equity_ =
      portfolio.total(&ClassAccounts::book) - accounts.liabilities_book - accounts.capitalisation_reserve;

  if (stress.lapse == Stress::Lapse::instant_mass) {
    const Lane paid = book.mass_lapse();
    book.close(accounts);
    const Lane assets = portfolio.total(&ClassAccounts::market);
    portfolio.plan_proportional_sale(max(1.0 - paid / assets, 0.0));
    portfolio.trade(year);
    accounts.loan = max(paid - assets, 0.0);
    share_realised_gains();
  }
  if (!plan_->market.risk_neutral) {
    value_book();
    capital_ = capital(portfolio.exposure());
  }
  close();
}

void Insurer::move_curves(const MarketYear& market) {
  static const Extrapolation none;
  const Settings& settings = plan_->settings;
  accounts.rate_10y = market.spot[10];
  if (plan_->market.risk_neutral) {
    none.apply(market.spot, curves_.base);
    return;
  }
  curves_.update(settings.solvency.rules, settings.valuation.extrapolation, market.spot);
  if (!shares_curves_) bond_curves_.update_for_bonds(settings.solvency.rules, curves_, market.spot);
}

void Insurer::move_market(const MarketYear& market) {
  move_curves(market);
  past_yields_.push_back(accounts.rate_10y);
  if (plan_->settings.valuation.interest_reserve) follow_reference_rate();
  book.watch_market(market, curves_.base, false);
  portfolio.move_market(year, market, bond_curves());
  accounts.investment_income = portfolio.total(&ClassAccounts::income);
  accounts.redemptions = portfolio.total_of_bonds(&ClassAccounts::redemptions);
  accounts.impairments = portfolio.total(&ClassAccounts::impairments);
  accounts.write_ups = portfolio.total(&ClassAccounts::write_ups);
  accounts.return_on_assets = ratio(accounts.investment_income - accounts.impairments, last_.assets_book);
}

Lane Insurer::mean_past_yield(int years) const {
  Lane sum = 0.0;
  for (auto yield = past_yields_.end() - years; yield != past_yields_.end(); ++yield) sum += *yield;
  return sum / static_cast<double>(years);
}

/// Under the corridor method the reference rate makes the smaller of two moves, and none if they disagree.
void Insurer::follow_reference_rate() {
  const Lane to_mean = mean_past_yield(InterestReserve::window) - accounts.reference_rate;
  const Lane limit = InterestReserve::corridor_share * (accounts.rate_10y - accounts.reference_rate);
  accounts.reference_rate += plan_->settings.valuation.interest_reserve->corridor
                                 ? clamp(to_mean, min(limit, 0.0), max(limit, 0.0))
                                 : to_mean;
}

void Insurer::credit(const Lane* fixed_participation) {
  const CreditingSettings& rules = plan_->settings.crediting;
  Lane shared = accounts.investment_income - accounts.impairments;
  if (rules.include_write_ups) shared += accounts.write_ups;
  if (rules.include_realised_gains) shared += last_.gains_to_share;
  const Lane yield = ratio(shared, last_.liabilities_book, 0.0);
  accounts.participation_rate = rules.participation * yield;
  for (std::size_t s = 0; s < book.segments.size(); ++s) {
    book.segments[s].participation =
        fixed_participation != nullptr ? fixed_participation[s] : plan_->segments[s].participation * yield;
  }
  book.credit(year, accounts);
}

void Insurer::set_new_guarantee() {
  const GuaranteeRule& rule = plan_->settings.crediting.guarantee;
  const double anchor = years_ago(plan_->history.guarantee, 0);
  const Lane steps =
      floor((rule.share_of_average * mean_past_yield(rule.window) - anchor) / rule.step + 1e-9);
  accounts.new_guarantee = max(anchor + rule.step * steps, rule.minimum);
}

Lane Insurer::book_equity_before_trades() const {
  return portfolio.total(&ClassAccounts::book) + cash_ - accounts.liabilities_book;
}

void Insurer::settle_cash() {
  accounts.free_cash_flow = accounts.premiums + accounts.investment_income + accounts.redemptions -
                            accounts.maturities - accounts.surrenders - accounts.death_benefits -
                            accounts.expenses;
  accounts.loan_interest = accounts.loan * last_.short_rate;
  cash_ = accounts.free_cash_flow - accounts.loan - accounts.loan_interest;
  accounts.book_profit = book_equity_before_trades() - last_.book_equity;
  if (plan_->settings.reinsurance) settle_reinsurance();
}

/// A lapse cover pays last year-end's charge, in the proportion of the layer reached to the standard shock,
/// and at most the layer's share of cash values.
void Insurer::settle_reinsurance() {
  const Reinsurance& covers = *plan_->settings.reinsurance;
  const solvency::Shocks& shocks = plan_->settings.solvency.rules.shocks;
  const Lane actual = select(accounts.lapse_rate >= 0.0, accounts.lapse_rate, 0.0);
  const Lane rise = ratio(actual, book.assumed_lapse_rate, 1.0) - 1.0;
  accounts.reinsurance_premiums = (covers.mass_lapse.premium + covers.lapse_up.premium +
                                   covers.lapse_down.premium + covers.stop_loss.premium) *
                                  last_.cash_values;
  const auto recovery = [this](const Cover& cover, const Lane& severity, const Lane& charge, double shock) {
    return cover.layer(severity) * min(charge / shock, last_.cash_values);
  };
  Lane recoveries = recovery(covers.mass_lapse, actual, liabilities_.mass_lapse, shocks.mass_lapse) +
                    recovery(covers.lapse_up, rise, liabilities_.lapse_up, shocks.lapse_up) +
                    recovery(covers.lapse_down, -rise, liabilities_.lapse_down, shocks.lapse_down);
  const Lane book_loss = accounts.reinsurance_premiums - recoveries - accounts.book_profit;
  recoveries += last_.cash_values * covers.stop_loss.layer(ratio(book_loss, last_.cash_values, 0.0));
  accounts.reinsurance_recoveries = recoveries;
  for (Lane* figure : {&accounts.free_cash_flow, &accounts.book_profit, &cash_})
    *figure += recoveries - accounts.reinsurance_premiums;
}

/// To raise N the sector must sell S, where S (1 - impact S) = N. No sale raises more than 1 / (4 impact).
std::pair<Lane, Lane> Insurer::fire_sale(const Lane& shortfall) const {
  const FireSales& sector = plan_->settings.fire_sales;
  const double impact = sector.price_impact_per_billion / 1e9;
  if (impact == 0) return {0.0, 0.0};
  const Lane share_of_most =
      min(4 * impact * sector.sector_reserves / plan_->opening.liabilities_market * shortfall, 1.0);
  const Lane fall = 0.5 * share_of_most / (1.0 + sqrt(1.0 - share_of_most));  // impact S
  return {fall * fall / impact, fall};
}

void Insurer::measure_fire_sales() {
  const FireSales& sector = plan_->settings.fire_sales;
  const Lane shortfall = max(-accounts.free_cash_flow, 0.0);
  const auto [cost, price_impact] = fire_sale(shortfall);
  accounts.liquidity_need += shortfall / plan_->opening.assets_market;
  accounts.fire_sale_cost += cost / power(Lane(1 + plan_->market.opening[year]), year);
  accounts.price_impact = price_impact;
  if (!sector.feedback) return;
  accounts.fire_sale_loss = cost * (plan_->opening.liabilities_market / sector.sector_reserves);
  accounts.book_profit -= accounts.fire_sale_loss;
  cash_ -= accounts.fire_sale_loss;
}

/// In a valuation, shareholders take or bring what leaves book equity at its target, and at the end all that
/// is left. The target shrinks with the book, or the last few policies would be credited the income on all of
/// it.
void Insurer::pay_shareholders_their_profit() {
  const Lane market = portfolio.total(&ClassAccounts::market),
             book_value = portfolio.total(&ClassAccounts::book);
  Lane equity = retained_equity_ + accounts.capitalisation_reserve;
  if (plan_->settings.valuation.equity_runs_off)
    equity *= min(accounts.cash_values / plan_->opening.cash_values, 1.0);
  // A sale releases book value at the portfolio's ratio of market to book value; a purchase adds it at par.
  const Lane to_buy = accounts.liabilities_book + equity - book_value;
  const Lane kept =
      year == plan_->years
          ? Lane(0.0)
          : max(market + select(to_buy < 0.0, ratio(market, book_value, 1.0), 1.0) * to_buy, 0.0);
  accounts.dividends = market + cash_ - kept;
  portfolio.plan_trades(kept);
}

void Insurer::rebalance() {
  accounts.loan = max(accounts.dividends - cash_ - portfolio.total(&ClassAccounts::market), 0.0);
  portfolio.trade(year);
  share_realised_gains();
}

void Insurer::share_realised_gains() {
  last_.gains_to_share = accounts.realised_gains = portfolio.total(&ClassAccounts::realised_gains);
  if (!plan_->settings.crediting.capitalisation_reserve) return;
  const Lane absorbed =
      max(portfolio.total_of_bonds(&ClassAccounts::realised_gains), -accounts.capitalisation_reserve);
  accounts.capitalisation_reserve += absorbed;
  last_.gains_to_share -= absorbed;
}

void Insurer::close() {
  accounts.assets_market = portfolio.total(&ClassAccounts::market) - accounts.loan;
  accounts.assets_book = portfolio.total(&ClassAccounts::book) - accounts.loan;
  const Lane book_equity = accounts.assets_book - accounts.liabilities_book;
  accounts.equity_ratio_book = max(ratio(book_equity, accounts.assets_book, -1.0), -1.0);
  const double rounding = 1e-9 * plan_->opening.assets_market;
  accounts.paid_from_negative_equity = select((accounts.dividends > rounding) & (book_equity < -rounding),
                                              1.0, accounts.paid_from_negative_equity);
  accounts.lapse_benchmark = book.segments[0].benchmark;
  if (!plan_->market.risk_neutral) close_solvency();
  last_ = {curves_.base.spot[1], accounts.premiums, accounts.cash_values, accounts.liabilities_book,
           accounts.assets_book, book_equity,       last_.gains_to_share};
}

LapseRandomness::LapseRandomness(const Plan& plan, const Sampling& sampling)
    : normals_(sampling, Stream::lapse_shock), exponentials_(sampling, Stream::lapse_contagion) {
  if (plan.draws.normal) draws_.normal = 0.0;
  draws_.exponentials.resize(plan.draws.exponentials);
}

void LapseRandomness::start(std::uint64_t first_path) {
  if (draws_.normal) normals_.start(first_path);
  if (!draws_.exponentials.empty()) exponentials_.start(first_path);
}

const LapseDraws& LapseRandomness::advance() {
  if (draws_.normal) draws_.normal = normals_.normal();
  for (Lane& draw : draws_.exponentials) draw = exponentials_.exponential();
  return draws_;
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
