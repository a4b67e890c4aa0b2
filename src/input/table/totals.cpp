#include "input/table/totals.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/split.hpp>
#include <cmath>

#include "input/table/table.hpp"

namespace backbook::tabular {
namespace {

constexpr std::string_view
    subtotal_words =
        "subtotal subtotals grandtotal zwischensumme gesamtsumme gesamtergebnis teilergebnis "
        "teilsumme soustotal subtotaal subtotale totalgénéral totalgeneral",
    total_words =
        "total totals sum summe gesamt insgesamt ergebnis totaal totale totaux somme suma soma summa "
        "razem celkem összesen yhteensä totalt";

bool has_word_for_total(const RawCell& cell) {
  if (std::ranges::none_of(cell.text, is_letter)) return false;
  std::vector<std::string> words;
  boost::split(words, cell.text, std::not_fn(is_letter), boost::token_compress_on);
  const auto is_total = [](const std::string& word) {
    return is_among(word, total_words) || is_among(word, subtotal_words) || word.ends_with("summe");
  };
  return std::ranges::any_of(words, is_total, name_key);
}

int significant_digits(double value) {
  const std::string digits = fmt::format("{:.5e}", std::abs(value)).substr(0, 7);
  return std::max(static_cast<int>(digits.find_last_not_of("0.")), 1);
}

std::size_t hash_of_text(const RawCell& cell) {
  return cell.text.empty() || !is_letter(cell.text[0]) ? 0 : std::hash<std::string_view>{}(cell.text);
}

}  // namespace

bool names_a_total(std::string_view label) {
  if (label.size() < 3 || !is_letter(label[0])) return false;
  if (label.ends_with(':')) label.remove_suffix(1);
  constexpr std::string_view initials = "stgizercySTGIZERCY\xc3";
  if (initials.find(label[0]) == std::string_view::npos) return false;
  const std::string key = name_key(label);
  return is_among(key, total_words) || is_among(key, subtotal_words) ||
         is_among(name_key(label.substr(0, label.find_first_of(" :"))), subtotal_words);
}

/// How unlikely it is that the amounts equal the run's sums by chance, as a number of digits; nothing if they
/// do not.
std::optional<int> RunningSums::matching_digits(const Run& run, const Amounts& amounts,
                                                double tolerance) const {
  constexpr double rounded_mean = 0.005;
  const auto is_near = [](double value, double target, double share) {
    return std::abs(value - target) <= share * std::abs(target);
  };
  std::set<double> summed;
  int means = 0;
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    if (!amounts[i]) continue;
    if (is_near(*amounts[i], run.sums[i], tolerance)) {
      if (*amounts[i] != 0) summed.insert(*amounts[i]);
    } else if (per_policy_ && i > 0 &&
               (is_near(*amounts[i], run.weighted[i] / run.sums[0], rounded_mean) ||
                is_near(*amounts[i], run.sums[i] / run.rows, rounded_mean))) {
      means += amounts[i] != last_amounts_[i] ? 1 : 0;
    } else {
      return std::nullopt;
    }
  }
  if (summed.empty()) return std::nullopt;
  int digits = means - 2;
  for (const double value : summed) digits += significant_digits(value) + 2;
  return digits;
}

bool RunningSums::has_own_label(const Row& row) const {
  for (std::size_t place = 0; place < row.cells.size(); ++place) {
    const std::size_t text = hash_of_text(row.cells[place]);
    if (text != 0 && (place >= last_texts_.size() || text != last_texts_[place])) return true;
  }
  return false;
}

std::optional<RunningSums::Match> RunningSums::match(const Row& row, const Amounts& amounts,
                                                     std::string_view group) const {
  constexpr double rounded_sum = 0.002, exact_sum = 1e-6;
  std::optional<Match> found;
  for (const Run& run : runs_) {
    if (!matching_digits(run, amounts, rounded_sum)) continue;
    const Match certain{run.first_line, last_line_, true};
    if (std::ranges::any_of(row.cells, has_word_for_total)) return certain;
    const std::optional<int> digits = matching_digits(run, amounts, exact_sum);
    // A row of another class or segment is no subtotal of this one. A new segment, though, may be a label.
    if (!digits || (!group.empty() && group != group_ && (!per_policy_ || groups_.contains(group)))) continue;
    const bool has_blanks = row.filled() < last_filled_, stands_out = has_blanks || has_own_label(row);
    if (run.follows_total && stands_out) return certain;
    if (run.rows < 2) continue;
    // A long table has rows that match by chance, but hardly the sum of a long run.
    const double chances = 5 * std::log10(std::max(runs_.front().rows / 4.0, 1.0));
    const int surplus = *digits + (run.varies ? std::min(run.rows - 2, 20) : -1) + (has_blanks ? 2 : 0) -
                        static_cast<int>(chances);
    if (surplus >= (stands_out ? 4 : 8)) return certain;
    if (surplus >= 2) found = {run.first_line, last_line_, false};
  }
  return found;
}

void RunningSums::add(const Row& row, const Amounts& amounts, std::string_view group) {
  constexpr std::size_t most_runs = 12;
  if (runs_.empty() || is_after_total_ || group != group_) {
    if (runs_.size() == most_runs) runs_.erase(runs_.begin() + 1);
    const std::vector<double> zeros(amounts.size());
    runs_.push_back({row.line, is_after_total_, zeros, zeros});
    group_ = group;
    groups_.emplace(group);
    is_after_total_ = false;
  }
  for (Run& run : runs_) {
    run.varies = run.varies || (run.rows > 0 && amounts != last_amounts_);
    ++run.rows;
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      run.sums[i] += amounts[i].value_or(0);
      run.weighted[i] += amounts[0].value_or(0) * amounts[i].value_or(0);
    }
  }
  last_amounts_ = amounts;
  last_texts_.resize(row.cells.size());
  std::transform(row.cells.begin(), row.cells.end(), last_texts_.begin(), hash_of_text);
  last_filled_ = row.filled();
  last_line_ = row.line;
}

}  // namespace backbook::tabular
