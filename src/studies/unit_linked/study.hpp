// All that must be known before the main pass over the paths, and the Worker for a pass.
#pragma once

#include "engine/simulate.hpp"
#include "studies/unit_linked/design.hpp"

namespace backbook::unit_linked {

/// One yearly series of the layout.
struct YearlyRow {
  Yearly item;
  int year;
};

/// What a pass computes. Its rows are the series, the lapse factors and the values, in that order.
struct Pass {
  Job job;
  std::vector<Value> values;
  /// With a recorded run, the series are its plain present value and then these.
  std::vector<YearlyRow> yearly;

  [[nodiscard]] std::unique_ptr<Worker> worker() const;
};

/// The standard formula's runs on the valuation's paths, with the unstressed net run as the recorded one.
Job standard_job(const Plan& plan, const Sampling& sampling, const Execution& execution);

class Study {
 public:
  Pass main_pass;

  /// Runs the pilots, and a first pass over the valuation's own paths if later runs need its findings.
  Study(const Plan& plan, const RunSettings& settings, std::vector<YearlyRow> yearly,
        const Execution& execution);

  /// The later runs were made with the findings of the first pass. This moves their means, to first order, to
  /// the findings that `means` itself gives, so that the jackknife sees the findings' sampling error too. If
  /// `means` is of the same paths as the first pass, it changes nothing.
  [[nodiscard]] std::vector<double> with_own_findings(std::vector<double> means) const;

 private:
  void add_later_runs(const RunSettings& settings, const Execution& execution);

  const Plan& plan_;
  Design design_;
  std::vector<double> parameters_;           ///< The findings that were used, as numbers.
  std::vector<std::vector<double>> slopes_;  ///< By parameter, then by later run.
};

}  // namespace backbook::unit_linked
