// A table with a column for each year, and the figures that fill it.
#pragma once

#include <valarray>

#include "report/subject.hpp"

namespace backbook::report {

/// From year 0 on.
using ByYear = std::valarray<double>;

/// A run's figures. A valuation has those of year 0 alone.
class Figures {
 public:
  explicit Figures(const Run& run);

  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] std::size_t last_year() const { return last_year_; }
  [[nodiscard]] bool has(std::string_view metric) const { return !run_.summary.rows(metric).empty(); }
  /// Means, which add up. It is 0 wherever the run lacks the metric.
  ByYear operator[](std::string_view metric) const;
  /// The median, or the mean if the run has none; NaN where it is not defined.
  [[nodiscard]] ByYear central(std::string_view metric) const;
  [[nodiscard]] ByYear percentile(std::string_view metric, std::size_t place) const;
  [[nodiscard]] std::string_view metric_of_eligible() const {
    return has("eligible_own_funds") ? "eligible_own_funds" : "own_funds";
  }
  [[nodiscard]] ByYear eligible() const { return (*this)[metric_of_eligible()]; }

 private:
  template <class Pick>
  ByYear by_year(std::string_view metric, double if_absent, const Pick& pick) const;

  const Run& run_;
  std::size_t last_year_;
};

inline ByYear year_before(const ByYear& figure) { return figure.shift(-1); }
inline ByYear rise_in(const ByYear& figure) { return figure - year_before(figure); }

/// The one unit that all of a paper's amounts are in.
class Scale {
 public:
  explicit Scale(const Run& run);

  /// "EUR millions"
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Entry amount(double value) const {
    return Entry::fixed(value / unit_, Form::number, decimals_);
  }
  /// Whether it is too small to show.
  [[nodiscard]] bool is_nothing(const ByYear& amounts) const;

 private:
  double unit_ = 1;
  int decimals_ = 0;
  std::string name_;
};

Entry ratio_entry(double ratio);

class Statement {
 public:
  /// Flows start in year 1. Of many years it shows an even selection.
  Statement(std::string title, const Figures& figures, const Scale& scale, std::size_t first_year = 0);

  /// A line of nothing is left out.
  void line(std::string label, const ByYear& amounts);
  /// It is never left out.
  void amounts(std::string label, const ByYear& amounts);
  void total(std::string label, const ByYear& amounts);
  void ratios(std::string label, const ByYear& ratios, bool stands_out = false);
  void points(std::string label, const ByYear& changes);
  void chances(std::string label, const ByYear& chances);
  Table finish(std::string footnote = "") &&;

 private:
  template <class Show>
  void add(std::string label, const ByYear& values, const Show& show);

  const Scale& scale_;
  std::vector<std::size_t> years_;
  Table table_;
};

}  // namespace backbook::report
