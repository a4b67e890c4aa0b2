// Interest-rate swaps, as a list under `assets.swaps` or as a table.
#include <fmt/format.h>

#include "company/input/maturity.hpp"
#include "company/input/rating.hpp"

namespace backbook::company {
namespace {

constexpr Range notionals = Range::amount(0, 1e15).without_low(), fixed_rates = Range::rate(-0.05, 0.25),
                swap_terms = Range::years(0, most_years).without_low();

}  // namespace

void read_swap_keys(Section& assets, AssetSettings& settings) {
  const auto read_swap = [&](Section& keys) {
    const double sign =
        keys.choice({"side", "The company receives the fixed rate, or pays it."}, {"receiver", "payer"}) == 0
            ? 1
            : -1;
    settings.swaps.push_back(
        {sign * keys.number({"notional", "The amount on which both rates are paid."}, notionals),
         keys.number({"fixed_rate", "The rate that is exchanged once a year for the one-year rate."},
                     fixed_rates),
         read_maturity(keys, settings, swap_terms),
         keys.optional_text({"issuer", "The swap's counterparty, for solvency.counterparty."}).value_or("")});
    if (const std::optional<std::string> rating =
            keys.optional_text({"rating", "The rating of the swap's counterparty."})) {
      settings.swaps.back().rating = solvency::parse_rating(*rating);
      if (!settings.swaps.back().rating) keys.problem("rating", not_a_rating(*rating));
    }
  };
  assets.branch(
      assets.peek("swaps") != nullptr && assets.peek("swaps")->kind == Node::Kind::list,
      [&](Section&) {
        assets.list({"swaps", "Interest-rate swaps, which are held to maturity."}, read_swap);
      },
      [&](Section&) {
        settings.swap_table = assets.optional_table(
            {"swaps", "A table of interest-rate swaps, with a column for each key of the list."});
      });
}

std::vector<Swap> read_swap_table(const AssetSettings& assets, bool needs_ratings,
                                  std::vector<std::string>& notes) {
  TableReader table(*assets.swap_table, {"side", "notional", "fixed_rate", "maturity"});
  const Column side = table.column("side"), notional = table.column("notional"),
               fixed_rate = table.column("fixed_rate"), maturity = table.column("maturity");
  const std::optional<Column> issuer = table.find("issuer"), rating = table.find("rating");
  table.adds_up({notional}, side);
  std::vector<Swap> swaps;
  while (table.next()) {
    if (swaps.size() == most_holdings)
      throw InputError(table.position(), "",
                       fmt::format("the file is past the limit of {} swaps; merge its rows", most_holdings));
    const std::string named = name_key(table.text(side));
    if (named != "receiver" && named != "payer")
      table.problem(
          side, fmt::format(
                    "{} is not a side; write receiver or payer, by what the company does with the fixed rate",
                    in_quotes(table.text(side))));
    swaps.push_back({(named == "payer" ? -1 : 1) * table.number(notional, notionals),
                     table.number(fixed_rate, fixed_rates),
                     read_maturity(table, maturity, assets, swap_terms),
                     issuer ? std::string(table.text(*issuer)) : "",
                     needs_ratings ? read_rating(table, rating, true, side)
                     : rating      ? solvency::parse_rating(table.text(*rating))
                                   : std::nullopt});
  }
  table.finish();
  note_unused_columns(*assets.swap_table, table.unused_columns(), notes);
  std::sort(swaps.begin(), swaps.end(), [](const Swap& a, const Swap& b) {
    return std::tie(a.maturity, a.fixed_rate, a.notional, a.issuer) <
           std::tie(b.maturity, b.fixed_rate, b.notional, b.issuer);
  });
  return swaps;
}

}  // namespace backbook::company
