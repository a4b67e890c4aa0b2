#include "company/input/model_points.hpp"

#include <fmt/format.h>

#include <deque>
#include <map>
#include <set>

#include "company/input/merging.hpp"

namespace backbook::company {
namespace {

constexpr std::string_view unnamed_book = "back_book", unnamed_sales = "new_business";

/// Gathers the points of all sources. Until it is done, segments are numbered as they are met.
class BookReader {
 public:
  BookReader(Settings& settings, Configuration& configuration)
      : settings_(settings),
        policies_(settings.policies),
        configuration_(configuration),
        is_mixed_(std::any_of(
            policies_.segments.begin(), policies_.segments.end(),
            [](const SegmentSettings& own) { return !std::holds_alternative<Savings>(own.product); })) {}

  OpeningBook read(const History& history) && {
    book_.has_segments = policies_.new_segment.has_value();
    if (policies_.file) problems_.attempt([&] { read_file(*policies_.file, unnamed_book, false); });
    for (SegmentSettings& segment : policies_.segments) {
      if (segment.file) problems_.attempt([&] { read_own_file(segment); });
    }
    if (!policies_.has_files()) build_back_book(history);
    const std::string sold_into = policies_.new_segment.value_or(std::string(unnamed_sales));
    if (policies_.new_business) {
      problems_.attempt([&] { read_file(*policies_.new_business, sold_into, true); });
    } else {
      sell_alike_each_year(sold_into, history);
    }
    problems_.throw_if_any();
    book_.points.assign(points_.begin(), points_.end());
    points_.clear();
    number_segments();
    if (policies_.has_files()) book_.points = merge_alike(book_.points, policies_.timing);
    std::stable_sort(book_.points.begin(), book_.points.end(),
                     [](const ModelPoint& a, const ModelPoint& b) { return a.entry_year < b.entry_year; });
    return std::move(book_);
  }

 private:
  struct Met {
    std::size_t number;
    const SegmentSettings* terms;
    bool in_opening_book = false;
  };

  /// The columns that every product has.
  struct Common {
    std::optional<Column> segment, credited, lapse, of_law;
    std::optional<SexColumn> sex;
  };

  const Met& meet(std::string_view segment, bool is_sale) {
    static const SegmentSettings common_terms;
    auto place = met_.find(segment);
    if (place == met_.end()) {
      const SegmentSettings* own = policies_.find_segment(segment);
      place = met_.emplace(segment, Met{met_.size(), own != nullptr ? own : &common_terms}).first;
    }
    place->second.in_opening_book = place->second.in_opening_book || !is_sale;
    return place->second;
  }

  /// A policy as the keys describe it, before its guarantee is set.
  ModelPoint standard_policy(std::string_view segment, bool is_sale) {
    const Met& met = meet(segment, is_sale);
    if (!std::holds_alternative<Savings>(met.terms->product) && (!is_sale || policies_.new_per_year > 0)) {
      problems_.add(configuration_.error(
          "policies.segments." + met.terms->name + ".product",
          fmt::format("`term` and `premium` describe savings policies alone; list this segment's in {}",
                      is_sale ? "policies.new_business" : "policies.file")));
    }
    const PaymentTerms payments = met.terms->payments.over(policies_.payments);
    const int frequency = policies_.timing == Timing::year_end ? 1 : payments.premium_frequency.value_or(1);
    if (policies_.timing != Timing::year_end && !payments.premium_frequency &&
        (!is_sale || (policies_.new_per_year > 0 && last_sale() > 0)))
      note_no_frequency("those of policies.premium");
    const double first = policies_.premium / frequency,
                 saved = first * (1 - met.terms->charge.value_or(policies_.charge));
    ModelPoint point{.segment = met.number,
                     .remaining = policies_.term,
                     .insured_age = policies_.entry_age,
                     .frequency = frequency,
                     .sex = policies_.sex,
                     .policies = policies_.new_per_year,
                     .cash_value = saved,
                     .premium = policies_.premium,
                     .sum_assured = policies_.sum_assured,
                     .expense = policies_.expense,
                     .guaranteed_cash_value = saved,
                     .first_premium = first};
    settle_boundary(*met.terms, point);
    return point;
  }

  void note_no_frequency(const std::string& policies) {
    if (book_.lacks_frequency.empty()) book_.lacks_frequency = policies;
  }

