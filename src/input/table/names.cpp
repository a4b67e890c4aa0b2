#include "input/table/names.hpp"

#include <fmt/format.h>
#include <unicode/bytestream.h>
#include <unicode/casemap.h>
#include <unicode/stringoptions.h>

#include "input/table/rows.hpp"
#include "input/table/units.hpp"

namespace backbook {
namespace tabular {
namespace {

bool on_command_line(const TableSource& source) { return source.key.empty() || source.key == "--"; }

std::set<std::string> shorter_keys(std::string_view name) {
  const std::string_view bare = split_heading(name).name;
  std::set<std::string> keys{name_key(bare)};
  const std::size_t last = bare.rfind(between_header_rows);
  if (last == std::string_view::npos) return keys;
  const std::string_view lowest = bare.substr(last + between_header_rows.size());
  keys.insert({name_key(lowest), name_key(name.substr(last + between_header_rows.size())),
               name_key(bare.substr(0, last)) + name_key(lowest),
               name_key(lowest) + name_key(bare.substr(0, last))});
  return keys;
}

}  // namespace

NameIndex::NameIndex(const std::vector<std::string>& names, const std::set<std::size_t>& hidden) {
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (hidden.contains(place)) continue;
    by_closeness_[0][names[place]].push_back(place);
    if (names[place].empty()) continue;
    by_closeness_[1][name_key(names[place])].push_back(place);
    for (const std::string& key : shorter_keys(names[place])) by_closeness_[2][key].push_back(place);
  }
}

std::vector<std::size_t> NameIndex::places_of(std::string_view name) const {
  if (const auto exact = by_closeness_[0].find(name); exact != by_closeness_[0].end())
    return name.empty() ? std::vector{exact->second.front()} : exact->second;
  const std::string key = name_key(name);
  for (const std::size_t closeness : {1, 2}) {
    const auto found = by_closeness_[closeness].find(key);
    if (!key.empty() && found != by_closeness_[closeness].end()) return found->second;
  }
  return {};
}

bool lists(const std::vector<std::string>& option, std::string_view name) {
  return std::any_of(option.begin(), option.end(),
                     [&](const std::string& listed) { return name_key(listed) == name_key(name); });
}

bool is_same_value(std::string_view one, std::string_view other) {
  const std::optional<double> number = parse_number(one);
  return number ? number == parse_number(other) : name_key(one) == name_key(other);
}

std::string their_name(const TableSource& source, std::string_view ours) {
  const std::string* theirs = option_for(source.columns, ours);
  return theirs != nullptr ? *theirs : std::string(ours);
}

std::string option_name(const TableSource& source, std::string_view option) {
  return fmt::format("{}{}", on_command_line(source) ? "--" : source.key + ".", option);
}

std::string how_to_set(const TableSource& source, std::string_view option, std::string_view values) {
  std::string advice = fmt::format("set {} to {}", option_name(source, option), values);
  if (on_command_line(source) || source.has_options) return advice;
  return fmt::format("{}, with the path in {}.file", advice, source.key);
}

std::string or_set(const TableSource& source, std::string_view option, std::string_view values) {
  return on_command_line(source) ? "" : ", or " + how_to_set(source, option, values);
}

std::string how_to_name_column(const TableSource& source, std::string_view ours,
                               const std::vector<std::string>& names) {
  if (on_command_line(source)) return "add or rename it";
  const std::string key = fmt::format("columns.{}", ours);
  if (option_for(source.columns, ours) != nullptr)
    return fmt::format("{} gives that name, so correct it there", option_name(source, key));
  if (lists(source.ignore, ours))
    return fmt::format("{} lists it, so take it out there", option_name(source, "ignore"));
  std::string advice = "add it" + or_set(source, key, "the file's name for it");
  if (std::find(names.begin(), names.end(), "") == names.end()) return advice;
  return fmt::format("{}; for a column without a name, give its number as {}.positions.{}", advice,
                     source.key, ours);
}

}  // namespace tabular

std::string name_key(std::string_view name) {
  std::string key;
  std::size_t gap = 0;
  for (name = tabular::trimmed(name); !name.empty(); name.remove_prefix(1)) {
    const char c = name[0];
    if (name.starts_with("\u00a0")) {
      name.remove_prefix(1);
      ++gap;
    } else if (c == ' ' || c == '-' || c == '_' || c == '\n' || c == '\r') {
      ++gap;
    } else {
      if (gap > 0 && (key.empty() || (is_digit(key.back()) && is_digit(c)))) key += '_';
      gap = 0;
      key += c;
    }
  }
  key.append(gap, '_');  // The rating A- is not A.
  std::string folded;
  icu::StringByteSink sink(&folded);
  UErrorCode status = U_ZERO_ERROR;
  icu::CaseMap::utf8Fold(U_FOLD_CASE_DEFAULT, key, sink, nullptr, status);
  return folded;
}

bool is_among(std::string_view word, std::string_view words) {
  for (std::size_t start = 0; start < words.size();) {
    const std::size_t end = std::min(words.find(' ', start), words.size());
    if (words.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

}  // namespace backbook
