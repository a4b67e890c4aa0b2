#include "company/input/model_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <tuple>

#include "company/input/history.hpp"

namespace backbook::company {
namespace {

/// Everything about a point but its label, so that sums are taken in an order that the file's does not
/// affect.
auto all_terms(const ModelPoint& p) {
  return std::tie(p.segment, p.remaining, p.age, p.guarantee, p.insured_age, p.sex, p.sum_assured,
                  p.cash_value, p.premium, p.expense, p.policies, p.memory);
}

/// Amounts are averaged by count, and terms by cash value.
ModelPoint merged_point(std::span<const ModelPoint> members) {
  ModelPoint whole = members[0];
  double policies = 0, reserves = 0;
  for (const ModelPoint& p : members) {
    policies += p.policies;
    reserves += p.policies * p.cash_value;
    whole.label = std::min(whole.label, p.label);
  }
  if (members.size() == 1 || policies == 0) return whole;
  const auto mean = [&](auto field, bool by_value) {
    const double first = members[0].*field;
    double excess = 0;
    for (const ModelPoint& p : members)
      excess += p.policies * (by_value ? p.cash_value : 1) * (p.*field - first);
    return first + excess / (by_value ? reserves : policies);
  };
  whole.policies = policies;
  for (const auto amount :
       {&ModelPoint::cash_value, &ModelPoint::premium, &ModelPoint::sum_assured, &ModelPoint::expense}) {
    whole.*amount = mean(amount, false);
  }
  whole.guarantee = mean(&ModelPoint::guarantee, reserves > 0);
  for (const auto years : {&ModelPoint::age, &ModelPoint::remaining, &ModelPoint::insured_age}) {
    whole.*years = static_cast<int>(std::lround(mean(years, reserves > 0)));
  }
  // Both may have been rounded up, and a life table need only reach as far as the members do.
  int last_age = 0;
  for (const ModelPoint& p : members) last_age = std::max(last_age, p.insured_age + p.remaining);
  whole.insured_age = std::min(whole.insured_age, last_age - whole.remaining);
  return whole;
}

template <class KeyOf>
std::vector<ModelPoint> merge_by(std::vector<ModelPoint> points, KeyOf key_of) {
  std::sort(points.begin(), points.end(), [&](const ModelPoint& a, const ModelPoint& b) {
    const auto key_a = key_of(a), key_b = key_of(b);
    return key_a != key_b ? key_a < key_b : all_terms(a) < all_terms(b);
  });
  std::vector<ModelPoint> merged;
  for (auto first = points.begin(); first != points.end();) {
    const auto end =
        std::find_if(first, points.end(), [&](const ModelPoint& p) { return key_of(p) != key_of(*first); });
    merged.push_back(merged_point({first, end}));
    first = end;
  }
  return merged;
}

/// A life shock counts only for the points that lose from it, so two rows can be merged only if they gain or
/// lose alike. That is certain where the amounts of one are a multiple of the other's.
std::vector<ModelPoint> merge_alike(std::vector<ModelPoint> points) {
  return merge_by(std::move(points), [](const ModelPoint& p) {
    const double size =
        std::max({p.cash_value, p.premium, p.sum_assured, p.expense, std::numeric_limits<double>::min()});
    return std::tuple(p.segment, p.remaining, p.age, p.guarantee, p.insured_age, p.sex, p.cash_value / size,
                      p.premium / size, p.sum_assured / size, p.expense / size, p.memory);
  });
}

class ModelPointReader {
 public:
  ModelPointReader(const PolicySettings& settings, bool with_memory)
      : table(*settings.file, {"policies", "cash_value", "guarantee", "age", "remaining_term", "premium"}),
        settings_(settings) {
    if (!with_memory) return;
    credited_ = table.find("last_credited_rate");
    lapse_ = table.find("last_lapse_rate");
    of_law_ = table.find("lapse_memory");
  }

  TableReader table;
  std::map<std::string, std::size_t> segments;  ///< Numbered as they are met.
  DefaultsUsed defaults_used{false, false, false, false};

  [[nodiscard]] bool has_mortality_columns() const { return insured_age_ || sum_assured_ || sex_; }

  ModelPoint read_row() {
    constexpr Range amounts = Range::amount(0, 1e15);
    ModelPoint p = new_policy(settings_);
    p.label = table.position().line;
    p.policies = table.number(policies_, Range::number(0, 1e10));
    p.cash_value = table.number(cash_value_, amounts);
    p.guarantee = table.number(guarantee_, Range::rate(-0.1, 0.2));
    p.age = static_cast<int>(table.number(age_, Range::whole_years(0, most_years)));
    p.remaining = static_cast<int>(table.number(remaining_, Range::whole_years(1, most_years)));
    p.premium = table.number(premium_, amounts);
    p.insured_age = insured_age_
                        ? static_cast<int>(table.number(*insured_age_, Range::whole_years(0, oldest_age)))
                        : settings_.entry_age + p.age;
    const std::optional<double> sum_assured = table.optional_number(sum_assured_, amounts),
                                expense = table.optional_number(expense_, amounts);
    p.sum_assured = sum_assured.value_or(p.sum_assured);
    p.expense = expense.value_or(p.expense);
    defaults_used = {defaults_used.expense || !expense, defaults_used.sum_assured || !sum_assured,
                     !insured_age_, !sex_};
    if (credited_ && lapse_) {
      p.memory = {table.number(*credited_, Range::number(-1, 1e6)), table.number(*lapse_, Range::share()),
                  table.optional_number(of_law_, Range::number(-1e6, 1e6)).value_or(0)};
    } else if (const std::optional<Column> lone = credited_ ? credited_ : lapse_ ? lapse_ : of_law_) {
      table.problem(*lone,
                    "needs both the columns last_credited_rate and last_lapse_rate; add what is missing");
    }
    if (sex_) {
      const std::optional<Sex> sex = parse_sex(table.text(*sex_));
      if (!sex)
        table.problem(*sex_,
                      fmt::format("{} is not known; write male or female", in_quotes(table.text(*sex_))));
      p.sex = sex.value_or(p.sex);
    }
    if (segment_) {
      if (table.text(*segment_).empty()) table.problem(*segment_, "is empty; name the row's segment");
      p.segment = segments.try_emplace(std::string(table.text(*segment_)), segments.size()).first->second;
    }
    return p;
  }

