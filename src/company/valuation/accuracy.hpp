// How far a valuation's paths leave its figures in doubt, and which runs further paths are best spent on.
#pragma once

#include "company/valuation/controls.hpp"
#include "company/valuation/effort.hpp"

namespace backbook::company {

/// Own funds, the SCR and the solvency ratio.
using Headline = std::array<double, 3>;
namespace key_figure {
enum Figure : std::size_t { own_funds, scr, solvency_ratio };
inline constexpr std::array<std::string_view, 3> names{"own_funds", "scr", "solvency_ratio"};
}  // namespace key_figure

/// An error in a solvency ratio above 100% counts as a share of it.
inline double scale_of_errors(const Headline& figures) {
  return std::fmax(std::abs(figures[key_figure::solvency_ratio]), 1.0);
}

/// Takes a company's components to its figures.
struct Appraiser {
  const SolvencySettings& settings;
  KnownFigures<double> known;

  /// It ignores what follows the first so many.
  std::size_t components;

  [[nodiscard]] Headline operator()(std::span<const double> means) const;
  /// Paths are planned on the model's own figures, so that those which find the gap to the reported ones are
  /// the run's too.
  [[nodiscard]] Appraiser without_gap() const {
    Appraiser own = *this;
    own.known.share_of_gap = 0;
    return own;
  }
};

Headline standard_errors(const Pairs<double>& pairs, const Appraiser& appraiser);

/// What one pair of paths adds to the variance of the solvency ratio, by the runs that it comes through.
class RatioVariance {
 public:
  /// Of one more company, whose ratio counts over `scale`.

  void add(const Pairs<double>& pairs, const Appraiser& appraiser, double scale = 1);

  /// Each run gets paths in proportion to the standard deviation that it adds, since all cost about the same.
  [[nodiscard]] Effort best_effort() const;
  /// The pairs of paths that give this standard error with that effort.
  [[nodiscard]] double pairs_for(double error, const Effort& effort) const;

 private:
  std::size_t components_ = 0;
  double companies_ = 0;
  std::vector<double> covariances_;  ///< By the first components of two runs, summed over the companies.
};

/// What earlier paths tell of those to come.
struct Experience {
  ControlWeights weights;
  RatioVariance variance;

  /// A pilot has every run on all its paths, which have draws of their own.
  static constexpr std::size_t pilot_rounds = 8;
  static Experience of_pilot(const RawPairs& pairs, const Appraiser& appraiser);
};

}  // namespace backbook::company