  /// Premiums that buy no cover and no guarantee are no part of the contract (Art. 18(5)).
  void settle_boundary(const SegmentSettings& segment, ModelPoint& point) const {
    const Boundary by_keys = segment.payments.over(policies_.payments).boundary.value_or(Boundary::by_terms);
    const bool promises_nothing =
        std::visit([&](const auto& product) { return product.promises_nothing(point); }, segment.product);
    if (point.premium == 0 || point.boundary != never) return;
    if (by_keys == Boundary::today || (by_keys == Boundary::by_terms && promises_nothing)) point.boundary = 0;
    if (by_keys == Boundary::next_anniversary) point.boundary = point.anniversary;
  }

  void build_back_book(const History& history) {
    std::ranges::copy(settings_.study->back_book(settings_, history, standard_policy(unnamed_book, false)),
                      std::back_inserter(points_));
    book_.rows = points_.size();
    book_.defaults_used = {true, true, true, true};
  }

  void sell_alike_each_year(const std::string& segment, const History& history) {
    ModelPoint point = standard_policy(segment, true);
    point.takes_new_guarantee = true;
    point.guarantee = settings_.crediting.guarantee.minimum;
    if (point.policies > 0 && last_sale() > 0) {
      const SegmentSettings& terms = *meet(segment, true).terms;
      DefaultsUsed& used = book_.defaults_used;
      used = {true, true, used.entry_age || terms.mortality || settings_.mortality, true};
      book_.gives_ages = false;
      note_cover(terms, point);
    }
    for (point.entry_year = 1; point.entry_year <= last_sale() && point.policies > 0; ++point.entry_year) {
      point.label = history.year_zero + point.entry_year;
      points_.push_back(point);
    }
  }

  [[nodiscard]] int last_sale() const { return settings_.valuation_mode ? 0 : settings_.years; }

  void read_own_file(SegmentSettings& segment) {
    book_.has_segments = true;
    auto* given = std::get_if<CashFlows>(&segment.product);
    if (given == nullptr) return read_file(*segment.file, segment.name, false, true);
    ModelPoint& point = points_.emplace_back(given->load(*segment.file, configuration_.notes));
    point.segment = meet(segment.name, false).number;
    point.file = static_cast<int>(book_.files.size());
    book_.files.push_back(*segment.file);
    ++book_.rows;
  }

  /// Rows that name no segment are in `segment`. With `is_own`, all must be.
  void read_file(const TableSource& source, std::string_view segment, bool is_sale, bool is_own = false) {
    using Names = std::vector<std::string>;
    TableReader table(source, is_sale     ? Names{"year", "policies"}
                              : is_mixed_ ? Names{"policies"}
                                          : Names{"policies", "cash_value", "guarantee", "premium"});
    table.expect_currency(settings_.currency, "company.currency");
    PolicyRow row(table, is_sale, is_mixed_, settings_.assets.valuation_date);
    Common columns{table.find("segment")};
    if (settings_.opening_state)
      columns = {columns.segment, table.find("last_credited_rate"), table.find("last_lapse_rate"),
                 table.find("lapse_memory")};
    if (const std::optional<Column> sex = table.find("sex")) columns.sex.emplace(*sex);
    book_.has_segments = book_.has_segments || columns.segment;
    if (!columns.segment && !is_sale && !is_own)
      book_.lacks_segments = fmt::format("{} has no column 'segment'; {}", source.file.filename().string(),
                                         table.how_to_add("segment"));
    book_.files.push_back(source);
    left_over_.clear();
    int last_year = 0;
    while (table.next()) {
      if (++all_rows_ > most_cohorts || met_.size() > most_segments) {
        throw InputError(
            table.position(), "",
            fmt::format("the file is past the limit of {} cohorts or {} segments; merge its rows",
                        most_cohorts, most_segments));
      }
      std::string_view named = columns.segment ? table.text(*columns.segment) : segment;
      if (is_own && !named.empty() && name_key(named) != name_key(segment))
        row.problem("segment", fmt::format("is not {}, whose own file this is; move the row to policies.file",
                                           in_quotes(segment)));
      if (is_own) named = segment;
      if (named.empty()) {
        row.problem("segment", "is empty; name the row's segment");
        continue;
      }
      if (is_a_slip(named, is_sale) && name_key(named) != name_key(segment)) {
        if (slips_.emplace(named).second)
          row.problem("segment", fmt::format("{} is not under policies.segments, where {{}} lists savings "
                                             "policies on the common terms; {}",
                                             in_quotes(named), suggest(named, names_of(policies_.segments))));
        continue;
      }
      const Met& met = meet(named, is_sale);
      if (!row.start(terms_of(*met.terms))) continue;
      const ModelPoint point = read_row(table, row, columns, met);
      last_year = std::max(last_year, point.entry_year);
      if (point.entry_year <= last_sale()) points_.push_back(point);
      book_.rows += is_sale ? 0 : 1;
    }
    book_.gives_ages = book_.gives_ages && row.has_ages();
    table.finish();
    add_notes(source, table, is_sale && last_year < last_sale() ? last_year : 0);
  }

