#include "report/workbook.hpp"

#include <fmt/format.h>
#include <xlsxwriter.h>

#include <sys/mman.h>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <numeric>

#include "input/errors.hpp"
#include "input/text_file.hpp"
#include "output/descriptor.hpp"

namespace backbook::report {
namespace {

void succeed(lxw_error error) {
  if (error != LXW_NO_ERROR)
    throw OutputError(fmt::format(
        "report.xlsx cannot be made: {}; check that TMPDIR names a folder with room", lxw_strerror(error)));
}

std::string cut_to(std::string text, std::size_t bytes) {
  while (bytes < text.size() && (text[bytes] & 0xc0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

/// It shows as many decimals as the page does.
std::string number_format(const Entry& entry) {
  if (entry.form == Form::calendar_year) return "0";
  if (entry.form == Form::amount)
    return entry.value != 0 && std::abs(entry.value) < 100 ? "#,##0.00" : "#,##0";
  if (entry.text.find("e-") != std::string::npos || entry.text.find("e+") != std::string::npos)
    return "General";
  const std::size_t point = entry.text.find('.');
  const std::size_t decimals =
      point == std::string::npos
          ? 0
          : std::min(entry.text.find_first_not_of("0123456789", point + 1), entry.text.size()) - point - 1;
  const std::string digits = "#,##0" + (decimals > 0 ? '.' + std::string(decimals, '0') : "");
  return entry.form == Form::percent  ? digits + '%'
         : entry.form == Form::points ? fmt::format("+{0};-{0};{0}", digits)
                                      : digits;
}

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const std::string& file, std::string scratch) : scratch_(std::move(scratch)) {
    lxw_workbook_options options{.tmpdir = scratch_.data()};
    book_.reset(workbook_new_opt(file.c_str(), &options));
    if (!book_) succeed(LXW_ERROR_MEMORY_MALLOC_FAILED);
    // A fixed date, so that the same results give the same bytes.
    lxw_doc_properties properties{.created = 946684800};
    succeed(workbook_set_properties(book_.get(), &properties));
  }

  void write(const Page& page) && {
    write_words(page);
    for (const Part& part : page.parts) {
      for (const Table& table : part.tables)
        write_table(table, table.title.empty() ? part.title : table.title);
      for (const Chart& chart : part.charts) {
        if (part.tables.empty() && !chart.is_all_zero) write_table(chart.table, chart.heading.title);
      }
    }
    for (const Table& table : page.annexes) write_table(table, table.title);
    succeed(workbook_close(book_.release()));
  }

 private:
  struct Style {
    std::string number;
    bool bold = false, right = false, wraps = false, is_header = false;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparisons with 0 that this implies.
    auto operator<=>(const Style&) const = default;
  };

  lxw_format* format_of(const Style& style) {
    lxw_format*& format = formats_[style];
    if (format != nullptr) return format;
    format = workbook_add_format(book_.get());
    // With the format of text, a cell stays text even when it is edited.
    format_set_num_format(format,
                          style.number.empty() ? style.wraps ? "General" : "@" : style.number.c_str());
    format_set_align(format, style.right ? LXW_ALIGN_RIGHT : LXW_ALIGN_LEFT);
    format_set_align(format, style.is_header ? LXW_ALIGN_VERTICAL_BOTTOM : LXW_ALIGN_VERTICAL_TOP);
    if (style.bold) format_set_bold(format);
    if (style.wraps) format_set_text_wrap(format);
    if (style.is_header) format_set_bottom(format, LXW_BORDER_THIN);
    return format;
  }

  /// A sheet's name has at most 31 characters, lacks some, and differs from the others in more than its case.
  void start_sheet(std::string title) {
    std::replace_if(
        title.begin(), title.end(),
        [](char c) {
          return c >= 0 && (c < ' ' || std::string_view("[]:*?/\\'").find(c) != std::string_view::npos);
        },
        ' ');
    constexpr std::size_t longest = 31;
    if (title.size() > longest) title = cut_to(title, std::min(title.find_last_of(" ,", longest), longest));
    std::string name = title;
    for (int n = 2; name.empty() || workbook_validate_sheet_name(book_.get(), name.c_str()) != LXW_NO_ERROR;
         ++n)
      name = fmt::format("{} {}", cut_to(title, longest - 5), n);
    sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
    if (sheet_ == nullptr) succeed(LXW_ERROR_MEMORY_MALLOC_FAILED);
    worksheet_set_landscape(sheet_);
    worksheet_fit_to_pages(sheet_, 1, 0);
    row_ = 0;
  }

  void put(std::size_t column, const std::string& text, const Style& style) {
    constexpr std::size_t longest = 32767;
    succeed(worksheet_write_string(sheet_, row_, column, cut_to(text, longest).c_str(), format_of(style)));
  }

  void put_line(const std::string& text, const Style& style) {
    if (text.empty()) return;
    // Spreadsheets do not make room for wrapped text when they open a file.
    constexpr double line_height = 15, slack = 1.15;
    const double lines = std::ceil(slack * static_cast<double>(text.size()) / width_) +
                         static_cast<double>(std::count(text.begin(), text.end(), '\n'));
    if (style.wraps) worksheet_set_row(sheet_, row_, line_height * lines, nullptr);
    put(0, text, style);
    ++row_;
  }

  void write_words(const Page& page) {
    start_sheet("Summary");
    // LibreOffice does not shrink a single column to fit the page, but cuts it off.
    worksheet_set_column(sheet_, 0, 0, width_ = 90, nullptr);
    put_line(page.title, {.bold = true});
    put_line(page.facts, {});
    put_line(page.description, {.wraps = true});
    for (const std::string& warning : page.warnings) put_line(warning, {.bold = true, .wraps = true});
    for (const Part& part : page.parts) {
      if (part.lead.empty() && part.paragraphs.empty() && part.tiles.empty()) continue;
      ++row_;
      put_line(part.title, {.bold = true, .is_header = true});
      put_line(part.lead, {.wraps = true});
      for (const Tile& tile : part.tiles)
        put_line(fmt::format("{}: {}. {}", tile.title, tile.value, tile.detail), {.wraps = true});
      for (const std::string& paragraph : part.paragraphs) put_line(paragraph, {.wraps = true});
    }
  }

  /// The details of a column's cells get a column of their own.
  static Table with_details_apart(Table table) {
    for (std::size_t column = table.columns.size(); column-- > 0;) {
      const auto has_detail = [&](const std::vector<Entry>& row) {
        return column < row.size() && !row[column].detail.empty();
      };
      if (std::none_of(table.rows.begin(), table.rows.end(), has_detail)) continue;
      const auto next = static_cast<std::ptrdiff_t>(column + 1);
      table.columns.emplace(table.columns.begin() + next);
      for (std::vector<Entry>& row : table.rows) {
        if (column < row.size()) row.insert(row.begin() + next, Entry(row[column].detail));
      }
    }
    return table;
  }

  void write_table(const Table& shown_table, const std::string& title) {
    const Table table = with_details_apart(shown_table);
    start_sheet(title);
    put_line(title, {.bold = true});
    std::vector<double> widths(table.columns.size(), 14);
    for (std::size_t column = 0; column < table.columns.size(); ++column)
      put(column, table.columns[column],
          {.bold = true, .right = column >= table.text_columns, .wraps = true, .is_header = true});
    worksheet_freeze_panes(sheet_, ++row_, 1);
    for (std::size_t i = 0; i < table.rows.size(); ++i, ++row_) {
      for (std::size_t column = 0; column < table.rows[i].size(); ++column) {
        const Entry& entry = table.rows[i][column];
        Style style{.bold = table.totals.contains(i), .right = column >= table.text_columns};
        if (std::isfinite(entry.value)) {
          style.number = number_format(entry);
          succeed(worksheet_write_number(sheet_, row_, column,
                                         entry.form == Form::points ? 100 * entry.value : entry.value,
                                         format_of(style)));
        } else if (entry.text != shown(not_applicable, Form::number)) {
          put(column, entry.text, style);
        }
        const std::size_t letters = entry.form == Form::amount ? 16 : entry.text.size();
        widths.at(column) = std::clamp(static_cast<double>(letters) + 2, widths[column], 80.0);
      }
    }
    for (std::size_t column = 0; column < widths.size(); ++column)
      worksheet_set_column(sheet_, column, column, widths[column], nullptr);
    ++row_;
    if (table.footnote.empty()) return;
    width_ = std::accumulate(widths.begin(), widths.end(), 0.0);
    if (widths.size() > 1)
      succeed(
          worksheet_merge_range(sheet_, row_, 0, row_, widths.size() - 1, "", format_of({.wraps = true})));
    put_line(table.footnote, {.wraps = true});
  }

  std::string scratch_;
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
  std::map<Style, lxw_format*> formats_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_row_t row_ = 0;
  double width_ = 1;  ///< Of a line of words, in letters.
};

}  // namespace

/// The library writes only to a name, so it is given that of a file in memory.
std::string to_xlsx(const Page& page) {
  const Descriptor memory(memfd_create("report.xlsx", MFD_CLOEXEC));
  const std::string name = fmt::format("/proc/self/fd/{}", memory.number());
  std::error_code ignored;
  WorkbookWriter(name, std::filesystem::temp_directory_path(ignored).string()).write(page);
  return read_bytes(name, std::size_t{1} << 30);
}

}  // namespace backbook::report
