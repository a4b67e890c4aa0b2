// The user's list of holdings. Amounts are totals for the row, not per unit of face.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "company/input/holdings.hpp"

namespace backbook::company {
namespace {

class HoldingsReader {
 public:
  HoldingsReader(const AssetSettings& assets, const SolvencySettings& solvency, OpeningPricer& pricer,
                 bool with_memory)
      : table(*assets.file, {"class", "book_value"}),
        pool_rows(assets.pools.size()),
        pool_was_below(assets.pools.size()),
        named(assets.pools.size()),
        assets_(assets),
        pricer_(pricer),
        is_node_(with_memory),
        was_below_(with_memory ? table.find("was_below") : std::nullopt),
        rates_banks_(solvency.counterparty.has_value()) {
    if (solvency.concentration || solvency.counterparty) {
      issuer_ = solvency.concentration ? table.column("issuer") : table.find("issuer");
      rating_ = table.find("rating");
    }
  }

  TableReader table;
  std::vector<OpeningLot> lots;
  std::vector<std::vector<std::array<double, 3>>> pool_rows;  ///< By pool: market, book, cost.
  std::vector<std::optional<double>> pool_was_below;
  std::vector<std::vector<OpeningPool::Named>> named;  ///< By pool, with amounts in place of shares.

  void read_row() {
    const Class kind = class_of(std::string(table.text(class_)));
    if (kind.pool) {
      read_pool_row(*kind.pool);
    } else if (!kind.bonds) {
      table.problem(class_, kind.complaint);
    } else if (assets_.bonds[*kind.bonds].is_cash()) {
      lots.push_back(cash_lot(*kind.bonds, table.number(book_, amounts), pricer_));
      lots.back().line = table.position().line;
      lots.back().issuer = issuer();
      lots.back().rating = read_rating(table, rating_, rates_banks_ && lots.back().face > 0, class_);
      if (table.optional_number(market_, amounts).value_or(lots.back().face) != lots.back().face) {
        table.problem(*market_, "differs from the book value, though this is cash; make them equal");
      }
    } else {
      read_bond_row(*kind.bonds);
    }
  }

 private:
  static constexpr Range amounts = Range::amount(0, 1e15);

  struct Class {
    std::optional<std::size_t> bonds, pool;
    std::string complaint;
  };

  const Class& class_of(const std::string& name) {
    const auto [entry, fresh] = classes_.try_emplace(name);
    Class& found = entry->second;
    if (!fresh) return found;
    for (std::size_t i = 0; i < assets_.pools.size(); ++i) {
      if (name_key(assets_.pools[i].name) == name_key(name)) found.pool = i;
    }
    const std::vector<std::size_t> classes = bond_classes_called(assets_, name);
    if (classes.size() == 1 && found.pool) {
      found = {.complaint = "names both a class of bonds and an index; rename one"};
    } else if (classes.size() == 1) {
      found.bonds = classes[0];
    } else if (classes.size() > 1) {
      found.complaint = ambiguous_class(assets_, name);
    } else {
      std::vector<std::string> known = names_of(assets_.bonds);
      for (const PoolSettings& pool : assets_.pools) known.push_back(pool.name);
      found.complaint = fmt::format("{} is not under assets.bonds, stocks or property; {}", in_quotes(name),
                                    suggest(name, known));
    }
    return found;
  }

  double required(std::optional<Column> column, std::string_view name, const Range& range) {
    if (column) return table.number(*column, range);
    table.problem(class_, fmt::format("this holding needs the column {}; add it", name));
    return range.high;
  }

  void read_pool_row(std::size_t pool) {
    const double book = table.number(book_, amounts), market = required(market_, "market_value", amounts);
    pool_rows[pool].push_back({market, book, cost_given(book).value_or(book)});
    if (!issuer().empty())
      named[pool].push_back(
          {issuer(), read_rating(table, rating_, false, class_).value_or(solvency::Rating::unrated), market});
    pool_was_below[pool] = std::max(pool_was_below[pool], was_below_given());
  }

  [[nodiscard]] std::string issuer() const { return issuer_ ? std::string(table.text(*issuer_)) : ""; }

  std::optional<double> was_below_given() { return table.optional_number(was_below_, Range::count(0, 1)); }

  std::optional<double> cost_given(double book) {
    const std::optional<double> cost = table.optional_number(cost_, amounts);
    if (cost && *cost < book)
      table.problem(*cost_,
                    "is below the book value, which cannot exceed cost; correct one, or leave cost empty");
    return cost;
  }

