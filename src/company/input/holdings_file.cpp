// The user's list of holdings. Amounts are totals for the row, not per unit of face.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

#include "company/input/class_column.hpp"
#include "company/input/currency_column.hpp"
#include "company/input/holdings.hpp"
#include "company/input/maturity.hpp"
#include "company/input/rating.hpp"
#include "market/market_plan.hpp"

namespace backbook::company {
namespace {

/// The rows of one stock or property index.
struct PoolRows {
  std::vector<std::array<double, 3>> values;  ///< Market, book and cost.
  std::optional<double> was_below;
  std::vector<OpeningPool::Named> named;  ///< With amounts in place of shares.
};

OpeningPool pool_of(PoolRows rows) {
  OpeningPool pool{.was_below = rows.was_below, .named = std::move(rows.named)};
  std::sort(rows.values.begin(), rows.values.end());
  for (const auto& [market, book, cost] : rows.values) {
    pool.market += market;
    pool.book += book;
    pool.cost += cost;
  }
  for (OpeningPool::Named& holding : pool.named) holding.share = ratio(holding.share, pool.market, 0);
  std::sort(pool.named.begin(), pool.named.end(), [](const auto& a, const auto& b) {
    return std::tie(a.issuer, a.share) < std::tie(b.issuer, b.share);
  });
  return pool;
}

class HoldingsReader {
 public:
  /// `as_priced` has the market of the market values.
  HoldingsReader(const Settings& settings, OpeningPricer& pricer, OpeningPricer& as_priced)

      : table(*settings.assets.file, {"class", "book_value"}),
        pools(settings.assets.pools.size()),
        assets_(settings.assets),
        pricer_(pricer),
        as_priced_(as_priced),
        is_node_(settings.opening_state),
        was_below_(is_node_ ? table.find("was_below") : std::nullopt),
        rates_banks_(settings.solvency.counterparty),
        currencies_(table, settings) {
    if (settings.solvency.concentration || rates_banks_) issuer_ = table.find("issuer");
    table.may_have({"issuer"});
    const std::vector<std::string> unused = table.unused_columns();
    for (Column place = 0; place < table.header().size(); ++place) {
      if (std::ranges::count(unused, table.header()[place]) > 0) unread_.push_back(place);
    }
    const auto if_amount = [&](std::optional<Column> column) {
      return column && table.is_in_percent(*column) ? std::nullopt : column;
    };
    table.adds_up({if_amount(book_), if_amount(market_), face_}, class_);
  }

  TableReader table;
  std::vector<OpeningLot> lots;
  std::vector<PoolRows> pools;
  /// The first lot whose fair price the market's level cannot explain.
  std::optional<OpeningLot> priced_out_of_reach;

  void read_row() {
    const ClassColumn::Class kind = classes_.read();
    if (kind.pool) {
      currencies_.check(assets_.pools[*kind.pool]);
      read_pool_row(pools[*kind.pool]);
    } else if (kind.bonds && assets_.bonds[*kind.bonds].is_cash()) {
      currencies_.check(assets_.bonds[*kind.bonds]);
      read_cash_row(*kind.bonds);
    } else if (kind.bonds) {
      currencies_.check(assets_.bonds[*kind.bonds]);
      read_bond_row(*kind.bonds);
    }
  }

  [[nodiscard]] bool names_issuers() const { return issuer_.has_value(); }

  /// An overdraft lowers the other accounts in proportion.
  void net_overdrafts() {
    if (overdrafts_.empty()) return;
    const auto sum = [](std::vector<double> values) {
      std::sort(values.begin(), values.end());
      return std::accumulate(values.begin(), values.end(), 0.0);
    };
    std::vector<double> credits;
    for (const OpeningLot& lot : lots) {
      if (assets_.bonds[lot.bond_class].is_cash()) credits.push_back(lot.face);
    }
    const double in_credit = sum(credits), net = in_credit + sum(overdrafts_);
    if (net < 0) {
      throw InputError(
          first_overdraft_, "book_value",
          "the cash accounts are overdrawn in total, and the model holds no debt among its assets; "
          "deduct the overdraft from another holding");
    }
    for (OpeningLot& lot : lots) {
      if (assets_.bonds[lot.bond_class].is_cash()) lot.face = net * (lot.face / in_credit);
    }
  }

