#include "mortality/age_label.hpp"

#include <string>
#include <vector>

#include "input/table/table.hpp"

namespace backbook {

std::optional<int> read_age_label(std::string_view text) {
  if (text.starts_with('-')) return std::nullopt;
  std::vector<int> numbers;
  std::string words;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", at), text.size());
    if (end - at > 3) return std::nullopt;
    if (end > at) numbers.push_back(std::stoi(std::string(text.substr(at, end - at))));
    if (end < text.size() && std::string_view(" -_").find(text[end]) == std::string_view::npos)
      words += text[end];
    at = end + 1;
  }
  words = name_key(words);
  for (const std::string_view unit : {"years", "year", "jahre", "jahr", "ans"}) {
    if (const std::size_t at = words.find(unit); at != std::string::npos) words.erase(at, unit.size());
  }
  if (numbers.size() == 2 && numbers[1] == numbers[0] + 1 &&
      (words.empty() || is_among(words, "\u2013 to bisunter")))
    return numbers[0];
  if (numbers.size() != 1) return std::nullopt;
  if (numbers[0] == 1 && is_among(words, "< under unter lessthan moinsde ylt")) return 0;
  const bool is_plain = words.empty() || words == "y";
  return is_plain || is_among(words,
                              "+ plus >= \u2265 yge andover orover andolder orolder andabove ormore undälter "
                              "u.älter undmehr u.mehr etplus ouplus ymás epiù eoltre enouder ofouder")
             ? std::optional(numbers[0])
             : std::nullopt;
}

}  // namespace backbook
