#include "input/table/columns.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include "input/table/units.hpp"

namespace backbook::tabular {
namespace {

/// A code as it is written comes before one that differs in case or is an equal number, and that before a
/// pattern. A narrower pattern comes before a wider one.
const std::string* meaning_of(const std::string& text, const TableSource::ByName<std::string>& codes) {
  for (const auto& [code, meaning] : codes) {
    if (code == text) return &meaning;
  }
  for (const auto& [code, meaning] : codes) {
    if (is_same_value(code, text)) return &meaning;
  }
  const auto matches = [](const std::string& pattern, const std::string& other) {
    return fnmatch(pattern.c_str(), other.c_str(), FNM_CASEFOLD) == 0;
  };
  const std::pair<std::string, std::string>* best = nullptr;
  for (const auto& entry : codes) {
    if (text.empty() || !matches(entry.first, text)) continue;
    const bool is_wider =
        best != nullptr && entry.first.find('*') != std::string::npos && matches(entry.first, best->first);
    if (best == nullptr || (matches(best->first, entry.first) && !is_wider)) best = &entry;
  }
  return best != nullptr ? &best->second : nullptr;
}

RawCell stated_cell(std::string_view text) {
  using Kind = RawCell::Kind;
  return {text,
          !parse_number(text)     ? Kind::text
          : is_digit(text.back()) ? Kind::number
                                  : Kind::percentage,
          true};
}

}  // namespace

Columns::Columns(const TableSource& source, const Header& header)
    : source_(source),
      header_(header),
      names_(header.names),
      index_(header.names),
      used_(header.names.size()) {
  for (std::size_t place = 0; place < header.names.size(); ++place) {
    fields_.push_back(field_at(place));
    if (!header.names[place].empty()) width_ = place + 1;
  }
  hide_ignored();
}

void Columns::hide_ignored() {
  Problems problems;
  const std::string key = option_name(source_, "ignore");
  std::set<std::size_t> ignored;
  for (const std::string& name : source_.ignore) {
    const std::vector<std::size_t> places = index_.places_of(name);
    if (places.empty())
      problems.add(source_.position, key,
                   fmt::format("{} has no column {}; {}", header_.position.file, in_quotes(name),
                               suggest(name, header_.names)));
    for (const std::size_t place : places) {
      if (const std::string other = option_that_reads(place); !other.empty())
        problems.add(
            source_.position, key,
            fmt::format("lists {}, which {} reads; remove it from one of them", in_quotes(name), other));
      ignored.insert(place);
      names_[place].clear();
    }
  }
  problems.throw_if_any();
  if (!ignored.empty()) index_ = NameIndex(header_.names, ignored);
}

std::string Columns::option_that_reads(std::size_t place) const {
  std::string found;
  const auto search = [&](std::string_view option, const auto& entries) {
    for (const auto& entry : entries) {
      const std::vector<std::size_t> places = places_of(entry.first);
      if (found.empty() && std::find(places.begin(), places.end(), place) != places.end())
        found = option_name(source_, fmt::format("{}.{}", option, entry.first));
    }
  };
  search("columns", source_.columns);
  search("positions", source_.positions);
  search("units", source_.units);
  search("codes", source_.codes);
  search("only", source_.only);
  return found;
}

std::vector<std::size_t> Columns::places_of(std::string_view ours) const {
  const std::size_t* position = option_for(source_.positions, ours);
  return position != nullptr ? std::vector{*position} : index_.places_of(their_name(source_, ours));
}

Field Columns::field_at(std::size_t place) const {
  const std::string heading = place < header_.names.size() ? header_.names[place] : "";
  return {.ours = heading, .heading = heading, .place = place, .unit = split_heading(heading).unit};
}

std::optional<Column> Columns::find(std::string_view ours) {
  if (const auto known = asked_.find(ours); known != asked_.end()) return known->second;
  return asked_[std::string(ours)] = take(ours, places_of(ours));
}

std::optional<Column> Columns::take(std::string_view ours, const std::vector<std::size_t>& places) {
  Field field = places.empty() ? Field{.heading = std::string(ours)} : field_at(places.front());
  field.ours = ours;
  field.constant = option_for(source_.constants, ours);
  if (places.empty() && field.constant == nullptr) return std::nullopt;

  for (const std::size_t place : places) {
    used_.resize(std::max(used_.size(), place + 1));
    used_[place] = true;
    width_ = std::max(width_, place + 1);
    if (place != places.front()) field.twins.push_back(place);
  }
  if (const CellUnit* unit = option_for(source_.units, ours)) {
    field.unit = *unit;
    field.unit_is_stated = true;
  }
  field.codes = option_for(source_.codes, ours);
  field.is_whole_row = lists(source_.whole_row, ours);
  field.is_checked = lists(source_.checked, ours);
  const bool has_options =
      field.replaces_cells() || field.unit_is_stated || field.is_whole_row || field.is_checked;
  const Column column = has_options || *field.place >= header_.names.size() ? fields_.size() : *field.place;
  fields_.resize(std::max(fields_.size(), column + 1));
  fields_[column] = std::move(field);
  return column;
}

RawCell Columns::replaced(Column column, const RawCell& written) const {
  const Field& field = fields_[column];
  RawCell cell = written;
  if (field.codes != nullptr) {
    constexpr std::size_t most_remembered = 10'000;
    if (decoded_.size() > most_remembered) decoded_.clear();
    const auto [entry, fresh] = decoded_.try_emplace({column, std::string(written.text)});
    if (fresh) entry->second = meaning_of(entry->first.second, *field.codes);
    if (entry->second != nullptr) cell = stated_cell(*entry->second);
  }
  return cell.empty() && field.constant != nullptr ? stated_cell(*field.constant) : cell;
}

bool Columns::has_unused(std::string_view name) const {
  const std::vector<std::size_t> places = index_.places_of(name);
  return std::any_of(places.begin(), places.end(), [&](std::size_t place) { return !used_[place]; });
}

void Columns::check_options(Problems& problems) const {
  std::vector<std::string> known;
  known.reserve(asked_.size());
  for (const auto& entry : asked_) known.push_back(entry.first);
  const auto check = [&](std::string_view option, const std::string& ours) {
    const std::string key = fmt::format("{}.{}.{}", source_.key, option, ours);
    const auto asked = std::find_if(asked_.begin(), asked_.end(), [&](const auto& entry) {
      return name_key(entry.first) == name_key(ours);
    });
    if (allowed_.contains(name_key(ours)) &&
        (asked == asked_.end() || (!asked->second && option != "columns")))
      return;
    if (asked == asked_.end()) {
      const auto place = std::find_if(fields_.rbegin(), fields_.rend(), [&](const Field& field) {
        return field.ours != field.heading && name_key(field.heading) == name_key(ours);
      });
      problems.add(source_.position, key,
                   place != fields_.rend()
                       ? fmt::format("is the file's name for the column; write {}", place->ours)
                       : "this table has no such column; " + suggest(ours, known));
    } else if (!asked->second || (option == "columns" && !fields_[*asked->second].place)) {
      const std::string theirs = their_name(source_, ours);
      problems.add(source_.position, key,
                   fmt::format("{} has no column {}; {}", header_.position.file, in_quotes(theirs),
                               option == "columns" ? suggest(theirs, header_.names)
                                                   : how_to_name_column(source_, ours, header_.names)));
    }
  };
  for (const auto& entry : source_.columns) check("columns", entry.first);
  for (const auto& entry : source_.positions) check("positions", entry.first);
  for (const auto& entry : source_.units) check("units", entry.first);
  for (const auto& entry : source_.codes) check("codes", entry.first);
  for (const auto& entry : source_.constants) check("constants", entry.first);
  for (const std::string& name : source_.whole_row) check("whole_row", name);
  for (const std::string& name : source_.checked) check("checked", name);
}

}  // namespace backbook::tabular