 private:
  static constexpr Range amounts = Range::amount(0, 1e15);

  /// A bond is held with a fixed coupon. A column that nothing reads may say otherwise too.
  void check_coupon_is_fixed() {
    if (coupon_type_ && !table.text(*coupon_type_).empty() &&
        !is_among(name_key(table.text(*coupon_type_)),
                  "fixed fix fixe fest fisso fijo vast fixedrate zero zerocoupon")) {
      table.doubt(*coupon_type_, "type",
                  fmt::format("is {}, but every bond is held with a fixed coupon; correct it",
                              in_quotes(table.text(*coupon_type_))));
    }
    for (const Column column : unread_) {
      if (is_among(name_key(table.text(column)),
                   "floating floatingrate floatingratenote float floater frn variablerate "
                   "variabelverzinslich tauxvariable"))
        table.problem_once(
            column, "floating",
            "says that this is a floating-rate note, but every bond is held with a fixed coupon; correct it" +
                table.or_set("ignore", "this column's name if it is to be held so"));
    }
  }

  /// A price is clean unless its heading says otherwise. An amount may be either.
  double accrued_interest() {
    const double accrued = table.optional_number(accrued_, amounts).value_or(0);
    if (accrued == 0) return 0;
    const std::string heading = name_key(table.heading(*market_));
    if (heading.find("dirty") != std::string::npos) return 0;
    if (!table.is_in_percent(*market_) && heading.find("clean") == std::string::npos) {
      table.doubt(*accrued_, "accrued",
                  "is added to the market value, which may include it already; if it does, list this column "
                  "under `ignore`");
    }
    return accrued;
  }

  double required(std::optional<Column> column, std::string_view name, const Range& range) {
    if (column) return table.number(*column, range);
    table.problem_once(class_,
                       fmt::format("this holding needs the column {}; {}", name, table.how_to_add(name)));
    return range.high;
  }

  void read_cash_row(std::size_t cash_class) {
    const Range balances = Range::amount(-amounts.high, amounts.high);
    const double balance = table.number(book_, balances);
    if (table.optional_number(market_, balances).value_or(balance) != balance)
      table.problem(*market_, "differs from the book value, though this is cash; make them equal");
    if (balance < 0) {
      if (overdrafts_.empty()) first_overdraft_ = table.position();
      overdrafts_.push_back(balance);
      return table.note_once(book_, "overdraft", "this overdraft is deducted from the other cash accounts");
    }
    OpeningLot& lot = lots.emplace_back(cash_lot(cash_class, balance, pricer_));
    lot.line = table.position().line;
    lot.issuer = issuer();
    if (rates_banks_ || !lot.issuer.empty())
      lot.rating = read_rating(table, rating_, rates_banks_ && balance > 0, class_);
  }

  /// A bond's column in percent is a price, of its face.
  std::optional<double> amount_given(std::optional<Column> column, const Range& range, double face) {
    if (!column || !table.is_in_percent(*column) || face == 0) return table.optional_number(column, range);
    const std::optional<double> price = table.optional_number(column, Range::rate(0, 5));
    return price ? std::optional(face * *price) : std::nullopt;
  }

  void doubt_values(double book, double market, double most_apart) {
    if (is_node_ || book == 0 || market == 0 || (market < most_apart * book && book < most_apart * market))
      return;
    table.doubt(
        *market_, "apart",
        fmt::format("is {:.3g} times the book value; give both as amounts for the whole row, in one unit",
                    market / book));
  }

  void read_pool_row(PoolRows& pool) {
    const double book = table.number(book_, amounts), market = required(market_, "market_value", amounts);
    if (market_) doubt_values(book, market, 50);
    pool.values.push_back({market, book, cost_given(book, 0).value_or(book)});
    if (!issuer().empty())
      pool.named.push_back(
          {issuer(), read_rating(table, rating_, false, class_).value_or(solvency::Rating::unrated), market});
    pool.was_below = std::max(pool.was_below, was_below_given());
  }

