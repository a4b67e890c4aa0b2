#include "mortality/life_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace backbook {
namespace {

int first_age_of(const StrandFigures& strand) { return strand.by_age.entries.begin()->first; }
int last_age_of(const StrandFigures& strand) { return strand.by_age.entries.rbegin()->first; }

/// q(x) = 1 - l(x + 1) / l(x), where `later` has l(x + 1). In a select table that is the next policy year.
DeathRates from_survivors(const ByAge& now, const ByAge& later, Problems& problems) {
  ByAge rates{now.file, now.heading};
  const std::size_t problems_before = problems.count();
  static_cast<void>(now.consecutive(problems));
  for (const auto& [age, entry] : now.entries) {
    const auto next = later.entries.find(age + 1);
    if (next == later.entries.end()) continue;
    if (next->second.value > entry.value) {
      problems.add(
          {later.file, next->second.line}, later.heading,
          fmt::format("{} survivors at age {} are more than the {} a year younger; survivors can only "
                      "fall, and death rates belong in a column qx",
                      next->second.value, age + 1, entry.value));
    }
    rates.entries[age] = {entry.value > 0 ? 1 - next->second.value / entry.value : 1, entry.line};
  }
  return problems.count() == problems_before ? rates.consecutive(problems) : DeathRates{};
}

DeathRates from_rates(const ByAge& figures, const MortalitySettings& settings, Problems& problems) {
  DeathRates result = figures.consecutive(problems);
  const std::vector<double>& rates = result.rates;
  const bool only_fall = rates.size() > 2 && rates[2] > 0.5 && rates.back() < rates[0] &&
                         std::is_sorted(rates.begin(), rates.end(), std::greater());
  if (only_fall && !settings.figures) {
    problems.add(
        {figures.file, figures.entries.begin()->second.line}, figures.heading,
        fmt::format("falls with age from {}, as survivors do; name such a column lx, or set {}.figures "
                    "to survivors for columns of years, or to death_rates if they are meant",
                    rates[0], settings.key));
  }
  return result;
}

}  // namespace

void drop_padding(LifeFigures& figures) {
  for (auto& [strand, part] : figures) {
    std::map<int, ByAge::Entry>& entries = part.by_age.entries;
    const auto is_given = [](const auto& entry) { return entry.second.value > 0; };
    const bool has_survivors = part.heading.figures == Figures::survivors;
    if (has_survivors || strand.year != 0 || strand.policy_year != 0)
      entries.erase(entries.begin(), std::find_if(entries.begin(), entries.end(), is_given));
    const auto last = std::find_if(entries.rbegin(), entries.rend(), is_given);
    if (!has_survivors && last != entries.rend() && (last->first >= 80 || strand.policy_year != 0))
      entries.erase(last.base(), entries.end());
  }
  std::erase_if(figures, [](const auto& entry) { return entry.second.by_age.entries.empty(); });
}

void join_strands(LifeFigures& figures) {
  if (figures.empty()) return;
  StrandFigures all = figures.begin()->second;
  all.by_age.entries.clear();
  for (const auto& entry : figures) {
    for (const auto& of_age : entry.second.by_age.entries) {
      if (!all.by_age.entries.insert(of_age).second) return;
    }
  }
  figures = {{Strand{}, all}};
}

bool steps_down_by_duration(const LifeFigures& figures) {
  const auto first = figures.find({0, 1}), second = figures.find({0, 2});
  if (first == figures.end() || second == figures.end()) return false;
  return first_age_of(second->second) == first_age_of(first->second) + 1 ||
         (!second->second.heading.is_open && last_age_of(second->second) == last_age_of(first->second) + 1);
}

bool steps_up_by_year(const LifeFigures& figures) {
  if (figures.size() < 3) return false;
  const auto& [first_year, oldest] = *figures.begin();
  const int start = first_year.year + first_age_of(oldest), youngest = first_age_of(figures.rbegin()->second);
  return first_age_of(oldest) >= youngest + 2 &&
         std::all_of(figures.begin(), figures.end(), [&](const auto& entry) {
           return first_age_of(entry.second) == std::max(start - entry.first.year, youngest);
         });
}

void move_to_ages_attained(LifeFigures& figures, bool by_entry_age) {
  const int select_period = figures.empty() ? 0 : figures.rbegin()->first.policy_year;
  for (auto& [strand, part] : figures) {
    const int since_entry = strand.policy_year > 0 ? strand.policy_year - 1 : select_period;
    const int older = part.heading.years_older.value_or(by_entry_age ? since_entry : 0);
    std::map<int, ByAge::Entry> moved;
    for (const auto& [age, entry] : part.by_age.entries) moved.emplace(age + older, entry);
    part.by_age.entries = std::move(moved);
  }
}

LifeRates death_rates(const LifeFigures& figures, const MortalitySettings& settings, Problems& problems) {
  LifeRates result;
  const auto ultimate = figures.find({});
  for (auto entry = figures.begin(); entry != figures.end(); ++entry) {
    const auto& [strand, part] = *entry;
    const bool is_select = strand.policy_year != 0, is_last = std::next(entry) == figures.end();
    const bool serves_for_life = is_select && is_last && ultimate == figures.end() &&
                                 (part.heading.is_open || settings.holds_last_select_year);
    const auto later = !is_select || serves_for_life ? entry : is_last ? ultimate : std::next(entry);
    const DeathRates rates =
        part.heading.figures != Figures::survivors ? from_rates(part.by_age, settings, problems)
        : later != figures.end() ? from_survivors(part.by_age, later->second.by_age, problems)
                                 : DeathRates{};
    if ((!is_select || serves_for_life) && !rates.rates.empty()) result.by_year[strand.year] = rates;
    if (!is_select) continue;
    if (figures.rbegin()->first.year != 0 || strand.policy_year != std::ssize(result.select) + 1) {
      throw InputError(
          {part.by_age.file, part.by_age.entries.begin()->second.line}, "",
          fmt::format("policy year {} does not fit a select table; give each policy year from the "
                      "first, and no years of birth or calendar years",
                      strand.policy_year));
    }
    result.select.push_back(rates);
  }
  return result;
}

}  // namespace backbook
