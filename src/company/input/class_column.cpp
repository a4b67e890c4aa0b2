#include "company/input/class_column.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "company/input/rating.hpp"

namespace backbook::company {

ClassColumn::Class ClassColumn::read() {
  const auto [entry, fresh] = meanings_.try_emplace(std::string(table_.text(column_)));
  if (fresh) entry->second = meaning_of(entry->first);
  const Meaning& meaning = entry->second;
  if (!meaning.of_group.empty()) return narrowed(meaning.of_group);
  if (!meaning.complaint.empty()) table_.problem_once(column_, meaning.complaint);
  return meaning.known;
}

ClassColumn::Meaning ClassColumn::meaning_of(const std::string& name) const {
  std::optional<std::size_t> pool;
  for (std::size_t i = 0; i < assets_.pools.size(); ++i) {
    if (name_key(assets_.pools[i].name) == name_key(name)) pool = i;
  }
  const std::vector<std::size_t> classes = bond_classes_called(assets_, name);
  if (classes.size() == 1 && pool)
    return {.complaint = "names both a class of bonds and an index; rename one"};
  if (classes.size() == 1) return {{.bonds = classes[0]}};
  if (pool) return {{.pool = pool}};
  if (classes.size() > 1) return {.complaint = ambiguous_class(assets_, name)};
  Meaning meaning;
  for (std::size_t i = 0; i < assets_.bonds.size(); ++i) {
    if (name_key(assets_.bonds[i].group) == name_key(name)) meaning.of_group.push_back(i);
  }
  std::vector<std::string> known = names_of(assets_.bonds);
  for (const PoolSettings& index : assets_.pools) known.push_back(index.name);
  const std::string hint = suggest(name, known);
  meaning.complaint =
      name.empty()
          ? fmt::format("the cell is empty; expected one of {}", fmt::join(known, ", "))
          : fmt::format("{} is not under assets.bonds, stocks or property; {}{}", in_quotes(name), hint,
                        hint.ends_with('?') ? "" : table_.or_set(column_, "codes", "what each code means"));
  return meaning;
}

ClassColumn::Class ClassColumn::narrowed(const std::vector<std::size_t>& group) {
  if (group.size() == 1) return {.bonds = group[0]};
  const std::string name = in_quotes(assets_.bonds[group[0]].group);
  const std::optional<solvency::Rating> rating = read_rating(table_, rating_, false, column_);
  std::vector<std::size_t> rated = group;
  std::erase_if(rated, [&](std::size_t i) { return assets_.bonds[i].rating != rating; });
  if (rated.size() == 1) return {.bonds = rated[0]};
  table_.problem_once(
      column_,
      !rating ? fmt::format("{} is a group of several classes; give the row's `rating`, or one of {}", name,
                            listed(group))
      : rated.empty()
          ? fmt::format(
                "the group {} has no class that is rated {}; add one under assets.bonds, or give one of {}",
                name, solvency::rating_names()[static_cast<std::size_t>(*rating)], listed(group))
          : fmt::format("the group {} has several classes of this row's rating; give one of {}", name,
                        listed(rated)));
  return {};
}

std::string ClassColumn::listed(const std::vector<std::size_t>& classes) const {
  std::vector<std::string> names;
  names.reserve(classes.size());
  for (const std::size_t i : classes) names.push_back(assets_.bonds[i].name);
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace backbook::company