  [[nodiscard]] std::string issuer() const { return issuer_ ? std::string(table.text(*issuer_)) : ""; }

  std::optional<double> was_below_given() { return table.optional_number(was_below_, Range::count(0, 1)); }

  std::optional<double> cost_given(double book, double face) {
    const std::optional<double> cost = amount_given(cost_, amounts, face);
    if (cost && *cost < book)
      table.problem(*cost_,
                    "is below the book value, which cannot exceed cost; correct one, or leave cost empty");
    return cost;
  }

  int maturity_given() {
    const Range years = Range::years(0, most_years);
    if (maturity_ && is_perpetual(table, *maturity_)) {
      table.note_once(*maturity_, "perpetual",
                      fmt::format("this perpetual bond is held as one of {} years", perpetual_term));
      return perpetual_term;
    }
    return maturity_ ? read_maturity(table, *maturity_, assets_, years)
                     : static_cast<int>(required(maturity_, "maturity", years));
  }

  /// Few bonds are longer than 50 years, and many are longer than 50 months.
  void doubt_maturity(int years) {
    if (years > 50 && table.number_as_written(*maturity_).value_or(most_years + 1) <= most_years)
      table.doubt_unit(*maturity_, fmt::format("{} years are unusually long", years), CellUnit::months);
  }

  /// A bond is charged by its class's rating, so its own must not say otherwise.
  void check_rating(const BondClassSettings& bonds) {
    if (bonds.rating == solvency::Rating::exempt || bonds.kind == solvency::BondKind::mortgage) return;
    if (read_rating(table, rating_, false, class_).value_or(bonds.rating) != bonds.rating)
      table.problem(*rating_,
                    fmt::format("differs from the {} of its class, which sets its charges; move the bond to "
                                "a class of its own rating, or leave this empty",
                                solvency::rating_names()[static_cast<std::size_t>(bonds.rating)]));
  }

  [[nodiscard]] std::string if_a_price(Column column) const {
    const bool is_near_par = table.number_as_written(column) > 1 && table.number_as_written(column) < 250;
    return is_near_par ? table.or_set(column, "units", "percent if it is a price") : "";
  }

  void read_bond_row(std::size_t bond_class) {
    const std::size_t problems = table.problem_count();
    if (face_ && table.number_as_written(*face_) == 0 && table.number_as_written(book_) == 0)
      return;  // It has been sold.
    OpeningLot lot{bond_class, maturity_given(), required(face_, "face", amounts.without_low()),
                   required(coupon_, "coupon", is_node_ ? Range::rate(-1, 1) : Range::rate(-0.05, 0.25))};
    const double book =
        table.text(book_).empty() ? table.number(book_, amounts) : *amount_given(book_, amounts, lot.face);
    const std::optional<double> cost = cost_given(book, lot.face);
    std::optional<double> market = amount_given(market_, amounts.without_low(), lot.face);
    if (market) *market += accrued_interest();
    check_coupon_is_fixed();
    if (table.problem_count() > problems) return;
    if (!is_node_ && lot.coupon > 0.12)
      table.doubt_unit(*coupon_, fmt::format("a coupon of {:.4g}% is unusually high", 100 * lot.coupon),
                       CellUnit::percent);
    if (!is_node_) doubt_maturity(lot.maturity);
    lot.line = table.position().line;
    lot.issuer = issuer();
    check_rating(assets_.bonds[bond_class]);
    lot.book = book / lot.face;
    lot.cost = cost ? *cost / lot.face : std::max(1.0, lot.book);
    if (!is_node_ && (lot.book > 5 || lot.book < 0.01)) {
      table.problem(book_, fmt::format("is {:.3g} times the face; give both as amounts for the whole row{}",
                                       lot.book, if_a_price(book_)));
    }
    if (market) {
      const std::optional<double> own_spread = as_priced_.own_spread_for(lot, *market / lot.face);
      if (!own_spread && as_priced_.is_far_above_any_market(lot) && *market < 2 * lot.face) {
        priced_out_of_reach = priced_out_of_reach.value_or(lot);
      } else if (!own_spread) {
        table.problem(*market_, fmt::format("is {:.3g} times the face, which no sensible spread explains; "
                                            "check coupon and maturity, and give the "
                                            "amount for the whole row{}",
                                            *market / lot.face, if_a_price(*market_)));
      }
      doubt_values(book, *market, 4);
      lot.own_spread = own_spread.value_or(0);
      lot.has_market_value = true;
    }
    lot.was_below = was_below_given().value_or(
        pricer_.quote(lot).price < assets_.impairment.threshold * lot.book ? 1 : 0);
    lots.push_back(lot);
  }

