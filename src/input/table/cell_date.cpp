#include "input/table/cell_date.hpp"

#include <fmt/format.h>

#include <array>
#include <string>
#include <vector>

#include "input/table/rows.hpp"

namespace backbook {
namespace tabular {
namespace {

/// From 1, or 0. A name in English, German, French, Dutch, Italian or Spanish, or at least its first three
/// letters.
int month_named(std::string_view word) {
  static constexpr std::array<std::string_view, 12> names = {
      " january januar j\u00e4nner janvier januari gennaio enero",
      " february februar f\u00e9vrier fevrier februari febbraio febrero",
      " march m\u00e4rz maerz mrz mars maart mrt marzo",
      " april avril aprile abril",
      " may mai mei maggio mayo",
      " june juni juin giugno junio",
      " july juli juillet luglio julio",
      " august ao\u00fbt aout augustus agosto",
      " september septembre settembre septiembre",
      " october oktober octobre ottobre octubre",
      " november novembre noviembre",
      " december dezember d\u00e9cembre decembre dicembre diciembre"};
  const std::string start = " " + name_key(word);
  int found = 0;
  for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
    if (names[month - 1].find(start) == std::string_view::npos) continue;
    if (found != 0) return 0;
    found = month;
  }
  return found;
}

/// "2030-12-31T00:00:00" and "12/31/2030 12:00 AM" lose their time of day.
std::string_view without_time(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return text;
  return text.substr(0, text.find_last_of("T ", colon));
}

struct DateParts {
  std::vector<std::string_view> numbers;
  int named_month = 0;
};

std::optional<DateParts> split_date(std::string_view text) {
  DateParts parts;
  while (!text.empty()) {
    const auto same_kind = is_digit(text[0]) ? is_digit : is_letter;
    const auto length =
        static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), same_kind) - text.begin());
    const std::string_view word = text.substr(0, length);
    if (length == 0) {
      if (std::string_view(" ,./-").find(text[0]) == std::string_view::npos) return std::nullopt;
    } else if (is_digit(word[0])) {
      if (length > 4 || parts.numbers.size() == 3) return std::nullopt;
      parts.numbers.push_back(word);
    } else if (word != "st" && word != "nd" && word != "rd" && word != "th") {
      if (parts.named_month != 0) return std::nullopt;
      parts.named_month = month_named(word);
      if (parts.named_month == 0) return std::nullopt;
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  if (parts.numbers.size() != (parts.named_month != 0 ? 2 : 3)) return std::nullopt;
  return parts;
}

int value_of(std::string_view digits) { return std::stoi(std::string(digits)); }

std::optional<Date> valid_date(int year, int month, int day) {
  const Date date = std::chrono::year(year) / month / day;
  return month <= 12 && day <= 31 && date.ok() ? std::optional(date) : std::nullopt;
}

/// 20301231
std::optional<DateReadings> read_compact_date(std::string_view digits) {
  const int year = value_of(digits.substr(0, 4));
  const std::optional<Date> date =
      valid_date(year, value_of(digits.substr(4, 2)), value_of(digits.substr(6)));
  if (!date || year < 1900 || (year > 2200 && year % 1000 != 999)) return std::nullopt;
  return DateReadings{date, date};
}

}  // namespace

std::optional<DateReadings> read_cell_date(std::string_view text, int first_year) {
  text = without_time(text);
  if (text.size() == 8 && std::all_of(text.begin(), text.end(), is_digit)) return read_compact_date(text);
  const std::optional<DateParts> parts = split_date(text);
  if (!parts) return std::nullopt;
  std::vector<std::string_view> numbers = parts->numbers;
  const bool year_first = numbers[0].size() == 4;
  if (year_first) std::rotate(numbers.begin(), numbers.begin() + 1, numbers.end());
  const std::string_view written_year = numbers.back();
  numbers.pop_back();
  if (written_year.size() % 2 != 0 || numbers.front().size() > 2 || numbers.back().size() > 2)
    return std::nullopt;

  DateReadings readings{.lacks_century = written_year.size() == 2};
  int year = value_of(written_year);
  if (readings.lacks_century) year = first_year + (year - first_year % 100 + 100) % 100;
  const int first = value_of(numbers.front()), second = value_of(numbers.back());
  readings.month_first = valid_date(year, parts->named_month != 0 ? parts->named_month : first, second);
  readings.day_first =
      year_first || parts->named_month != 0 ? readings.month_first : valid_date(year, second, first);
  return readings;
}

/// The usual count includes 29 February 1900, which never was.
std::optional<Date> date_of_serial(double serial, bool from_1904) {
  using namespace std::chrono;
  constexpr double last_day = 2958465;  // 31 December 9999
  if (serial < 0 || serial > last_day) return std::nullopt;
  const sys_days origin = from_1904 ? 1904y / 1 / 1 : serial < 60 ? 1899y / 12 / 31 : 1899y / 12 / 30;
  return origin + days(static_cast<int>(serial));
}

}  // namespace tabular

std::string iso_text(const Date& date) {
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

std::optional<Date> parse_iso_date(std::string_view text) {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  const std::optional<tabular::DateReadings> readings = tabular::read_cell_date(text);
  return readings ? readings->day_first : std::nullopt;
}

}  // namespace backbook
