#include "mortality/life_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/table/names.hpp"
#include "mortality/age_label.hpp"

namespace backbook {
namespace {

struct AgeHeading {
  const char* name;
  std::optional<bool> is_at_entry;
};

constexpr std::array<AgeHeading, 8> age_headings{{{"age", {}},
                                                  {"entry_age", true},
                                                  {"issue_age", true},
                                                  {"age_x", {}},
                                                  {"x", {}},
                                                  {"age_[x]", true},
                                                  {"[x]", true},
                                                  {"attained_age", false}}};

bool names_the_entry(std::string_view heading) {
  const std::string key = name_key(heading);
  const std::array words{"entry", "issue", "select", "eintritt", "entrée", "souscription", "[x]"};
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return key.find(word) != std::string::npos; });
}

TableReader open_by_age(const TableSource& source) {
  std::vector<std::vector<std::string>> layouts;
  layouts.reserve(age_headings.size());
  for (const AgeHeading& heading : age_headings) layouts.push_back({heading.name});
  return TableReader::any_of(source, layouts);
}

}  // namespace

DeathRates ByAge::consecutive(Problems& problems) const {
  if (entries.empty()) return {};
  DeathRates result{entries.begin()->first};
  int before = result.first_age - 1;
  for (const auto& [age, entry] : entries) {
    if (age != before + 1) {
      problems.add({file, entry.line}, heading,
                   fmt::format("age {} follows age {}; give a value for every age between", age, before));
    }
    result.rates.push_back(entry.value);
    before = age;
  }
  return result;
}

LifeRows::LifeRows(const TableSource& source) : table(open_by_age(source)) {
  table.keep_totals();  // It may be a sex.
  if (const std::optional<Column> sex = table.find("sex")) sex_column_.emplace(*sex);
  const AgeHeading* chosen = nullptr;
  for (const AgeHeading& heading : age_headings) {
    if (table.find(heading.name) &&
        (chosen == nullptr || (table.is_mapped(heading.name) && !table.is_mapped(chosen->name))))
      chosen = &heading;
  }
  age_column_ = table.column(chosen != nullptr ? chosen->name : "age");
  if (chosen != nullptr) by_entry_age_ = chosen->is_at_entry;
  if (table.is_mapped("age")) by_entry_age_ = names_the_entry(tabular::their_name(source, "age"));
  const auto is_there = [&](const AgeHeading& heading) { return table.find(heading.name).has_value(); };
  has_rival_ages_ = chosen != nullptr && !table.is_mapped(chosen->name) && by_entry_age_ != true &&
                    std::count_if(age_headings.begin(), age_headings.end(), is_there) > 1;
}

bool LifeRows::next() {
  const Range ages = Range::whole_years(0, oldest_age);
  while (table.next()) {
    const std::size_t problems_before = table.problem_count();
    const std::optional<int> labelled =
        table.is_number(age_column_) ? std::nullopt : read_age_label(table.text(age_column_));
    age_ = labelled && ages.holds(*labelled) ? *labelled : static_cast<int>(table.number(age_column_, ages));
    if (table.problem_count() > problems_before) continue;
    lives_ = Lives::both;
    if (!sex_column_ || sex_column_->is_unisex(table)) return true;
    if (const std::optional<Sex> sex = sex_column_->read(table)) {
      lives_ = lives_of(*sex);
      return true;
    }
    table.problem_once(sex_column_->column(), sex_column_->complaint(table));
  }
  return false;
}

std::optional<Lives> LifeRows::lives(std::optional<Sex> of_column) const {
  if (!of_column) return lives_;
  return !sex_column_ || lives_ == lives_of(*of_column) ? std::optional(lives_of(*of_column)) : std::nullopt;
}

bool LifeRows::is_blank(Column column) const {
  const std::string_view text = table.text(column);
  return text.find_first_not_of("-.:") == std::string_view::npos ||
         is_among(name_key(text), "na n/a n.a. n.a <na> #n/a #nv nan null none nil \u2013 \u2014 \u2026");
}

}  // namespace backbook
