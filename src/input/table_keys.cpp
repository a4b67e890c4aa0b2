// The parts of Section that read a table's path and its options.
#include <fmt/format.h>

#include "input/encoding.hpp"
#include "input/keys.hpp"
#include "input/table/names.hpp"
#include "input/table/units.hpp"

namespace backbook {
namespace {

/// From 0. The user counts from 1, or gives a spreadsheet's letters.
std::optional<std::size_t> place_of_column(std::string_view text) {
  constexpr double most_columns = 16384;
  double number = parse_number(text).value_or(0);
  if (text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos) {
    for (const char letter : text) number = 26 * number + (letter - 'A' + 1);
  }
  return Range::count(1, most_columns).holds(number) ? std::optional(static_cast<std::size_t>(number) - 1)
                                                     : std::nullopt;
}

void read_texts_by_name(Section& keys, const Key& key, TableSource::ByName<std::string>& texts) {
  keys.by_name(key, [&](Section& inner, const Key& entry) {
    if (const std::optional<std::string> text = inner.optional_text(entry))
      texts.emplace_back(entry.name, *text);
  });
}

void read_layout_options(Section& options, TableSource& source) {
  source.encoding =
      options
          .optional_text(
              {"encoding", "A text file's encoding, such as `windows-1250`, where its bytes leave it open."})
          .value_or("");
  if (!source.encoding.empty() && !is_encoding(source.encoding)) {
    options.problem(
        "encoding",
        in_quotes(source.encoding) +
            " is not a known encoding; write one like utf-8, windows-1250, iso-8859-15 or shift_jis");
  }
  source.header_rows = static_cast<int>(
      options
          .optional_number(
              {"header_rows", "How many rows the header has, if not 1. Their names join as `Upper / Lower`."},
              Range::count(0, 5))
          .value_or(1));
  read_texts_by_name(options, {"columns", "The file's name for one of our columns."}, source.columns);
  options.by_name(
      {"positions", "Where one of our columns stands: a number from 1, or a spreadsheet's letter."},
      [&](Section& inner, const Key& entry) {
        const std::optional<std::string> text = inner.optional_text(entry);
        if (!text) return;
        const std::optional<std::size_t> place = place_of_column(*text);
        if (!place) {
          inner.problem(
              entry.name,
              in_quotes(*text) + " is no position; write one like 3 or C, or give a name under `columns`");
        } else if (tabular::option_for(source.columns, entry.name) != nullptr) {
          inner.problem(entry.name, "is also under `columns`; set it to null in one of them");
        }
        source.positions.emplace_back(entry.name, place.value_or(0));
      });
  source.ignore = options.texts({"ignore", "The file's columns that are to be left unread."});
}

void read_cell_options(Section& options, TableSource& source) {
  options.by_name({"units", "The unit of a column's bare numbers, where its heading does not give it."},
                  [&](Section& inner, const Key& entry) {
                    source.units.emplace_back(entry.name,
                                              inner.choice<CellUnit>(entry, tabular::unit_names()));
                  });
  options.by_name({"codes",
                   "For one of our columns: the file's codes, each with what it means. `*` and `?` match any "
                   "text and any letter."},
                  [&](Section& inner, const Key& entry) {
                    read_texts_by_name(inner, entry, source.codes.emplace_back().second);
                    source.codes.back().first = entry.name;
                  });
  read_texts_by_name(options,
                     {"constants", "The value of a column that the file lacks, or of its empty cells."},
                     source.constants);
  source.whole_row = options.texts(
      {"whole_row", "The columns of model points whose amounts are for all the row's policies together."});
  source.checked =
      options.texts({"checked", "Our columns whose values are meant, though a check doubts them."});
}

void read_row_options(Section& options, TableSource& source) {
  options.by_name(
      {"only", "Only the rows with one of these values in this column are read."},
      [&](Section& inner, const Key& entry) { source.only.emplace_back(entry.name, inner.texts(entry)); });
  options.branch(options.peek("totals") != nullptr, [&](Section& keys) {
    source.totals = keys.choice<TableSource::Totals>(
        {"totals", "What becomes of a row that looks like a total or a subtotal.", "refuse"},
        {"refuse", "leave_out", "data"});
  });
}

}  // namespace

std::optional<TableSource> Section::read_table(const Key& key, bool optional, const Reader& more) {
  TableSource source{.key = dotted(key.name)};
  bool named = false;
  const auto read_file = [&](Section& holder, const Key& file_key, bool may_be_absent) {
    const std::optional<Node> node = holder.take(file_key, may_be_absent, {.type = Type::file});
    if (!node || !holder.to_text(*node, file_key.name)) return;
    named = true;
    source.file = node->path();
    source.position = node->position;
    if (std::error_code ignored; !std::filesystem::is_regular_file(source.file, ignored)) {
      holder.problem(
          file_key.name,
          fmt::format("there is no file {}; give its path from {}", in_quotes(source.file.string()),
                      node->from_option ? "the working folder" : "the folder of the file that names it"));
    }
  };
  const auto read_options = [&](Section& options) {
    source.has_options = true;
    read_file(options, {"file", "A CSV or xlsx file, or a life table in XTbML."}, false);
    source.sheet =
        options.optional_text({"sheet", "The workbook's sheet, or the number of a table in XTbML."})
            .value_or("");
    source.decimal = options.choice<TableSource::Decimal>(
        {"decimal", "The decimal mark, where the file leaves it ambiguous.", "detect"},
        {"detect", "point", "comma"});
    source.dates = options.choice<TableSource::DateOrder>(
        {"dates", "The order of day and month, where the file leaves it ambiguous.", "detect"},
        {"detect", "day_first", "month_first"});
    read_layout_options(options, source);
    read_cell_options(options, source);
    read_row_options(options, source);
    if (more) more(options);
  };
  branch(
      is_mapping(key.name), [&](Section&) { open(key, true, read_options); },
      [&](Section&) { read_file(*this, key, optional); });
  if (!named) return std::nullopt;
  configuration_.tables.push_back(source);
  return source;
}

TableSource Section::table(const Key& key, const Reader& more) {
  return read_table(key, false, more).value_or(TableSource{});
}

std::optional<TableSource> Section::optional_table(const Key& key, const Reader& more) {
  return read_table(key, true, more);
}

}  // namespace backbook
