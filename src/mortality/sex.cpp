#include "mortality/sex.hpp"

#include <fmt/format.h>

namespace backbook {

std::optional<Sex> sex_called(std::string_view word) {
  if (is_among(
          word,
          "male m h males man men mann männer männlich maennlich herr herren homme hommes masculin hombre "
          "hombres varón masculino maschio maschi maschile uomo mannen mannelijk mand mies"))
    return Sex::male;
  if (is_among(
          word,
          "female f w k females woman women frau frauen weiblich damen femme femmes féminin feminin mujer "
          "mujeres femenino feminino femmina femmine femminile donna vrouw vrouwen vrouwelijk kvinna kvinde "
          "kvinne nainen"))
    return Sex::female;
  return std::nullopt;
}

std::optional<Sex> SexColumn::read(const TableReader& table) {
  const std::string word = name_key(table.text(column_));
  has_h_ = has_h_ || word == "h";
  has_m_ = has_m_ || word == "m";
  if (has_h_ && has_m_ && (word == "h" || word == "m")) return std::nullopt;
  return sex_called(word);
}

bool SexColumn::is_unisex(const TableReader& table) const {
  return is_among(
      name_key(table.text(column_)),
      "unisex u total t both bothsexes all persons insgesamt gesamt zusammen ensemble totale totaal");
}

std::string SexColumn::complaint(const TableReader& table) const {
  const std::string_view text = table.text(column_);
  if (text.empty())
    return "is empty; write male or female" + table.or_set(column_, "constants", "one of them");
  if (is_among(name_key(text), "h m")) {
    return "has both H and M, so M may be mujer or male; write male or female" +
           table.or_set(column_, "codes", "what each means, as in {H: male, M: female}");
  }
  return fmt::format(
      "{} is not a sex; write male or female{}", in_quotes(text),
      table.or_set(column_, "codes", "what each code means, in the form {CODE: male, CODE: female}"));
}

}  // namespace backbook