  /// An unknown segment would pass for savings policies on the common terms. That may be meant while none is
  /// listed, and for sales into that book.
  [[nodiscard]] bool is_a_slip(std::string_view segment, bool is_sale) const {
    if (met_.contains(segment) || policies_.find_segment(segment) != nullptr || settings_.opening_state)
      return false;
    if (!policies_.segments.empty()) return true;
    return is_sale && problems_.empty() && std::none_of(met_.begin(), met_.end(), [&](const auto& met) {
             return name_key(met.first) == name_key(segment);
           });
  }

  [[nodiscard]] PolicyRow::Terms terms_of(const SegmentSettings& segment) const {
    return {name_of_product(segment.product),
            segment.charge.value_or(policies_.charge),
            segment.mortality || settings_.mortality,
            settings_.has_mortality() || settings_.solvency.minimum_capital_floor ||
                is_endowment(segment.product) || !configuration_.has("mortality"),
            settings_.opening_state.has_value(),
            policies_.timing,
            segment.payments.over(policies_.payments)};
  }

  ModelPoint read_row(TableReader& table, PolicyRow& row, Common& columns, const Met& segment) {
    const SegmentSettings& terms = *segment.terms;
    ModelPoint p{.label = table.position().line,
                 .file = static_cast<int>(book_.files.size()) - 1,
                 .segment = segment.number,
                 .insured_age = -1,
                 .sex = policies_.sex,
                 .sum_assured = policies_.sum_assured};
    p.policies = row.needed("policies", {Unit::count, 0, 1e10});
    if (row.is_sale()) p.entry_year = year_of_sale(row);
    std::visit([&](const auto& product) { product.read_row(row, p); }, terms.product);
    if (p.takes_new_guarantee) p.guarantee = settings_.crediting.guarantee.minimum;
    row.read_years_in_force(p, false);
    row.read_ends_of_premiums(p);
    settle_boundary(terms, p);
    if (p.frequency == 0) note_no_frequency("those in " + table.position().text());
    p.frequency = std::max(p.frequency, 1);
    check_nothing_is_left_over(row);

    DefaultsUsed& used = book_.defaults_used;
    if (p.insured_age < 0 && settings_.has_mortality() && !row.read_insured_age(p, false)) {
      p.set_insured_age(policies_.entry_age + p.time_in_force());
      used.entry_age = used.entry_age || row.segment().has_mortality;
    }
    if (p.is_for_life && p.annuity == 0 && p.insured_age >= end_of_life)
      row.problem("insured_age",
                  "the insured is 120 or older, and no cover runs past that age; correct it or drop the row");
    row.doubt_remaining_term(p);
    const std::optional<double> expense = row.given("expense", PolicyRow::amounts);
    p.expense = expense.value_or(policies_.expense);
    used.expense = used.expense || !expense;
    used.sum_assured = used.sum_assured || (p.annuity == 0 && row.is_empty("sum_assured"));
    used.sex = used.sex || row.is_empty("sex");
    if (columns.sex && !(is_mixed_ && row.is_empty("sex"))) read_sex(table, *columns.sex, p);
    read_memory(table, columns, p);
    note_cover(terms, p);
    if (settings_.has_mortality()) return p;
    p.set_insured_age(0);
    p.born = 0;
    p.sex = Sex::male;
    if (!settings_.solvency.minimum_capital_floor && !is_endowment(terms.product)) p.sum_assured = 0;
    return p;
  }

  void note_cover(const SegmentSettings& terms, const ModelPoint& p) {
    if (terms.mortality || settings_.mortality) return;
    const auto* savings = std::get_if<Savings>(&terms.product);
    const double least_value = savings == nullptr             ? 0
                               : savings->adds_bonus_on_death ? p.guaranteed_cash_value
                                                              : p.cash_value;
    book_.has_cover_without_deaths =
        book_.has_cover_without_deaths || p.annuity > 0 || p.sum_assured > least_value;
  }

