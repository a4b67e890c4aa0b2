// The policies' side of the plan: segments, lives and the annuities that policies may buy.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

class BookPlanner {
 public:
  /// Makes the plan's segments and reads their life tables. It throws an InputError, or adds to the problems.
  BookPlanner(Plan& plan, const OpeningBook& book, Configuration& configuration);

  /// Gives the plan these points, which stand in order of entry, and finds anew the annuities that they may
  /// buy. `noun` is what an error calls one.
  void set_points(std::vector<ModelPoint> points, std::string_view noun);

 private:
  void plan_segments(const OpeningBook& book);
  /// A segment that the keys name and no policy has is probably misspelt.
  void check_segments_are_met(const OpeningBook& book);
  void read_life_tables(const OpeningBook& book);
  void give_life(std::size_t point, std::string_view noun);
  void add_annuity_bought_by(std::size_t point);
  [[nodiscard]] std::optional<std::size_t> find_segment(std::string_view name) const;

  Plan& plan_;
  Configuration& configuration_;
  std::map<std::string, Mortality> tables_;  ///< By their keys.
  std::vector<std::string> table_keys_;      ///< By segment; empty where nobody dies.
};

}  // namespace backbook::company
