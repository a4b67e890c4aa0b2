#include "mortality/life_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "input/table/names.hpp"

namespace backbook {
namespace {

std::string our_name(std::optional<Figures> figures, std::optional<Sex> sex = {}) {
  return std::string(figures == Figures::survivors ? "lx" : "qx") + (!sex               ? ""
                                                                     : sex == Sex::male ? "_male"
                                                                                        : "_female");
}

bool is_plain(const LifeHeading& heading) {
  return heading.is_understood && heading.figures && !heading.year && !heading.duration &&
         !heading.is_ultimate;
}

class LayoutFinder {
 public:
  LayoutFinder(const TableSource& source, const TableReader& table) : source_(source), table_(table) {
    for (const std::string& name : table.header()) headings_.push_back(read_life_heading(name));
    for (const char* name : {"qx", "lx", "qx_male", "lx_male", "qx_female", "lx_female"}) {
      static_cast<void>(table.find(name));  // So that options may name each.
      is_mapped_ = is_mapped_ || table.is_mapped(name);
    }
  }

  [[nodiscard]] LifeLayout find() const {
    LifeLayout layout{true, is_mapped_ ? Columns{} : by_year()};
    if (!is_mapped_ && layout.columns.empty()) layout.columns = by_duration();
    if (layout.columns.empty()) layout = {false, by_sex()};
    if (layout.columns.empty()) {
      throw InputError(table_.position(), source_.key,
                       "there is no column qx (death rates) or lx (survivors); name one so, or give its name "
                       "as in {file: ..., columns: {qx: NAME}}");
    }
    refuse_unread(layout);
    return layout;
  }

 private:
  using Columns = std::vector<FigureColumn>;

  template <class Test>
  [[nodiscard]] std::vector<Column> places(const Test& test) const {
    std::vector<Column> found;
    for (Column place = 0; place < headings_.size(); ++place) {
      if (headings_[place].is_understood && test(headings_[place])) found.push_back(place);
    }
    return found;
  }

  [[nodiscard]] InputError error(Column place, std::string_view message) const {
    return {table_.position(), table_.header()[place], message};
  }

  /// Rates win over survivors, which are rounded more coarsely. Beside women's columns the others are men's.
  [[nodiscard]] Columns wide(std::vector<Column> found, int first_duration) const {
    const auto any = [&](const auto& test) {
      return std::any_of(found.begin(), found.end(), [&](Column place) { return test(headings_[place]); });
    };
    if (any([](const LifeHeading& h) { return h.figures == Figures::death_rates; }))
      std::erase_if(found, [&](Column place) { return headings_[place].figures == Figures::survivors; });
    const bool has_men = any([](const LifeHeading&h) { return h.sex == Sex::male; }),
               has_women = any([](const LifeHeading&h) { return h.sex == Sex::female; });
    Columns columns;
    std::set<std::pair<Strand, std::optional<Sex>>> seen;
    for (const Column place : found) {
      LifeHeading heading = headings_[place];
      if (has_women && !has_men && !heading.sex) heading.sex = Sex::male;
      const Strand strand{heading.year.value_or(0),
                          heading.duration ? *heading.duration - first_duration + 1 : 0};
      if (!seen.emplace(strand, heading.sex).second) throw error(place, "heads two columns; remove one");
      columns.push_back(
          {table_.column_like(our_name(heading.figures), place), table_.header()[place], heading, strand});
    }
    return columns;
  }

  [[nodiscard]] Columns by_year() const {
    const std::vector<Column> years = places([](const LifeHeading&h) { return h.year.has_value(); }),
                              plain = places(is_plain);
    if (plain.empty()) return wide(years, 0);
    if (years.size() < 2) return {};
    throw error(plain[0], "stands beside columns of years; remove it" +
                              table_.or_set("ignore", "this column to read the years") +
                              table_.or_set("columns", "{qx: NAME} to read one column alone"));
  }

  [[nodiscard]] Columns by_duration() const {
    std::set<int> numbers;
    for (const Column place : places([](const LifeHeading& h) { return h.duration.has_value(); }))
      numbers.insert(*headings_[place].duration);
    if (numbers.empty() || *numbers.begin() > 1) return {};
    const bool has_ultimate =
        !places([](const LifeHeading& h) { return h.is_ultimate || (h.duration && h.is_open); }).empty();
    const std::vector<Column> found = places(
        [&](const LifeHeading& h) { return h.duration || h.is_ultimate || (!has_ultimate && is_plain(h)); });
    const bool is_notation =
        !places([](const LifeHeading& h) { return h.duration && h.years_older; }).empty();
    Columns columns = wide(found, is_notation ? 0 : *numbers.begin());
    for (FigureColumn& column : columns) {
      if (is_plain(column.heading)) column.heading.years_older = 0;
    }
    return columns;
  }

