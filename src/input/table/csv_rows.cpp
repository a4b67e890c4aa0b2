#include <unicode/uniset.h>

#include <climits>
#include <optional>
#include <string>

#include "input/errors.hpp"
#include "input/table/rows.hpp"
#include "input/text_file.hpp"

namespace backbook::tabular {
namespace {

constexpr std::size_t most_row_bytes = 10'000'000;

/// Drops the apostrophe that keeps a spreadsheet from taking text for a formula, and Excel's ="...".
std::string_view without_formula_guard(std::string_view text) {
  if (text.size() < 2) return text;
  if (text[0] == '\'' && std::string_view("=+-@").find(text[1]) != std::string_view::npos)
    return text.substr(1);
  if (text[0] == '=' && text[1] == '"' && text.size() > 2 && text.back() == '"') {
    return trimmed(text.substr(2, text.size() - 3));
  }
  return text;
}

class CsvRows final : public RowStream {
 public:
  CsvRows(const std::filesystem::path& file, const Encoding& encoding, char separator)
      : name_(file.string()),
        stream_(std::make_unique<std::ifstream>(open_file(file)), name_, encoding),
        separator_(separator) {}

 private:
  bool read(Row& row) override {
    const std::optional<std::string_view> line = next_line();
    if (!line) return false;
    row.line = line_;
    row.cells.clear();
    if (separator_ == any_spaces || separator_ == wide_spaces) {
      split_aligned(*line, row);
    } else if (line->find('"') == std::string_view::npos) {
      split(*line, separator_, row);
    } else {
      split(without_quotes(*line), '\0', row);
    }
    return true;
  }

  /// Valid until the next call.
  std::optional<std::string_view> next_line() {
    std::size_t end = text_.find('\n', start_);
    while (end == std::string::npos) {
      text_.erase(0, start_);
      start_ = 0;
      const std::size_t searched = text_.size();
      if (searched > most_row_bytes) {
        throw InputError({name_, line_ + 1}, "", "the row is past the limit of 10 MB; is this a table?");
      }
      if (!stream_.append_to(text_, line_ + 1)) {
        if (text_.empty()) return std::nullopt;
        text_ += '\n';
      }
      end = text_.find('\n', searched);
    }
    const std::string_view line(&text_[start_], end - start_);
    start_ = end + 1;
    if (line_ < INT_MAX - 1) ++line_;
    return line;
  }

  static void add(std::string_view text, Row& row) {
    if (!text.empty() && !(is_digit(text.front()) && is_digit(text.back()))) {
      text = without_formula_guard(trimmed(text));
    }
    row.cells.emplace_back().text = text;
  }

  static void split(std::string_view line, char separator, Row& row) {
    for (std::size_t end = 0; (end = line.find(separator)) != std::string_view::npos;
         line.remove_prefix(end + 1)) {
      add(line.substr(0, end), row);
    }
    add(line, row);
  }

  void split_aligned(std::string_view line, Row& row) const {
    if (line.find_first_not_of(" -=") == std::string_view::npos) return;  // A rule under the header.
    for (line = trimmed(line); !line.empty();) {
      const std::size_t quote = line.starts_with('"') ? line.find('"', 1) : std::string_view::npos;
      const bool is_quoted = quote != std::string_view::npos;
      const std::size_t end =
          is_quoted
              ? quote + 1
              : std::min({line.find(separator_ == any_spaces ? " " : "  "), line.find('\t'), line.size()});
      add(is_quoted ? line.substr(1, quote - 1) : line.substr(0, end), row);
      line = trimmed(line.substr(end));
    }
  }

  /// The row's cells with zeros between them, which no text holds. Valid until the next call.
  std::string_view without_quotes(std::string_view line) {
    for (unquoted_.clear();; unquoted_ += '\0') {
      const std::size_t first = line.find_first_not_of(separator_ == '\t' ? " " : " \t");
      if (first != std::string_view::npos && line[first] == '"') {
        line.remove_prefix(first + 1);
        take_quoted(line);
      }
      const std::size_t end = line.find(separator_);
      unquoted_ += line.substr(0, end);
      if (end == std::string_view::npos) return unquoted_;
      line.remove_prefix(end + 1);
    }
  }

  /// Moves `line` past the closing quote, which may be on a later line.
  void take_quoted(std::string_view& line) {
    const int opened = line_;
    const auto unclosed = [&] {
      return InputError({name_, opened}, "", "a quote opens here and is not closed; close it or remove it");
    };
    for (;;) {
      const std::size_t quote = line.find('"');
      unquoted_ += line.substr(0, quote);
      if (quote == std::string_view::npos) {
        const std::optional<std::string_view> further = next_line();
        if (!further || unquoted_.size() > most_row_bytes) throw unclosed();
        unquoted_ += '\n';
        line = *further;
        continue;
      }
      line.remove_prefix(quote + 1);
      if (!line.starts_with('"')) break;
      unquoted_ += '"';
      line.remove_prefix(1);
    }
    // Text after the quote shows that it belongs to another cell, and that the rows between were swallowed.
    if (line_ != opened && !trimmed(line.substr(0, line.find(separator_))).empty()) throw unclosed();
  }

  std::string name_;
  TextStream stream_;
  char separator_;
  std::string text_;
  std::size_t start_ = 0;
  int line_ = 0;
  std::string unquoted_;
};

}  // namespace

std::string_view trimmed(std::string_view text) {
  static const icu::UnicodeSet blanks =
      *icu::UnicodeSet().addAll(u" \t\n\r\u00a0\u2009\u200b\u200e\u202f\u3000\ufeff").freeze();
  text.remove_prefix(blanks.spanUTF8(text.data(), static_cast<int>(text.size()), USET_SPAN_CONTAINED));
  return text.substr(0, blanks.spanBackUTF8(text.data(), static_cast<int>(text.size()), USET_SPAN_CONTAINED));
}

std::unique_ptr<RowStream> csv_rows(const std::filesystem::path& file, const Encoding& encoding,
                                    char separator) {
  return std::make_unique<CsvRows>(file, encoding, separator);
}

}  // namespace backbook::tabular