  /// A year of the projection, or a calendar year.
  int year_of_sale(PolicyRow& row) const {
    const auto year = static_cast<int>(row.needed("year", Range::count(1, 3000)));
    if (year <= most_years) return year;
    const std::optional<Date>& today = settings_.assets.valuation_date;
    const int from_now = today ? year - static_cast<int>(today->year()) : 0;
    if (from_now < 1) {
      row.problem("year", today
                              ? "is not after assets.valuation_date; move the row to policies.file"
                              : "is a calendar year; give assets.valuation_date, or count the years from 1");
    }
    return std::max(from_now, 1);
  }

  /// An amount that the product would drop is a sign of the wrong segment.
  void check_nothing_is_left_over(PolicyRow& row) {
    if (!is_mixed_) return;
    const std::string_view product = row.segment().product;
    for (const char* column : {"annuity", "premium", "maturity_guarantee"}) {
      if (row.is_left_over(column))
        row.problem(
            column,
            fmt::format("does not fit the product {}; leave the cell empty, or correct the row's segment",
                        product));
    }
    for (const char* column : {"sum_assured", "guarantee", "guaranteed_years"}) {
      if (row.is_left_over(column))
        left_over_.insert(fmt::format("the product {} does not use the column {}", product, column));
    }
  }

  void read_sex(const TableReader& table, SexColumn& column, ModelPoint& point) {
    if (const std::optional<Sex> sex = column.read(table)) {
      point.sex = *sex;
    } else if (odd_sexes_.emplace(table.text(column.column())).second) {
      book_.unread_sexes.add(table.position(), "sex", column.complaint(table));
    }
  }

  static void read_memory(TableReader& table, const Common& columns, ModelPoint& point) {
    if (columns.credited && columns.lapse) {
      point.memory = {table.number(*columns.credited, Range::number(-1, 1e6)),
                      table.number(*columns.lapse, Range::share()),
                      table.optional_number(columns.of_law, Range::number(-1e6, 1e6)).value_or(0)};
    } else if (const std::optional<Column> lone = columns.credited ? columns.credited
                                                  : columns.lapse  ? columns.lapse
                                                                   : columns.of_law) {
      table.problem(*lone,
                    "needs both the columns last_credited_rate and last_lapse_rate; add what is missing");
    }
  }

  /// `ends_in` is the last year of sale, if that comes before the projection's end.
  void add_notes(const TableSource& source, const TableReader& table, int ends_in) {
    std::vector<std::string>& notes = configuration_.notes;
    note_unused_columns(source, table.unused_columns(), notes);
    for (const std::string& left_over : left_over_)
      notes.push_back(fmt::format("{}: {}", source.key, left_over));
    if (!settings_.has_mortality() && !configuration_.states("mortality") &&
        (table.find("insured_age") || table.find("sum_assured") || table.find("sex")))
      notes.push_back(source.key +
                      " describes the insured, but nobody dies; give `mortality`, which may be none");
    if (ends_in > 0)
      notes.push_back(fmt::format("{} ends in year {}, so nothing is sold after that", source.key, ends_in));
  }

  /// Spellings that differ only in case or spacing are one segment.
  void number_segments() {
    std::vector<std::size_t> renumbered(met_.size());
    std::map<std::string, std::size_t> numbers;
    for (const bool in_opening_book : {true, false}) {
      std::map<std::string, std::string> spellings;
      for (const auto& [name, met] : met_) {
        if (met.in_opening_book == in_opening_book) spellings.try_emplace(name_key(name), name);
      }
      for (const auto& [key, name] : spellings) {
        if (numbers.try_emplace(key, book_.segments.size()).second) book_.segments.push_back(name);
      }
    }
    for (const auto& [name, met] : met_)
      renumbered[met.number] = book_.has_segments ? numbers[name_key(name)] : 0;
    if (!book_.has_segments) book_.segments = {"all"};
    for (ModelPoint& point : book_.points) point.segment = renumbered[point.segment];
  }

  const Settings& settings_;
  PolicySettings& policies_;
  Configuration& configuration_;
  bool is_mixed_;
  OpeningBook book_;
  std::deque<ModelPoint> points_;  ///< It grows without a second copy of itself.
  std::map<std::string, Met, std::less<>> met_;
  std::set<std::string> left_over_, slips_, odd_sexes_;
  std::size_t all_rows_ = 0;
  Problems problems_;
};

}  // namespace

OpeningBook read_book(Settings& settings, const History& history, Configuration& configuration) {
  return BookReader(settings, configuration).read(history);
}

}  // namespace backbook::company