 private:
  const PolicySettings& settings_;
  Column policies_ = table.column("policies"), cash_value_ = table.column("cash_value"),
         guarantee_ = table.column("guarantee"), age_ = table.column("age"),
         remaining_ = table.column("remaining_term"), premium_ = table.column("premium");
  std::optional<Column> segment_ = table.find("segment"), insured_age_ = table.find("insured_age"),
                        sex_ = table.find("sex"), sum_assured_ = table.find("sum_assured"),
                        expense_ = table.find("expense");
  std::optional<Column> credited_, lapse_, of_law_;
};

/// Numbers the segments in order of name. Spellings that differ only in case or spacing are one segment.
void number_segments(const std::map<std::string, std::size_t>& as_met, OpeningBook& book) {
  std::map<std::string, std::string> spelling;
  for (const auto& entry : as_met) spelling.try_emplace(name_key(entry.first), entry.first);
  std::map<std::string, std::size_t> number;
  for (const auto& [key, name] : spelling) {
    number[key] = book.segments.size();
    book.segments.push_back(name);
  }
  std::vector<std::size_t> renumbered(std::max<std::size_t>(as_met.size(), 1));
  for (const auto& [name, met] : as_met) renumbered[met] = number[name_key(name)];
  for (ModelPoint& point : book.points) point.segment = renumbered[point.segment];
}

}  // namespace

ModelPoint new_policy(const PolicySettings& policies) {
  return {.remaining = policies.term,
          .insured_age = policies.entry_age,
          .sex = policies.sex,
          .policies = policies.new_per_year,
          .cash_value = policies.premium * (1 - policies.terms.charge),
          .premium = policies.premium,
          .sum_assured = policies.sum_assured,
          .expense = policies.expense};
}

OpeningBook build_back_book(const PolicySettings& policies, const History& history) {
  OpeningBook book{.rows = static_cast<std::size_t>(policies.term)};
  for (int age = policies.term - 1; age >= 0; --age) {
    ModelPoint& p = book.points.emplace_back(new_policy(policies));
    p.label = history.year_zero - age;
    p.age = age;
    p.remaining -= age;
    p.insured_age += age;
    p.guarantee = years_ago(history.guarantee, age);
    p.policies = policies.past_per_year * std::pow(1 - policies.past_lapse_rate, age);
    const double saved = p.cash_value;
    for (int ago = age - 1; ago >= 0; --ago) {
      p.cash_value =
          p.cash_value * (1 + std::max(p.guarantee, years_ago(history.participation_rate, ago))) + saved;
    }
  }
  return book;
}

OpeningBook read_model_points(const Settings& settings, std::vector<std::string>& notes) {
  ModelPointReader reader(settings.policies, settings.opening_state.has_value());
  OpeningBook book;
  while (reader.table.next()) {
    if (++book.rows > most_cohorts || reader.segments.size() > most_segments) {
      throw InputError(reader.table.position(), "",
                       fmt::format("the file is past the limit of {} cohorts or {} segments; merge its rows",
                                   most_cohorts, most_segments));
    }
    ModelPoint& point = book.points.emplace_back(reader.read_row());
    if (settings.mortality) continue;
    point.insured_age = 0;
    point.sex = Sex::male;
    if (!settings.solvency.minimum_capital_floor) point.sum_assured = 0;
  }
  reader.table.finish();
  note_unused_columns(*settings.policies.file, reader.table.unused_columns(), notes);
  if (reader.has_mortality_columns() && !settings.mortality) {
    notes.emplace_back("policies.file describes the insured, but without the key `mortality` nobody dies");
  }
  book.defaults_used = reader.defaults_used;
  number_segments(reader.segments, book);
  book.points = merge_alike(std::move(book.points));
  return book;
}

std::vector<ModelPoint> group_model_points(const std::vector<ModelPoint>& points, const Grouping& bands) {
  return merge_by(points, [&bands](const ModelPoint& p) {
    const double guarantee =
        bands.guarantee > 0 ? std::floor(p.guarantee / bands.guarantee + 1e-9) : p.guarantee;
    return std::tuple(p.segment, (p.remaining - 1) / bands.remaining_term, p.age / bands.age, guarantee,
                      p.insured_age / bands.insured_age, p.sex, p.sum_assured > p.cash_value);
  });
}

}  // namespace backbook::company
