// The keys under `assets`.
#include <fmt/format.h>

#include <algorithm>

#include "company/input/allocation.hpp"

namespace backbook::company {
namespace {

std::string not_an_index(std::string_view name, const MarketSettings& market) {
  return not_under_market("indices", name, names_of(market.indices));
}

std::optional<Foreign> read_foreign(Section& keys, const MarketSettings& market) {
  const std::optional<std::string> name =
      keys.optional_text({"currency", "A currency under market.currencies, if it is not the company's own."});
  std::optional<Foreign> foreign;
  keys.branch(
      name.has_value(),
      [&](Section&) {
        foreign = {0, 1 - keys.number(
                              {"hedged",
                               "The share of the holding that is hedged against its foreign currency.", "0%"},
                              Range::share())};
      },
      [&](Section&) { keys.unused("hedged", "there is no currency"); });
  if (!name) return std::nullopt;
  const std::optional<std::size_t> place = place_of(market.currencies, *name);
  if (!place) {
    keys.problem("currency",
                 fmt::format("{} is not under market.currencies; {}", in_quotes(*name),
                             market.currencies.empty() ? "add it there, with its volatility"
                                                       : suggest(*name, names_of(market.currencies))));
  }
  foreign->factor = market.indices.size() + place.value_or(0);
  return foreign;
}

void read_foreign_indices(Section& keys, const MarketSettings& market, AssetSettings& assets) {
  assets.foreign_indices.resize(market.indices.size());
  keys.each({"currencies", "The indices that are quoted in a foreign currency."},
            [&](const std::string& name, Section& terms) {
              const std::optional<Foreign> foreign = read_foreign(terms, market);
              if (const std::optional<std::size_t> index = place_of(market.indices, name)) {
                assets.foreign_indices[*index] = foreign;
              } else {
                terms.problem("", not_an_index(name, market));
              }
            });
}

void read_credit_risk(Section& keys, BondClassSettings& bonds) {
  bonds.kind = keys.choice<solvency::BondKind>({"kind",
                                                "The kind of bond, which sets its spread charge. A retail "
                                                "home mortgage bears counterparty risk instead.",
                                                "ordinary"},
                                               solvency::bond_kind_names());
  const bool is_mortgage = bonds.kind == solvency::BondKind::mortgage;
  bonds.rating = keys.choice<solvency::Rating>(
      {"rating", "The credit rating, which sets the spread charge; B covers lower ratings too.",
       is_mortgage ? "unrated" : ""},
      solvency::rating_names());
  keys.branch(
      is_mortgage,
      [&](Section&) {
        bonds.loan_to_value = keys.number({"loan_to_value", "A mortgage's loan over the price of its home."},
                                          Range::rate(0, 2).without_low());
      },
      [&](Section&) { keys.unused("loan_to_value", "the kind is not `mortgage`"); });
  keys.branch(
      bonds.rating == solvency::Rating::unrated && bonds.kind == solvency::BondKind::ordinary,
      [&](Section&) {
        bonds.collateral =
            keys.optional_number(
                    {"collateral", "An unrated bond's risk-adjusted collateral, over its value."},
                    Range::rate(0, 10))
                .value_or(0);
      },
      [&](Section&) { keys.unused("collateral", "only an ordinary unrated bond gains by it"); });
}

void read_equity_kinds(Section& keys, const MarketSettings& market, AssetSettings& assets) {
  using solvency::EquityKind;
  assets.equity_kinds.resize(market.indices.size());
  keys.section(
      {"equity_kinds", "The indices that are of a kind of equity with a smaller shock."},
      [&](Section& kinds) {
        kinds.choices_by_name(
            "The kind of an equity index, which sets its shock. Infrastructure is aggregated with type 2.",
            solvency::equity_kind_names(), [&](const std::string& name, std::size_t kind) {
              const std::optional<std::size_t> index = place_of(market.indices, name);
              if (!index || assets.kind_of_index(*index) == PoolKind::property)
                return kinds.problem(
                    name, index ? "is property, not equity; leave it out" : not_an_index(name, market));
              assets.equity_kinds[*index] = static_cast<EquityKind>(kind);
              for (PoolSettings& pool : assets.pools) {
                if (pool.index == *index && solvency::is_infrastructure(assets.equity_kinds[*index]))
                  pool.kind = PoolKind::equity_type_2;
              }
            });
      });
}

BondClassSettings read_bond_class(Section& keys, const MarketSettings& market, bool has_file,
                                  bool has_allocation) {
  BondClassSettings bonds;
  keys.branch(
      has_allocation || !has_file,
      [&](Section&) {
        const Key weight{"weight",
                         "The class's share of its group's allocation. With assets.file, classes without one "
                         "share the rest as they do today."};
        bonds.weight = has_file ? keys.optional_number(weight, Range::share()).value_or(not_applicable)
                                : keys.number(weight, Range::share());
      },
      [&](Section&) { keys.unused("weight", "there is no assets.allocation"); });
  const Range terms = Range::whole_years(1, most_years);
  bonds.term = keys.integer({"term", "The term of the class's bonds when they are bought."}, terms);
  bonds.reinvestment_term = static_cast<int>(
      keys.optional_number({"reinvestment_term", "The term of bonds bought from now on, if it differs."},
                           terms)
          .value_or(bonds.term));
  read_credit_risk(keys, bonds);
  if (const auto name = keys.optional_text(
          {"spread", "The spread under `market.spreads` that the class is discounted with."})) {
    bonds.spread = place_of(market.spreads, *name);
    if (!bonds.spread) {
      keys.problem("spread",
                   in_quotes(*name) + ' ' + not_under_market("spreads", *name, names_of(market.spreads)));
    }
  }
  bonds.default_share =
      keys.optional_number({"default_share",
                            "The share of the class's spread that is lost to defaults on real-world paths. A "
                            "company states it for each class with a spread."},
                           Range::share())
          .value_or(0);
  if (keys.sound() && bonds.default_share > 0 && !bonds.spread)
    keys.problem("default_share",
                 "is a share of the class's spread, but it has none; name one under `spread`");
  bonds.repayment = keys.choice<Repayment>(
      {"repayment", "How the class's face is repaid: at maturity, in equal parts, or within level payments.",
       "bullet"},
      {"bullet", "linear", "annuity"});
  bonds.target_duration =
      keys.optional_number({"target_duration",
                            "New money is split between one-year bonds and those of the reinvestment term, "
                            "to bring the class's modified duration to this."},
                           Range::years(0, most_years));
  if (keys.sound() && bonds.target_duration && bonds.repayment != Repayment::bullet)
    keys.problem("target_duration",
                 "is for bonds that are repaid at maturity; remove it, or set repayment to bullet");
  if (keys.sound() && bonds.target_duration > bonds.reinvestment_term)
    keys.problem(
        "target_duration",
        fmt::format("cannot be reached with new bonds of {} years; lower it, or raise reinvestment_term",
                    bonds.reinvestment_term));
  bonds.foreign = read_foreign(keys, market);
  return bonds;
}

void read_pools(Section& keys, const Key& key, PoolKind kind, const MarketSettings& market,
                AssetSettings& assets) {
  for (const auto& [name, weight] : keys.named_numbers(key, Range::share())) {
    const std::optional<std::size_t> index = place_of(market.indices, name);
    const std::string dotted = fmt::format("{}.{}", key.name, name);
    if (!index) keys.problem(dotted, not_an_index(name, market));
    if (place_of(assets.pools, name)) keys.problem(dotted, "is listed under stocks too; keep one");
    assets.pools.push_back({name, kind, weight, index.value_or(0)});
  }
}

void read_equity_types(Section& keys, AssetSettings& assets) {
  for (const std::string& name :
       keys.texts({"equity_type_2", "The equity indices that are type 2 equity; the others are type 1."})) {
    const std::optional<std::size_t> place = place_of(assets.pools, name);
    if (place && assets.pools[*place].kind != PoolKind::property) {
      assets.pools[*place].kind = PoolKind::equity_type_2;
    } else {
      keys.problem("equity_type_2",
                   fmt::format("{} is not under assets.stocks; add it there", in_quotes(name)));
    }
  }
}

PricedOn read_priced_on(Section& keys, const MarketSettings& market) {
  PricedOn priced_on{read_opening_curve_key(keys), read_short_rate(keys)};
  if (priced_on.rates && priced_on.rates->fits_curve && !priced_on.opening_curve && keys.sound())
    keys.problem("rates", "is fitted to a curve, so give that as opening_curve");
  for (const auto& [name, level] :
       keys.named_numbers({"spreads", "The levels of the spreads on that market."}, Range::rate(-0.1, 0.3))) {
    if (const std::optional<std::size_t> place = place_of(market.spreads, name)) {
      priced_on.spreads.emplace_back(*place, std::max(level, 0.0));
    } else {
      keys.problem("spreads." + name, not_under_market("spreads", name, names_of(market.spreads)));
    }
  }
  return priced_on;
}

void read_holdings_source(Section& keys, const MarketSettings& market, AssetSettings& assets) {
  assets.file = keys.optional_table({"file", "The holdings. Without them, a study generates its own."});
  keys.optional_section({"priced_on",
                         "The market of the file's market values, where it differs from `market`. It is "
                         "filled in when a later file or an option changes that."},
                        [&](Section& terms) { assets.priced_on = read_priced_on(terms, market); });
  assets.valuation_date = keys.optional_date(
      {"valuation_date",
       "The date of year 0, as 2026-12-31, if tables give dates or a life table goes by year of birth."});
}

void read_asset_rules(Section& keys, AssetSettings& assets) {
  assets.amortised_cost =
      keys.choice({"accounting",
                   "Bonds are booked by the impairment rule, or earn the yield at which they were bought.",
                   "amortised_cost"},
                  {"lower_of_cost", "amortised_cost"}) == 1;
  assets.gains_in_profit = keys.flag({"gains_in_profit",
                                      "A gain on a sale counts in the next year's profit and tax, and is a "
                                      "liability until then. Only a study may say false.",
                                      "true"});
  keys.section({"impairment", "When book values are written down."}, [&](Section& rule) {
    Impairment& impairment = assets.impairment;
    impairment.threshold = rule.number(
        {"threshold",
         "An asset is written down when its market value falls below this share of its book value.", "90%"},
        Range::share());
    impairment.moderate =
        rule.choice({"method", "`moderate` waits for a second year-end below the threshold.", "full"},
                    {"full", "moderate"}) == 1;
    rule.branch(
        impairment.moderate,
        [&](Section&) {
          impairment.moderate_share = rule.number(
              {"share", "The share of book less market value that the method `moderate` writes down.", "75%"},
              Range::share());
        },
        [&](Section&) { rule.unused("share", "the method is `full`"); });
  });
  assets.sales_order =
      keys.choice<SalesOrder>({"sales_order", "Which bonds of a class are sold.", "proportional"},
                              {"proportional", "shortest_first", "smallest_loss_first"});
  assets.keeps_maturities =
      keys.choice(
          {"rebalancing",
           "Trades keep the weight of each class, or also the opening weights of its remaining terms.",
           "by_class"},
          {"by_class", "by_maturity"}) == 1;
  if (assets.keeps_maturities && assets.sales_order != SalesOrder::proportional)
    keys.problem("sales_order",
                 "cannot be combined with rebalancing by maturity, which settles what is sold; set it to "
                 "proportional");
  assets.corridor = keys.number(
      {"corridor", "How far a class's weight may drift from its target, in points.", "0%"}, Range::share());
}

}  // namespace

AssetSettings read_assets(Section& keys, const MarketSettings& market, const Section::Reader& more_of_class) {
  AssetSettings assets;
  read_holdings_source(keys, market, assets);
  for (const IndexProcess& index : market.indices) assets.income_yields.push_back(index.income_yield);
  const bool has_file = keys.peek("file") != nullptr;
  assets.allocation = keys.named_numbers(
      {"allocation",
       "Target shares of the groups under `bonds`, and of stocks, property and cash. With assets.file, "
       "the groups that have none share the rest as they do today."},
      Range::share());
  keys.each({"bonds", "Groups of bond classes."}, [&](const std::string& group, Section& classes) {
    if (group == "stocks" || group == "property" || group == "cash")
      classes.problem("", "this name is taken; choose another");
    classes.entries("A class of bonds.", [&](const std::string& name, Section& terms) {
      BondClassSettings& bonds =
          assets.bonds.emplace_back(read_bond_class(terms, market, has_file, !assets.allocation.empty()));
      bonds.group = group;
      bonds.name = name;
      more_of_class(terms);
    });
  });
  // Cash is a one-year deposit at the risk-free rate.
  assets.bonds.push_back({.group = "cash", .name = "cash", .weight = 1});
  read_pools(keys,
             {"stocks", "The indices held as equities, with their shares of the allocation to `stocks`."},
             PoolKind::equity_type_1, market, assets);
  read_pools(keys,
             {"property", "The indices held as property, with their shares of the allocation to `property`."},
             PoolKind::property, market, assets);
  read_equity_types(keys, assets);
  read_equity_kinds(keys, market, assets);
  read_foreign_indices(keys, market, assets);
  read_swap_keys(keys, assets);
  read_asset_rules(keys, assets);
  if (!keys.sound()) return assets;

  if (!assets.allocation.empty()) {
    check_allocation(keys, assets);
  } else if (!has_file) {
    keys.problem("allocation", "is missing; give each group's share, or list the holdings in assets.file");
  }
  return assets;
}

PoolKind AssetSettings::kind_of_index(std::size_t index) const {
  const auto pool =
      std::find_if(pools.begin(), pools.end(), [&](const PoolSettings& own) { return own.index == index; });
  if (pool != pools.end()) return pool->kind;
  return solvency::is_infrastructure(equity_kinds[index]) ? PoolKind::equity_type_2 : PoolKind::equity_type_1;
}

std::vector<std::size_t> bond_classes_called(const AssetSettings& assets, std::string_view name) {
  const std::string wanted = name_key(name);
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < assets.bonds.size(); ++i) {
    if (assets.bonds[i].full_name() == name) return {i};
    if (name_key(assets.bonds[i].name) == wanted || name_key(assets.bonds[i].full_name()) == wanted)
      found.push_back(i);
  }
  return found;
}

std::string ambiguous_class(const AssetSettings& assets, std::string_view name) {
  return fmt::format("{} fits several classes; write it like {}", in_quotes(name),
                     in_quotes(assets.bonds[bond_classes_called(assets, name).front()].full_name()));
}

}  // namespace backbook::company