  [[nodiscard]] std::optional<FigureColumn> under_our_name(std::optional<Sex> sex) const {
    for (const bool mapped : {true, false}) {
      for (const Figures figures : {Figures::death_rates, Figures::survivors}) {
        const std::string name = our_name(figures, sex);
        if (table_.find(name) && table_.is_mapped(name) == mapped)
          return FigureColumn{table_.column(name), name, {.figures = figures, .sex = sex}};
      }
    }
    return std::nullopt;
  }

  /// As q(x), qy and "qx (women)" are. They are in the unit of qx unless they are given their own.
  [[nodiscard]] std::optional<FigureColumn> under_another_name(std::optional<Sex> sex) const {
    for (const Figures figures : {Figures::death_rates, Figures::survivors}) {
      std::vector<Column> found =
          places([&](const LifeHeading& h) { return is_plain(h) && h.sex == sex && h.figures == figures; });
      std::erase_if(found, [&](Column place) { return table_.header()[place].size() == 1; });
      if (found.empty()) continue;
      const std::string own = our_name(figures, sex);
      if (found.size() > 1) {
        throw error(found[1], fmt::format("and {} are for the same lives; remove one{}",
                                          in_quotes(table_.header()[found[0]]),
                                          table_.or_set("columns." + own, "the one to read")));
      }
      const bool has_own_unit = tabular::option_for(source_.units, own) != nullptr;
      return FigureColumn{table_.column_like(has_own_unit ? own : our_name(figures), found[0]),
                          table_.header()[found[0]], headings_[found[0]]};
    }
    return std::nullopt;
  }

  /// The file's heading of a column that we have found by name or by position.
  [[nodiscard]] std::string heading_of(const FigureColumn& column) const {
    const std::size_t* place = tabular::option_for(source_.positions, column.name);
    return place != nullptr && *place < headings_.size() ? table_.header()[*place]
                                                         : tabular::their_name(source_, column.name);
  }

  /// A sex's own column comes before a shared one.
  [[nodiscard]] Columns by_sex() const {
    std::optional<FigureColumn> shared = under_our_name({});
    if (!shared && !is_mapped_) shared = under_another_name({});
    const bool is_named = shared && table_.is_mapped(shared->name);
    Columns columns;
    for (const Sex sex : {Sex::male, Sex::female}) {
      std::optional<FigureColumn> own = under_our_name(sex);
      if (!own && !is_named) own = under_another_name(sex);
      if (own) columns.push_back(*own);
    }
    if (!shared || columns.size() == 2) return columns;
    if (columns.empty()) return {*shared};
    const bool lacks_men = columns[0].heading.sex == Sex::female;
    // qx is the men's letter, so it serves women only beside a column qx_male.
    const bool serves =
        is_named || (!places([](const LifeHeading& h) { return is_plain(h) && !h.sex; }).empty() &&
                     name_key(heading_of(columns[0])) != name_key(heading_of(*shared)) &&
                     (lacks_men || name_key(heading_of(columns[0])).ends_with("xmale")));
    shared->heading.sex = lacks_men ? Sex::male : Sex::female;
    if (serves) columns.push_back(*shared);
    return columns;
  }

  void refuse_unread(const LifeLayout& layout) const {
    const FigureColumn& first = layout.columns[0];
    const bool serves_both = !first.heading.sex && !table_.find("sex");
    std::string for_women = name_key(heading_of(first));
    const std::size_t letter = for_women.find('x');
    if (letter != std::string::npos) for_women[letter] = 'y';
    for (Column place = 0; place < headings_.size(); ++place) {
      const LifeHeading& heading = headings_[place];
      const std::string& name = table_.header()[place];
      // R and pandas call the second column of one name NAME.1.
      const bool is_twin = (letter != std::string::npos && name_key(name) == for_women) ||
                           (!is_mapped_ && name_key(name) == name_key(heading_of(first)) + ".1");
      if (!table_.has_unused(name) || heading.mentions_improvement) continue;
      if (serves_both && (is_twin || (heading.sex && !is_mapped_))) {
        throw error(place, fmt::format("seems to be for one sex, but {} would serve both; name the two "
                                       "columns qx_male and qx_female "
                                       "(lx_ for survivors){}{}",
                                       in_quotes(heading_of(first)),
                                       table_.or_set("columns", "{qx_male: NAME, qx_female: NAME}"),
                                       table_.or_set("ignore", "this column")));
      }
      if (!is_mapped_ && !heading.is_understood && heading.mentions_selection) {
        throw error(
            place,
            "seems to hold select rates, but of no clear policy year; head it like q[x]+1 or 'Duration 1'" +
                table_.or_set("ignore", "this column"));
      }
    }
  }

  const TableSource& source_;
  const TableReader& table_;
  std::vector<LifeHeading> headings_;  ///< By place.
  bool is_mapped_ = false;             ///< An option names a column of figures.
};

}  // namespace

LifeLayout find_life_layout(const TableSource& source, const TableReader& table) {
  return LayoutFinder(source, table).find();
}

}  // namespace backbook
