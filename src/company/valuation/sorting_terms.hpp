// How finely policies are sorted into classes.
#pragma once

#include <cstddef>
#include <limits>

namespace backbook::company {

struct SortingTerms {
  /// A policy joins a class if the losses and gains whose sign is not the class's are at most this share of
  /// all its own, or if its group has `most_classes`. With the defaults, the probes choose as they would
  /// among the policies themselves.
  double tolerance = 0;
  std::size_t most_classes = std::numeric_limits<std::size_t>::max();
  /// In a book of at most so many model points, each is a class of its own.
  std::size_t small_book = 1000;
};

}  // namespace backbook::company
