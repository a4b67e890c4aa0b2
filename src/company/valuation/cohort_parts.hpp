// Splits a cohort whose model points a shock hits on different paths. Points that fare alike on every path
// make one part, whose schedule all paths share. For kernels only.
#pragma once

#include "company/policies/restarted_book.hpp"
#include "company/valuation/book_change.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class CohortParts {
 public:
  /// A model point, with the book that has its schedule.
  struct Member {
    std::size_t point;
    std::optional<double> guarantee;
    RestartedBook* book;

    [[nodiscard]] const Schedule<double>& schedule() const { return book->of_point(point, guarantee); }
    [[nodiscard]] Member in(RestartedBook& other) const { return {point, guarantee, &other}; }
  };

  /// The company must outlive it.
  explicit CohortParts(const Company& company) : company_(company) {}

  void clear();
  /// The masks are those of BookChange::Part.
  void add(const Member& member, const Mask& present, const Mask& shocked,
           BookChange::Share share = BookChange::Share::all);
  /// Once all points of the company's cohort at this place are added, the change takes the parts over.
  void hand_to(BookChange& change, std::size_t place, const RestartedBook& unstressed);

 private:
  void add_to_sum(std::size_t part, const Member& member);
  void sum_waiting();

  const Company& company_;
  std::vector<BookChange::Part> parts_;
  std::vector<std::shared_ptr<Schedule<double>>> sums_;  ///< By part.
  /// While all points make one part in one book, they wait, since the group's own schedule may serve. Later
  /// ones are summed as they come, while their schedules are at hand.
  std::vector<Member> waiting_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
