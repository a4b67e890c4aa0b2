#include "mortality/life_heading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "input/table/units.hpp"

namespace backbook {
namespace {

constexpr int first_table_year = 1700, last_table_year = 2400;

/// The runs of letters and those of digits, in small letters.
std::vector<std::string> words_of(std::string_view heading) {
  const auto kind_of = [](unsigned char c) {
    return std::isdigit(c) != 0 ? 1 : std::isalpha(c) != 0 || c > 127 ? 2 : 0;
  };
  std::vector<std::string> words;
  for (std::size_t start = 0, end = 0; start < heading.size(); start = end) {
    while (end < heading.size() && kind_of(heading[end]) == kind_of(heading[start])) ++end;
    if (kind_of(heading[start]) != 0) words.push_back(name_key(heading.substr(start, end - start)));
  }
  return words;
}

Figures figures_of(char symbol) { return symbol == 'q' ? Figures::death_rates : Figures::survivors; }

/// q[x]+1 and qx+2 are for the row's age at entry, and q[x-1]+1 is for its age attained. Likewise l, and y.
std::optional<LifeHeading> read_notation(std::string_view heading) {
  std::string text = name_key(heading);
  // A minus sign of any kind goes, as the hyphen has.
  std::erase_if(text, [](unsigned char c) {
    return c > 127 || std::string_view("_(){}").find(static_cast<char>(c)) != std::string_view::npos;
  });
  const std::size_t letter = text.find_first_of("xy"), plus = text.rfind('+');
  if (letter == std::string::npos || (text[0] != 'q' && text[0] != 'l')) return std::nullopt;
  const std::optional<double> number = plus == std::string::npos ? 0 : parse_number(text.substr(plus + 1));
  if (!number || !Range::count(0, oldest_age).holds(*number)) return std::nullopt;
  const int years = static_cast<int>(*number);
  LifeHeading found{.figures = figures_of(text[0]), .duration = years, .years_older = years};
  if (text[letter] == 'y') found.sex = Sex::female;
  text[letter] = 'x';
  const std::string life = text.substr(0, plus).substr(1);
  if (life == "[x]") return found;
  if (life == fmt::format("[x{}]", years)) {
    found.years_older = 0;
    return found;
  }
  if (life != "x" || years == 0) return std::nullopt;
  found.duration.reset();
  found.is_ultimate = true;
  return found;
}

/// qx and ly, with a sex in the same word as in qxm and maleqx.
bool read_symbol(std::string_view word, LifeHeading& found) {
  for (const std::string_view symbol : {"qx", "qy", "lx", "ly", "q", "l"}) {
    if (!word.starts_with(symbol) && !word.ends_with(symbol)) continue;
    const std::string_view rest =
        word.substr(word.starts_with(symbol) ? symbol.size() : 0, word.size() - symbol.size());
    if (!rest.empty() && !sex_called(rest)) continue;
    found.figures = figures_of(symbol[0]);
    if (symbol.ends_with('y')) found.sex = Sex::female;
    if (!rest.empty()) found.sex = sex_called(rest);
    return true;
  }
  return false;
}

bool read_word(const std::string& word, LifeHeading& found) {
  if (read_symbol(word, found)) return true;
  if (const std::optional<Sex> sex = sex_called(word)) {
    found.sex = sex;
  } else if (word == "y" && found.figures) {
    found.sex = Sex::female;
  } else if (is_among(word,
                      "born birth yob cohort cohorte gen generation génération jahrgang geburtsjahr "
                      "geburtsjahrgang geboortejaar")) {
    found.years = TableYears::birth;
  } else if (is_among(word, "calendar kalenderjahr kalenderjaar")) {
    found.years = TableYears::calendar;
  } else if (is_among(word, "ultimate ult ultimo")) {
    found.is_ultimate = true;
  } else if (is_among(word, "over more later plus")) {
    found.is_open = true;
  } else {
    return is_among(word,
                    "x of in and or year years jahr jaar année dur duration durations policy policyyear");
  }
  return true;
}

}  // namespace

LifeHeading read_life_heading(std::string_view heading) {
  heading = tabular::split_heading(heading).name;
  if (const std::optional<LifeHeading> notation = read_notation(heading)) return *notation;
  if (heading.ends_with(".0")) heading.remove_suffix(2);
  LifeHeading found{.is_open = heading.ends_with('+')};
  found.mentions_selection = heading.find("[x") != std::string_view::npos;
  const std::vector<std::string> words = words_of(heading);
  std::vector<double> numbers;
  bool names_duration = false;
  for (const std::string& word : words) {
    names_duration = names_duration || word.starts_with("dur") || word.starts_with("policy");
    found.mentions_selection = found.mentions_selection || is_among(word, "select sel");
    found.mentions_improvement = found.mentions_improvement || word.starts_with("improvement") ||
                                 word.starts_with("trend") || word.ends_with("trend");
    if (is_digit(word.empty() ? ' ' : word[0])) {
      numbers.push_back(parse_number(word).value_or(-1));
    } else if (!read_word(word, found)) {
      found.is_understood = false;
    }
  }
  // A letter alone may be anything.
  if (!found.is_understood && !found.figures &&
      std::none_of(words.begin(), words.end(),
                   [](const std::string& word) { return word.size() > 1 && sex_called(word); }))
    found.sex.reset();
  if (numbers.size() == 1 && Range::count(first_table_year, last_table_year).holds(numbers[0])) {
    found.year = static_cast<int>(numbers[0]);
  } else if (numbers.size() == 1 && Range::count(0, oldest_age).holds(numbers[0]) &&
             (names_duration || !found.figures)) {
    // q1 and q2 are more often two bases than two policy years.
    found.duration = static_cast<int>(numbers[0]);
  } else if (!numbers.empty()) {
    found.is_understood = false;
  }
  // x+2 heads the ages beside ultimate rates.
  if (found.mentions_selection || heading.starts_with('-') ||
      name_key(heading).find("x+") != std::string::npos)
    found.is_understood = false;
  return found;
}

}  // namespace backbook
