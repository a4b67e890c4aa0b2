#include "input/table/header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>

#include "input/table/cell_date.hpp"
#include "input/table/cell_number.hpp"
#include "input/table/names.hpp"
#include "input/table/workbook.hpp"
#include "input/text_file.hpp"

namespace backbook {
namespace tabular {
namespace {

constexpr int most_rows_searched = 200;

/// The row of one sheet, or under one separator, that comes closest to being the header.
struct Candidate {
  Header header;
  std::vector<std::string> missing;
  std::size_t matched = 0, words = 0;
  bool is_certain = false;  ///< It has every name that is required or mapped, and there is one.
  std::optional<InputError> failure;
  std::string guess;  ///< What to say of the encoding, if it was guessed.

  [[nodiscard]] bool complete() const { return !header.names.empty() && missing.empty(); }
  /// Of two that are refused alike, the one that its separator splits is the better to show.
  [[nodiscard]] auto rank() const {
    const bool is_split = !complete() && !header.is_aligned() && header.names.size() > 1;
    return std::tuple(complete(), matched, words, !header.names.empty(), is_split);
  }
  [[nodiscard]] bool closer_than(const Candidate& other) const { return rank() > other.rank(); }
};

using Texts = std::vector<std::string>;

/// A merged heading stands in its first column alone, and holds for the named columns up to the next.
Texts stacked_names(const std::deque<Texts>& rows) {
  std::size_t width = 0;
  for (const Texts& row : rows) width = std::max(width, row.size());
  Texts names(width), held(rows.size());
  for (std::size_t column = 0; column < width; ++column) {
    bool is_named = false;
    for (std::size_t level = 0; level < rows.size(); ++level) {
      const std::string own = column < rows[level].size() ? rows[level][column] : "";
      is_named = is_named || !own.empty();
      if (is_named) held[level] = own;
    }
    for (const std::string& part : held) {
      if (is_named && !part.empty())
        (names[column] += names[column].empty() ? "" : between_header_rows) += part;
    }
  }
  return names;
}

/// It may have a field's number in front, as the Tripartite Template's 12_CIC_code has.
bool is_word(std::string_view name) {
  const std::size_t digits = name.find_first_not_of("0123456789");
  if (digits == std::string_view::npos) return false;
  return digits == 0
             ? is_letter(name[0])
             : name.find('_') != std::string_view::npos && std::any_of(name.begin(), name.end(), is_letter);
}

Candidate judge(const Header& header, const NameIndex& index, const TableSource& source,
                const Texts& required) {
  Candidate candidate{header};
  candidate.words = std::count_if(header.names.begin(), header.names.end(), is_word);
  std::size_t sought = 0;
  const auto seek = [&](const std::string& theirs) {
    const bool found = !index.places_of(theirs).empty();
    sought += theirs.empty() ? 0 : 1;
    candidate.matched += found && !theirs.empty() ? 1 : 0;
    return found;
  };
  for (const std::string& ours : required) {
    const bool is_mapped = option_for(source.columns, ours) != nullptr;
    if (option_for(source.positions, ours) != nullptr ||
        (!is_mapped && option_for(source.constants, ours) != nullptr))
      continue;
    if (is_mapped ? index.places_of(their_name(source, ours)).empty() : !seek(ours))
      candidate.missing.push_back(ours);
  }
  for (const auto& mapping : source.columns) seek(mapping.second);
  candidate.is_certain = candidate.complete() && sought > 0 && candidate.matched == sought;
  return candidate;
}

bool has_figure(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(),
                     [](const RawCell& cell) { return holds_number(cell) || read_cell_date(cell.text); });
}

/// Any sentence splits into words at its spaces, so such a header must have as many as the figures below it.
bool may_be_header(const Header& header, const Row& below, int header_rows) {
  if (!header.is_aligned()) return header_rows < 2 || has_figure(below);
  const auto ends_a_cell = [](const std::string& name) { return name.ends_with(',') || name.ends_with(';'); };
  return header.names.size() > 1 && header.names.size() == below.cells.size() && has_figure(below) &&
         std::none_of(header.names.begin(), header.names.end(), ends_a_cell);
}

/// With no name to go by, the header is the first of the rows with the most words.
Candidate search(Header header, const TableSource& source, const Layouts& layouts) {
  Candidate best{header};
  const auto try_layouts = [&] {
    const NameIndex index(header.names);
    for (const Texts& required : layouts) {
      Candidate candidate = judge(header, index, source, required);
      if (source.header_rows == 0) candidate.words = std::min<std::size_t>(header.names.size(), 2);
      if (candidate.is_certain || candidate.closer_than(best)) best = std::move(candidate);
      if (best.is_certain) return;
    }
  };
  try {
    const std::unique_ptr<RowStream> rows = header.open();
    std::deque<Texts> latest;
    Row row;
    bool more = rows->next(row);
    if (source.header_rows == 0) {
      header.names.resize(row.cells.size());
      try_layouts();
      return best;
    }
    for (int count = 0; count < most_rows_searched && more && !best.is_certain; ++count) {
      Texts& texts = latest.emplace_back();
      for (const RawCell& cell : row.cells) texts.emplace_back(cell.text);
      if (std::ssize(latest) > source.header_rows) latest.pop_front();
      header.position.line = row.line;
      header.names = stacked_names(latest);
      const bool looks_below = header.is_aligned() || source.header_rows > 1;
      if (looks_below) more = rows->next(row);
      if (std::ssize(latest) == source.header_rows && may_be_header(header, row, source.header_rows))
        try_layouts();
      if (!looks_below && !best.is_certain) more = rows->next(row);
    }
  } catch (const InputError& error) {
    best.failure = error;
  }
  return best;
}

[[noreturn]] void refuse(const Candidate& closest, const TableSource& source) {
  if (closest.failure) throw InputError(*closest.failure);
  if (closest.header.names.empty()) {
    throw InputError({source.file.string()}, "",
                     source.header_rows > 1
                         ? fmt::format("has no figures under a header of {} rows; correct {}",
                                       source.header_rows, option_name(source, "header_rows"))
                         : "is empty; expected a header row and rows of data");
  }
  Texts found;
  for (const std::string& name : closest.header.names) {
    if (!name.empty()) found.push_back(in_quotes(name));
  }
  constexpr std::size_t most_listed = 60;
  if (found.size() > most_listed) {
    found.resize(most_listed);
    found.emplace_back("...");
  }
  Texts missing;
  for (const std::string& ours : closest.missing) missing.push_back(in_quotes(their_name(source, ours)));
  const bool may_be_garbled = !closest.guess.empty() && !std::all_of(found.begin(), found.end(), is_ascii);
  throw InputError(
      closest.header.position, "",
      fmt::format("there is no column {}; {}{}; {}{}", fmt::join(missing, ", "),
                  found.empty() ? "the table has no header" : "this row has ", fmt::join(found, ", "),
                  how_to_name_column(source, closest.missing[0], closest.header.names),
                  may_be_garbled ? ". The file " + closest.guess : ""));
}

Candidate search_text(const TableSource& source, const Layouts& layouts) {
  if (!source.sheet.empty()) {
    throw InputError(
        {source.file.string()}, "",
        fmt::format("is not a workbook, so it has no sheet {}; name no sheet", in_quotes(source.sheet)));
  }
  const Encoding encoding = encoding_of_file(
      source.file, {source.encoding, "save it as UTF-8" + or_set(source, "encoding", "the one that it has")});
  const std::string guess = encoding.is_guess ? fmt::format("was read as {}; if that garbles its letters, {}",
                                                            encoding.name, encoding.remedy)
                                              : "";
  if (encoding.is_guess && encoding.name != western_encoding)
    source.log->note(fmt::format("{} {}", source.file.string(), guess));
  const auto under = [&](char separator) {
    const auto open = [file = source.file, encoding, separator] {
      return csv_rows(file, encoding, separator);
    };
    Candidate candidate = search({{source.file.string()}, {}, separator, open}, source, layouts);
    candidate.guess = guess;
    return candidate;
  };
  Candidate best = under(';');
  // The comma comes last, so that in a table of one column it can be the decimal mark.
  for (const char separator : {'\t', '|', ','}) {
    if (Candidate candidate = under(separator); candidate.closer_than(best)) best = std::move(candidate);
  }
  if (best.complete() && (best.matched > 0 || best.header.names.size() > 1)) return best;
  for (const char separator : {wide_spaces, any_spaces}) {
    Candidate candidate = under(separator);
    if (candidate.header.names.size() > 1 && !best.closer_than(candidate)) best = std::move(candidate);
  }
  return best;
}

/// A hidden sheet counts only if the user names it.
Candidate search_workbook(const TableSource& source, const Layouts& layouts) {
  const auto workbook = std::make_shared<const Workbook>(source.file);
  const Texts& names = workbook->sheet_names;
  const bool exact = std::find(names.begin(), names.end(), source.sheet) != names.end();
  std::optional<Candidate> best;
  Texts suitable;
  for (const bool hidden : {false, true}) {
    for (std::size_t sheet = 0; sheet < names.size(); ++sheet) {
      const bool named =
          exact ? names[sheet] == source.sheet : name_key(names[sheet]) == name_key(source.sheet);
      if (workbook->is_hidden[sheet] != hidden || (!source.sheet.empty() && !named)) continue;
      const auto open = [workbook, sheet] { return sheet_rows(workbook, sheet); };
      Candidate candidate = search({{fmt::format("{}[{}]", source.file.string(), names[sheet])},
                                    {},
                                    0,
                                    open,
                                    workbook->counts_from_1904},
                                   source, layouts);
      if (candidate.failure) throw InputError(*candidate.failure);
      if (candidate.complete()) suitable.push_back(in_quotes(names[sheet]));
      if (best && (!candidate.closer_than(*best) || (hidden && !candidate.complete()))) continue;
      best = std::move(candidate);
      source.log->sheet = names[sheet];
    }
    if (suitable.empty()) continue;
    if (hidden && source.sheet.empty()) {
      throw InputError(
          {source.file.string()}, "",
          fmt::format("only the hidden sheet {} has the columns needed; give them to a visible sheet, or {}",
                      suitable.front(), how_to_set(source, "sheet", "its name if it is meant")));
    }
    break;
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

}  // namespace

std::unique_ptr<RowStream> Header::body() const {
  std::unique_ptr<RowStream> rows = open();
  for (Row row; position.line > 0 && rows->next(row) && row.line != position.line;) {
  }
  return rows;
}

Header find_header(const TableSource& source, const Layouts& layouts) {
  const auto open_xtbml = [source] { return xtbml_rows(source); };
  const Candidate best = is_workbook(source.file) ? search_workbook(source, layouts)
                         : is_xtbml(source.file)
                             ? search({{source.file.string()}, {}, 0, open_xtbml}, source, layouts)
                             : search_text(source, layouts);
  if (!best.complete()) refuse(best, source);
  return best.header;
}

}  // namespace tabular

std::vector<std::string> sheet_names(const std::filesystem::path& file) {
  return tabular::is_workbook(file) ? tabular::Workbook(file).sheet_names : std::vector<std::string>{};
}

}  // namespace backbook