  const AssetSettings& assets_;
  OpeningPricer &pricer_, &as_priced_;
  bool is_node_;  ///< Its figures are whatever its path made them.
  Column class_ = table.column("class"), book_ = table.column("book_value");
  std::optional<Column> face_ = table.find("face"), coupon_ = table.find("coupon"),
                        maturity_ = table.find("maturity"), cost_ = table.find("cost"),
                        market_ = table.find("market_value"), rating_ = table.find("rating"),
                        accrued_ = table.find("accrued_interest"), coupon_type_ = table.find("coupon_type"),
                        was_below_, issuer_;
  bool rates_banks_;
  ClassColumn classes_{table, assets_, class_, rating_};
  CurrencyColumn currencies_;
  std::vector<Column> unread_;
  std::vector<double> overdrafts_;
  Position first_overdraft_;
};

OpeningPricer pricer_of_market_values(const Settings& settings) {
  const PricedOn& then = *settings.assets.priced_on;
  MarketSettings market = settings.market;
  if (then.opening_curve || then.rates) {
    market.opening_curve = then.opening_curve;
    market.rates = then.rates;
  }
  for (const auto& [place, level] : then.spreads) market.spreads[place].opening = level;
  return {settings.assets, market, open_market(market).spot};
}

}  // namespace

Holdings read_holdings(const Settings& settings, OpeningPricer& pricer, Configuration& configuration) {
  OpeningPricer as_priced = settings.assets.priced_on ? pricer_of_market_values(settings) : pricer;
  HoldingsReader reader(settings, pricer, as_priced);
  for (std::size_t rows = 1; reader.table.next(); ++rows) {
    if (rows > most_holdings) {
      throw InputError(
          reader.table.position(), "",
          fmt::format("the file is past the limit of {} holdings; merge its rows", most_holdings));
    }
    reader.read_row();
  }
  reader.table.finish();
  if (reader.priced_out_of_reach)
    throw blame_the_market(settings, *reader.priced_out_of_reach, as_priced, configuration);
  reader.net_overdrafts();
  note_unused_columns(*settings.assets.file, reader.table.unused_columns(), configuration.notes);

  // Sorting makes the results independent of the order of the rows, to the last bit.
  Holdings holdings{std::move(reader.lots)};
  const auto terms = [](const OpeningLot& lot) {
    return std::tie(lot.bond_class, lot.maturity, lot.own_spread, lot.coupon, lot.face, lot.book, lot.cost,
                    lot.issuer);
  };
  std::sort(holdings.lots.begin(), holdings.lots.end(),
            [&](const OpeningLot& a, const OpeningLot& b) { return terms(a) < terms(b); });
  for (PoolRows& rows : reader.pools) holdings.pools.push_back(pool_of(std::move(rows)));
  if (!settings.opening_state) doubt_z_spreads(settings, holdings, as_priced, configuration);
  if (settings.solvency.concentration && !reader.names_issuers())
    configuration.notes.emplace_back(
        "assets.file has no column `issuer`, so all holdings count as diversified; `solvency.concentration: "
        "false` says that they are");
  return holdings;
}

}  // namespace backbook::company
