#include "input/table/cell_date.hpp"

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // It fires on the library's parser of seconds.
#endif
#include <date/date.h>
#pragma GCC diagnostic pop
#include <fmt/format.h>

#include <array>
#include <sstream>
#include <string>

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

/// In a shape, Y is a number of four digits, n one of up to two, b a month's name and 8 a run of eight
/// digits.
struct DateForm {
  std::string_view shape;
  const char* format;
  const char* month_first = format;
};
constexpr std::array<DateForm, 7> date_forms = {{{"Ynn", "%Y %m %d"},
                                                 {"nnY", "%d %m %Y", "%m %d %Y"},
                                                 {"nbY", "%d %m %Y"},
                                                 {"bnY", "%m %d %Y"},
                                                 {"Ybn", "%Y %m %d"},
                                                 {"Ynb", "%Y %d %m"},
                                                 {"8", "%Y%m%d"}}};

std::optional<Date> date_in_format(const std::string& figures, const char* format) {
  thread_local std::istringstream stream;
  stream.clear();
  stream.str(figures);
  date::sys_days day;
  return date::from_stream(stream, format, day) ? std::optional<Date>(day) : std::nullopt;
}

}  // namespace

std::optional<DateReadings> read_cell_date(std::string_view text, int first_year) {
  if (const std::size_t time = text.find(':'); time != std::string_view::npos)
    text = text.substr(0, text.find_last_of("T ", time));
  const bool is_bare = std::all_of(text.begin(), text.end(), is_digit);
  DateReadings readings;
  std::string shape, figures;  // "Dec 31st, 30" has the shape "bnY" and the figures "12 31 2030 ".
  for (std::size_t start = 0; (start = text.find_first_not_of(" ,./-")) != std::string_view::npos;) {
    text.remove_prefix(start);
    const auto same_kind = is_digit(text[0]) ? is_digit : is_letter;
    std::string word(text.begin(), std::find_if_not(text.begin(), text.end(), same_kind));
    text.remove_prefix(word.size());
    if (word.empty() || shape.size() > 3) return std::nullopt;
    if (!is_digit(word[0])) {
      if (is_among(word, "st nd rd th")) continue;
      word = std::to_string(month_named(word));
      shape += word == "0" ? '?' : 'b';
    } else if (word.size() == 2 && shape.size() == 2 && shape[0] != 'Y') {
      readings.lacks_century = true;
      word = std::to_string(first_year + (std::stoi(word) - first_year % 100 + 100) % 100);
      shape += 'Y';
    } else {
      shape += word.size() <= 2 ? 'n' : word.size() == 4 ? 'Y' : word.size() == 8 && is_bare ? '8' : '?';
    }
    (figures += word) += ' ';
  }
  const auto form = std::ranges::find(date_forms, shape, &DateForm::shape);
  if (form == date_forms.end()) return std::nullopt;
  readings.day_first = date_in_format(figures, form->format);
  readings.month_first =
      form->month_first == form->format ? readings.day_first : date_in_format(figures, form->month_first);
  // Eight digits are an amount, unless they make a likely date.
  const int year = readings.day_first ? static_cast<int>(readings.day_first->year()) : 0;
  if (shape == "8" && (year < 1900 || (year > 2200 && year % 1000 != 999))) return std::nullopt;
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
