#include "company/counterparties.hpp"

#include <fmt/format.h>

#include <map>

namespace backbook::company {

std::vector<Counterparty> find_counterparties(const Settings& settings, const Holdings& holdings,
                                              Configuration& configuration) {
  constexpr std::size_t most_counterparties = 200;
  struct Found {
    Counterparty party;
    std::vector<Swap> swaps;
  };
  std::map<std::pair<std::string, int>, Found> by_name;
  const auto find = [&](const std::string& issuer, solvency::Rating rating) -> Found& {
    return by_name.try_emplace({name_key(issuer), static_cast<int>(rating)}, Found{{issuer, rating}})
        .first->second;
  };
  double cash = 0;
  const OpeningLot* empty_account = nullptr;
  for (const OpeningLot& lot : holdings.lots) {
    if (!settings.assets.bonds[lot.bond_class].is_cash()) continue;
    if (lot.face == 0 && lot.rating) empty_account = &lot;
    if (lot.face == 0) continue;
    find(lot.issuer, *lot.rating).party.share_of_cash += lot.face;
    cash += lot.face;
  }
  if (cash == 0 && empty_account != nullptr) {
    cash = find(empty_account->issuer, *empty_account->rating).party.share_of_cash = 1;
  } else if (cash == 0) {
    cash = find("", solvency::Rating::unrated).party.share_of_cash = 1;
    const Section::NamedNumbers& targets = settings.assets.allocation;
    if (std::any_of(targets.begin(), targets.end(),
                    [](const auto& target) { return target.first == "cash" && target.second > 0; }))
      configuration.problem("assets.allocation.cash",
                            "is to be held at a bank whose rating is not known; add a row of cash to "
                            "assets.file, with a balance of 0 and that rating");
  }
  for (std::size_t i = 0; i < settings.assets.swaps.size(); ++i) {
    const Swap& swap = settings.assets.swaps[i];
    if (swap.rating) {
      find(swap.issuer, *swap.rating).swaps.push_back(swap);
    } else {
      configuration.problem(fmt::format("assets.swaps.{}.rating", i + 1),
                            "is missing, and the charge for counterparty default needs it; give one, such as "
                            "A or unrated, or state `solvency.counterparty: none`");
    }
  }
  if (by_name.size() > most_counterparties)
    throw configuration.error("solvency.counterparty",
                              fmt::format("{} banks are past the limit of {}; merge the small ones",
                                          by_name.size(), most_counterparties));
  std::vector<Counterparty> all;
  all.reserve(by_name.size());
  for (const auto& entry : by_name) {
    const auto& [party, swaps] = entry.second;
    all.push_back({party.name, party.rating, party.share_of_cash / cash, SwapLegs(swaps)});
  }
  return all;
}

Issuers::Issuers(const Holdings& holdings) {
  std::map<std::string, std::size_t> numbers;
  const auto number_of = [&](const std::string& issuer) {
    return numbers.try_emplace(name_key(issuer), numbers.size()).first->second;
  };
  for (const OpeningLot& lot : holdings.lots)
    of_lots.push_back(lot.issuer.empty() ? std::nullopt : std::optional(number_of(lot.issuer)));
  for (const OpeningPool& pool : holdings.pools) {
    std::vector<std::size_t>& own = of_pools.emplace_back();
    for (const OpeningPool::Named& holding : pool.named) own.push_back(number_of(holding.issuer));
  }
}

}  // namespace backbook::company
