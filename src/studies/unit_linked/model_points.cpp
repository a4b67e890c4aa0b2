#include "studies/unit_linked/model_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "contracts/contract_dates.hpp"
#include "engine/sheet.hpp"

namespace backbook::unit_linked {
namespace {

class ModelPointReader {
 public:
  TableReader table;

  ModelPointReader(const PolicySettings& policies, const Mortality& mortality)
      : table(*policies.file, {"count", "premium", "fund_value"}),
        defaults_(policies.cohort),
        mortality_(mortality),
        dates_(table,
               {ContractDates::Model::unit_linked, policies.valuation_date, "policies.valuation_date"}) {
    Problems missing;
    if (!dates_.age_column()) missing.add(table.missing_column("entry_age", "birth_date"));
    if (!dates_.term_column()) missing.add(table.missing_column("term", "maturity_date"));
    if (!dates_.in_force_column()) missing.add(table.missing_column("months_in_force", "entry_date"));
    missing.throw_if_any();
    if (const std::optional<Column> sex = table.find("sex")) sex_.emplace(*sex);
    table.adds_up({fund_, premium_, sum_assured_}, {}, count_);
  }

  [[nodiscard]] bool gives_premium_type() const { return premium_type_.has_value(); }

  /// Nothing for a contract that is not in force yet.
  std::optional<ModelPoint> read_row() {
    const std::size_t problems_before = table.problem_count();
    ModelPoint point = defaults_;
    point.count = table.number(count_, count_range);
    const ContractDates::Times times = dates_.read_times();
    if (times.starts_later()) {
      table.doubt(*dates_.in_force_column(), "later",
                  "the contract starts after year 0, so the row would be left out; correct it");
      return std::nullopt;
    }
    const ContractDates::Ages ages = dates_.read_ages(times);
    point.premium = table.number(premium_, amount_range);
    point.fund_value = table.number(fund_, amount_range);
    point.sum_assured = table.optional_number(sum_assured_, amount_range);
    read_sex(point);
    read_premium_type(point);
    for (const Column column : {*dates_.age_column(), *dates_.term_column(), *dates_.in_force_column()}) {
      if (table.text(column).empty()) table.problem(column, "the cell is empty; give it for every contract");
    }
    if (table.problem_count() > problems_before) return point;
    place_in_time(point, times, ages);
    if (table.problem_count() == problems_before) check(point);
    return point;
  }

 private:
  void read_sex(ModelPoint& point) {
    const std::optional<Sex> sex = sex_ ? sex_->read(table) : point.sex;
    if (!sex && !mortality_.is_unisex()) table.problem_once(sex_->column(), sex_->complaint(table));
    point.sex = sex.value_or(point.sex);
  }

  void read_premium_type(ModelPoint& point) {
    if (!premium_type_) return;
    const std::string word = name_key(table.text(*premium_type_));
    point.premium_type = word == "single" ? PremiumType::single : PremiumType::monthly;
    if (is_among(word, "single monthly")) return;
    table.problem_once(*premium_type_,
                       fmt::format("{} is not a premium type; write single or monthly{}",
                                   in_quotes(table.text(*premium_type_)),
                                   table.or_set(*premium_type_, "codes", "what each code means")));
  }

  void place_in_time(ModelPoint& point, const ContractDates::Times& times, const ContractDates::Ages& ages) {
    const auto rounded = [](double value) { return static_cast<int>(std::lround(value)); };
    point.months_in_force = rounded(12 * *times.in_force);
    point.age = rounded(*ages.at_entry);
    if (!age_range.holds(point.age))
      return table.problem(*dates_.age_column(), fmt::format("gives an age at entry of {}; expected {}",
                                                             point.age, age_range.text()));
    point.term =
        times.is_for_life
            ? std::min(mortality_.closing_age(point.insured()).value_or(oldest_age) + 1, end_of_life) -
                  point.age
            : rounded(*times.term);
    if (!term_range.holds(point.term))
      table.problem(*dates_.term_column(),
                    fmt::format("gives a term of {} years; expected {}", point.term, term_range.text()));
  }

  void check(const ModelPoint& point) {
    if (point.months_left() <= 0) {
      table.problem(*dates_.in_force_column(),
                    fmt::format("after {} months a term of {} years is over; give the whole term from "
                                "entry, not the years left",
                                point.months_in_force, point.term));
    }
    if (point.months_in_force == 0 && point.fund_value > 0) {
      table.problem(fund_,
                    "a contract with 0 months in force has no fund yet, as its first premium is still to be "
                    "invested; write 0, or give its months_in_force");
    }
    const double paid =
        point.premium * (point.premium_type == PremiumType::single ? 1 : point.months_in_force);
    const double most_growth = 2 * std::pow(1.12, point.months_in_force / 12.0);
    if (paid > 0 && point.months_in_force >= 24 &&
        (point.fund_value > most_growth * paid || point.fund_value < paid / 8)) {
      table.doubt(
          fund_, "paid",
          fmt::format("is {:.3g} times the premiums paid; check the months in force, the premium's type, and "
                      "that both amounts are per policy",
                      point.fund_value / paid));
    }
  }

  ModelPoint defaults_;
  const Mortality& mortality_;
  ContractDates dates_;
  Column count_ = table.column("count"), premium_ = table.column("premium"),
         fund_ = table.column("fund_value");
  std::optional<Column> premium_type_ = table.find("premium_type"), sum_assured_ = table.find("sum_assured");
  std::optional<SexColumn> sex_;
};

}  // namespace

void read_model_points(const PolicySettings& policies, const Mortality& mortality,
                       Configuration& configuration,
                       const std::function<void(const ModelPoint&, const Position&)>& take) {
  const TableSource& source = *policies.file;
  ModelPointReader reader(policies, mortality);
  Position position = reader.table.position();
  std::vector<std::pair<ModelPoint, int>> rows;
  while (reader.table.next()) {
    if (rows.size() == most_model_points) {
      throw InputError(reader.table.position(), source.key,
                       fmt::format("the table is past the limit of {} model points; group similar policies",
                                   grouped(most_model_points)));
    }
    if (const std::optional<ModelPoint> point = reader.read_row())
      rows.emplace_back(*point, reader.table.position().line);
  }
  reader.table.finish();
  if (std::none_of(rows.begin(), rows.end(), [](const auto& row) { return row.first.count > 0; })) {
    throw InputError(position, "count",
                     "every row has a count of 0, or starts later; give at least one policy");
  }
  note_unused_columns(source, reader.table.unused_columns(), configuration.notes);
  if (!reader.gives_premium_type()) {
    configuration.notes.push_back(
        fmt::format("{} has no premium_type column, so its premiums are read as {} (policies.premium.model)",
                    source.file.filename().string(),
                    policies.cohort.premium_type == PremiumType::single ? "single" : "monthly"));
  }
  for (const auto& [point, line] : rows) {
    position.line = line;
    take(point, position);
  }
}

}  // namespace backbook::unit_linked
