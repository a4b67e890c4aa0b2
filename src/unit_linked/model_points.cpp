#include "unit_linked/model_points.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/sheet.hpp"
#include "input/table/table.hpp"

namespace backbook::unit_linked {
namespace {

std::optional<PremiumType> parse_premium_type(std::string_view text) {
  const std::string word = name_key(text);
  if (word == "single") return PremiumType::single;
  if (word == "monthly") return PremiumType::monthly;
  return std::nullopt;
}

class ModelPointReader {
 public:
  TableReader table;

  ModelPointReader(const TableSource& source, const ModelPoint& defaults)
      : table(source, {"count", "age", "term", "months_in_force", "premium", "fund_value"}),
        defaults_(defaults) {}

  [[nodiscard]] bool gives_premium_type() const { return premium_type_.has_value(); }

  ModelPoint read_row() {
    const std::size_t problems_before = table.problem_count();
    ModelPoint point = defaults_;
    point.count = table.number(count_, count_range);
    point.age = static_cast<int>(table.number(age_, age_range));
    point.term = static_cast<int>(table.number(term_, term_range));
    point.months_in_force = static_cast<int>(table.number(months_, Range::count(0, 12 * most_years)));
    point.premium = table.number(premium_, amount_range);
    point.fund_value = table.number(fund_, amount_range);
    point.sum_assured = table.optional_number(sum_assured_, amount_range);
    read_word(sex_, parse_sex, "is not a sex; write male or female", point.sex);
    read_word(premium_type_, parse_premium_type, "is not a premium type; write single or monthly",
              point.premium_type);
    if (table.problem_count() == problems_before) check(point);
    return point;
  }

 private:
  template <class Parse, class Value>
  void read_word(std::optional<Column> column, Parse parse, std::string_view complaint, Value& value) {
    if (!column) return;
    if (const std::optional<Value> parsed = parse(table.text(*column))) {
      value = *parsed;
    } else {
      table.problem(*column, fmt::format("{} {}", in_quotes(table.text(*column)), complaint));
    }
  }

  void check(const ModelPoint& point) {
    if (point.months_left() <= 0) {
      table.problem(months_,
                    fmt::format("after {} months a term of {} years is over; give the whole term from "
                                "entry, not the years left",
                                point.months_in_force, point.term));
    }
    if (point.months_in_force == 0 && point.fund_value > 0) {
      table.problem(fund_,
                    "a contract with 0 months in force has no fund yet, as its first premium is still to be "
                    "invested; write 0, or give its months_in_force");
    }
  }

  ModelPoint defaults_;
  Column count_ = table.column("count"), age_ = table.column("age"), term_ = table.column("term");
  Column months_ = table.column("months_in_force"), premium_ = table.column("premium");
  Column fund_ = table.column("fund_value");
  std::optional<Column> sex_ = table.find("sex"), premium_type_ = table.find("premium_type");
  std::optional<Column> sum_assured_ = table.find("sum_assured");
};

}  // namespace

void read_model_points(const TableSource& source, const ModelPoint& defaults, Configuration& configuration,
                       const std::function<void(const ModelPoint&, const Position&)>& take) {
  ModelPointReader reader(source, defaults);
  Position position = reader.table.position();
  std::vector<std::pair<ModelPoint, int>> rows;
  while (reader.table.next()) {
    if (rows.size() == most_model_points) {
      throw InputError(reader.table.position(), source.key,
                       fmt::format("the table is past the limit of {} model points; group similar policies",
                                   grouped(most_model_points)));
    }
    rows.emplace_back(reader.read_row(), reader.table.position().line);
  }
  reader.table.finish();
  if (std::none_of(rows.begin(), rows.end(), [](const auto& row) { return row.first.count > 0; })) {
    throw InputError(position, "count", "every row has a count of 0; give at least one policy");
  }
  note_unused_columns(source, reader.table.unused_columns(), configuration.notes);
  if (!reader.gives_premium_type()) {
    configuration.notes.push_back(
        fmt::format("{} has no premium_type column, so its premiums are read as {} (policies.premium.model)",
                    source.file.filename().string(),
                    defaults.premium_type == PremiumType::single ? "single" : "monthly"));
  }
  for (const auto& [point, line] : rows) {
    position.line = line;
    take(point, position);
  }
}

}  // namespace backbook::unit_linked