  int maturity_given() {
    const Range years = Range::years(0, most_years);
    return maturity_ ? read_maturity(table, *maturity_, assets_, years)
                     : static_cast<int>(required(maturity_, "maturity", years));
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

  void read_bond_row(std::size_t bond_class) {
    const std::size_t problems = table.problem_count();
    OpeningLot lot{bond_class, maturity_given(), required(face_, "face", amounts.without_low()),
                   required(coupon_, "coupon", is_node_ ? Range::rate(-1, 1) : Range::rate(-0.05, 0.25))};
    const double book = table.number(book_, amounts);
    const std::optional<double> cost = cost_given(book),
                                market = table.optional_number(market_, amounts.without_low());
    if (table.problem_count() > problems) return;
    lot.line = table.position().line;
    lot.issuer = issuer();
    check_rating(assets_.bonds[bond_class]);
    lot.book = book / lot.face;
    lot.cost = cost ? *cost / lot.face : std::max(1.0, lot.book);
    if (!is_node_ && (lot.book > 5 || lot.book < 0.01)) {
      table.problem(
          book_, fmt::format("is {:.3g} times the face; give both as amounts for the whole row", lot.book));
    }
    if (market) {
      const std::optional<double> own_spread = pricer_.own_spread_for(lot, *market / lot.face);
      if (!own_spread) {
        table.problem(*market_,
                      fmt::format("is {:.3g} times the face, which no sensible spread explains; give the "
                                  "amount for the whole row, and check coupon and maturity",
                                  *market / lot.face));
      }
      lot.own_spread = own_spread.value_or(0);
      lot.has_market_value = true;
    }
    lot.was_below = was_below_given().value_or(
        pricer_.quote(lot).price < assets_.impairment.threshold * lot.book ? 1 : 0);
    lots.push_back(lot);
  }

  const AssetSettings& assets_;
  OpeningPricer& pricer_;
  bool is_node_;  ///< Its figures are whatever its path made them.
  std::map<std::string, Class> classes_;
  Column class_ = table.column("class"), book_ = table.column("book_value");
  std::optional<Column> face_ = table.find("face"), coupon_ = table.find("coupon"),
                        maturity_ = table.find("maturity"), cost_ = table.find("cost"),
                        market_ = table.find("market_value"), was_below_, issuer_, rating_;
  bool rates_banks_;
};

}  // namespace

/// Steps are whole years, so a bond matures at the nearest year-end, and at the first at the earliest.
int read_maturity(TableReader& table, Column column, const AssetSettings& assets, const Range& years) {
  if (!table.is_date(column)) return std::max(static_cast<int>(std::lround(table.number(column, years))), 1);
  if (!assets.valuation_date) {
    table.problem(column, "is a date; give assets.valuation_date, as 2026-12-31");
    return 1;
  }
  const std::optional<Date> date = table.date(column, static_cast<int>(assets.valuation_date->year()) - 30);
  const std::optional<int> maturity = date ? assets.years_until(*date) : 1;
  if (!maturity)
    table.problem(
        column,
        fmt::format("is not within {} years after assets.valuation_date; correct the date or drop the row",
                    most_years));
  return maturity.value_or(1);
}

Holdings read_holdings(const Settings& settings, OpeningPricer& pricer, std::vector<std::string>& notes) {
  HoldingsReader reader(settings.assets, settings.solvency, pricer, settings.opening_state.has_value());
  for (std::size_t rows = 1; reader.table.next(); ++rows) {
    if (rows > most_holdings) {
      throw InputError(
          reader.table.position(), "",
          fmt::format("the file is past the limit of {} holdings; merge its rows", most_holdings));
    }
    reader.read_row();
  }
  reader.table.finish();
  note_unused_columns(*settings.assets.file, reader.table.unused_columns(), notes);

  // Sorting makes the results independent of the order of the rows, to the last bit.
  Holdings holdings{std::move(reader.lots)};
  const auto terms = [](const OpeningLot& lot) {
    return std::tie(lot.bond_class, lot.maturity, lot.own_spread, lot.coupon, lot.face, lot.book, lot.cost,
                    lot.issuer);
  };
  std::sort(holdings.lots.begin(), holdings.lots.end(),
            [&](const OpeningLot& a, const OpeningLot& b) { return terms(a) < terms(b); });
  for (auto& rows : reader.pool_rows) {
    std::sort(rows.begin(), rows.end());
    OpeningPool& pool = holdings.pools.emplace_back();
    for (const auto& row : rows) pool = {pool.market + row[0], pool.book + row[1], pool.cost + row[2]};
    pool.was_below = reader.pool_was_below[holdings.pools.size() - 1];
    pool.named = std::move(reader.named[holdings.pools.size() - 1]);
    for (OpeningPool::Named& holding : pool.named) holding.share = ratio(holding.share, pool.market, 0);
    std::sort(pool.named.begin(), pool.named.end(), [](const auto& a, const auto& b) {
      return std::tie(a.issuer, a.share) < std::tie(b.issuer, b.share);
    });
  }
  return holdings;
}

}  // namespace backbook::company
