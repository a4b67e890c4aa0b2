#include "input/table/header.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "input/table/table.hpp"
#include "input/table/workbook.hpp"

namespace backbook {
namespace tabular {
namespace {

constexpr int most_rows_searched = 200;

bool on_command_line(const TableSource& source) { return source.key.empty() || source.key == "--"; }

/// The row of one sheet, or under one separator, that comes closest to being the header.
struct Candidate {
  Header header;
  std::vector<std::string> missing;
  std::size_t matched = 0, words = 0;
  std::optional<InputError> failure;

  [[nodiscard]] bool complete() const { return !header.names.empty() && missing.empty(); }
  [[nodiscard]] bool closer_than(const Candidate& other) const {
    return std::tuple(complete(), matched, words, !header.names.empty()) >
           std::tuple(other.complete(), other.matched, other.words, !other.header.names.empty());
  }
};

Candidate judge(const Header& place, const Row& row, const TableSource& source,
                const std::vector<std::string>& required) {
  Candidate candidate{place};
  candidate.header.position.line = row.line;
  std::set<std::string> keys;
  for (const RawCell& cell : row.cells) {
    candidate.header.names.emplace_back(cell.text);
    keys.insert(name_key(cell.text));
    if (!cell.text.empty() && is_letter(cell.text[0])) ++candidate.words;
  }
  for (const std::string& ours : required) {
    if (keys.contains(name_key(their_name(source, ours)))) {
      ++candidate.matched;
    } else {
      candidate.missing.push_back(ours);
    }
  }
  return candidate;
}

/// With no column required, the header is the first of the rows with the most cells that start with a letter.
Candidate search(const Header& place, const TableSource& source, const Layouts& layouts) {
  Candidate best{place};
  try {
    const std::unique_ptr<RowStream> rows = place.open();
    Row row;
    for (int count = 0; count < most_rows_searched && rows->next(row); ++count) {
      for (const std::vector<std::string>& required : layouts) {
        Candidate candidate = judge(place, row, source, required);
        if (candidate.complete() && !required.empty()) return candidate;
        if (candidate.closer_than(best)) best = std::move(candidate);
      }
    }
  } catch (const InputError& error) {
    best.failure = error;
  }
  return best;
}

[[noreturn]] void refuse(const Candidate& closest, const TableSource& source) {
  if (closest.failure) throw InputError(*closest.failure);
  if (closest.header.names.empty()) {
    throw InputError({source.file.string()}, "", "is empty; expected a header row and rows of data");
  }
  std::vector<std::string> found;
  for (const std::string& name : closest.header.names) {
    if (!name.empty()) found.push_back(in_quotes(name));
  }
  constexpr std::size_t most_listed = 60;
  if (found.size() > most_listed) {
    found.resize(most_listed);
    found.emplace_back("...");
  }
  std::vector<std::string> missing;
  for (const std::string& ours : closest.missing) missing.push_back(in_quotes(their_name(source, ours)));
  throw InputError(closest.header.position, "",
                   fmt::format("there is no column {}; this row has {}; {}", fmt::join(missing, ", "),
                               fmt::join(found, ", "), how_to_name_column(source, closest.missing[0])));
}

Candidate search_text(const TableSource& source, const Layouts& layouts) {
  if (!source.sheet.empty()) {
    throw InputError(
        {source.file.string()}, "",
        fmt::format("is not a workbook, so it has no sheet {}; name no sheet", in_quotes(source.sheet)));
  }
  std::optional<Candidate> best;
  // The comma comes last, so that in a table of one column it can be the decimal mark.
  for (const char separator : {';', '\t', '|', ','}) {
    const auto open = [file = source.file, separator] { return csv_rows(file, separator); };
    Candidate candidate = search({{source.file.string()}, {}, separator, open}, source, layouts);
    if (!best || candidate.closer_than(*best)) best = std::move(candidate);
  }
  return *best;
}

Candidate search_workbook(const TableSource& source, const Layouts& layouts) {
  const auto workbook = std::make_shared<const Workbook>(source.file);
  const std::vector<std::string>& names = workbook->sheet_names;
  const bool exact = std::find(names.begin(), names.end(), source.sheet) != names.end();
  std::optional<Candidate> best;
  std::vector<std::string> suitable;
  for (std::size_t sheet = 0; sheet < names.size(); ++sheet) {
    const bool named =
        exact ? names[sheet] == source.sheet : name_key(names[sheet]) == name_key(source.sheet);
    if (!source.sheet.empty() && !named) continue;
    const auto open = [workbook, sheet] { return sheet_rows(workbook, sheet); };
    Candidate candidate =
        search({{fmt::format("{}[{}]", source.file.string(), names[sheet])}, {}, 0, open}, source, layouts);
    if (candidate.failure) throw InputError(*candidate.failure);
    if (candidate.complete()) suitable.push_back(in_quotes(names[sheet]));
    if (!best || candidate.closer_than(*best)) best = std::move(candidate);
  }
  if (!best) {
    throw InputError(
        {source.file.string()}, "",
        fmt::format("there is no sheet {}; {}", in_quotes(source.sheet), suggest(source.sheet, names)));
  }
  if (suitable.size() > 1) {
    throw InputError({source.file.string()}, "",
                     fmt::format("the sheets {} all hold such a table; {}", fmt::join(suitable, ", "),
                                 how_to_set(source, "sheet", "one of them")));
  }
  return *best;
}

void refuse_repeated_names(const Header& header) {
  Problems problems;
  std::map<std::string, std::size_t> seen;
  for (std::size_t column = 0; column < header.names.size(); ++column) {
    if (header.names[column].empty()) continue;
    const auto [earlier, fresh] = seen.emplace(name_key(header.names[column]), column);
    if (fresh) continue;
    problems.add(header.position, "",
                 fmt::format("columns {} and {} are both named {}; rename or remove one", earlier->second + 1,
                             column + 1, in_quotes(header.names[column])));
  }
  problems.throw_if_any();
}

}  // namespace

std::unique_ptr<RowStream> Header::body() const {
  std::unique_ptr<RowStream> rows = open();
  for (Row row; rows->next(row) && row.line != position.line;) {
  }
  return rows;
}

Header find_header(const TableSource& source, const Layouts& layouts) {
  const Candidate best =
      is_workbook(source.file) ? search_workbook(source, layouts) : search_text(source, layouts);
  if (!best.complete()) refuse(best, source);
  refuse_repeated_names(best.header);
  return best.header;
}

std::string their_name(const TableSource& source, std::string_view ours) {
  for (const auto& [our_name, theirs] : source.columns) {
    if (name_key(our_name) == name_key(ours)) return theirs;
  }
  return std::string(ours);
}

std::string option_name(const TableSource& source, std::string_view option) {
  return fmt::format("{}{}", on_command_line(source) ? "--" : source.key + ".", option);
}

std::string how_to_name_column(const TableSource& source, std::string_view ours) {
  if (on_command_line(source)) return "add or rename it";
  return "add it, or " + how_to_set(source, fmt::format("columns.{}", ours), "the file's name for it");
}

std::string how_to_set(const TableSource& source, std::string_view option, std::string_view values) {
  if (on_command_line(source)) return fmt::format("set {} to {}", option_name(source, option), values);
  return fmt::format("set {0}.{1} to {2}, with the path in {0}.file", source.key, option, values);
}

}  // namespace tabular

std::string name_key(std::string_view name) {
  using tabular::is_digit;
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
      // In UTF-8 the accented capitals of Latin-1, like those of ASCII, lie 32 below their small letters.
      const auto byte = static_cast<unsigned char>(c);
      const bool capital = (c >= 'A' && c <= 'Z') || (key.ends_with('\xc3') && byte >= 0x80 && byte <= 0x9e);
      key += capital ? static_cast<char>(c + 32) : c;
    }
  }
  return key.append(gap, '_');  // The rating A- is not A.
}

std::vector<std::string> sheet_names(const std::filesystem::path& file) {
  return tabular::is_workbook(file) ? tabular::Workbook(file).sheet_names : std::vector<std::string>{};
}

}  // namespace backbook
