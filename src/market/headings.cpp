#include "market/headings.hpp"

#include <algorithm>

#include "input/table/rows.hpp"

namespace backbook {
namespace {

/// In lower case. A capital after a small letter starts a word, as in ZeroRate.
std::vector<std::string> words_of_heading(std::string_view heading) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::vector<std::string> words;
  bool in_word = false;
  for (std::size_t i = 0; i < heading.size(); ++i) {
    const char c = heading[i];
    const bool is_letter = tabular::is_letter(c);
    if (is_letter && (!in_word || (is_capital(c) && is_small(heading[i - 1])))) words.emplace_back();
    if (is_letter) words.back() += c;
    in_word = is_letter;
  }
  for (std::string& word : words) word = name_key(word);
  return words;
}

}  // namespace

bool heading_has(std::string_view heading, std::string_view words) {
  return std::ranges::any_of(words_of_heading(heading),
                             [&](const std::string& word) { return is_among(word, words); });
}

bool heading_says_prices(std::string_view heading) {
  return heading_has(heading,
                     "price prices df factor factors discountfactor deflator preis prix diskontfaktor "
                     "abzinsungsfaktor facteur");
}

bool heading_says_levels(std::string_view heading) {
  const std::vector<std::string> words = words_of_heading(heading);
  return !words.empty() && is_among(words.back(), "index level levels price prices tri indice kurs");
}

bool heading_says_logarithms(std::string_view heading) {
  return heading_has(heading,
                     "continuous continuously cont cts cc log ln logreturn logarithmic exponential stetig "
                     "stetige stetiger kontinuierlich continu continue continuo") ||
         name_key(heading).find("c.c.") != std::string::npos;
}

}  // namespace backbook
