// What a company's valuation and its projections have in common, as the engine sees them.
#pragma once

#include "company/anchor.hpp"
#include "company/memory.hpp"
#include "company/totals.hpp"

namespace backbook::company {

class CompanyModel : public Model {
 public:
  /// Year 0, as a run of these settings would find it.
  [[nodiscard]] virtual OwnFigures opening_position(const RunSettings& run,
                                                    const Execution& execution) const = 0;

  void prepare(const Execution& execution) const override {
    if (anchor_) anchor_->find_gap(execution);
  }

  void settle_keys(Node& resolved, const Execution& execution) const override {
    if (!anchor_) return;
    anchor_->find_gap(execution);
    anchor_->store_in(resolved);
  }

  [[nodiscard]] std::vector<std::string> notes(const Results&) const override {
    return anchor_ ? std::vector{anchor_->note()} : std::vector<std::string>{};
  }

  [[nodiscard]] double worker_bytes() const override { return memory().of_thread; }
  [[nodiscard]] double shared_bytes() const override { return memory().shared; }
  [[nodiscard]] std::vector<Display> totals() const override { return opening_totals(plan_); }

 protected:
  CompanyModel(Plan plan, Configuration& configuration)
      : plan_(std::move(plan)), anchor_(Anchor::of(plan_, configuration)) {}

  [[nodiscard]] virtual Memory memory() const { return memory_of_projection(plan_); }

  Plan plan_;

 private:
  std::shared_ptr<Anchor> anchor_;
};

}  // namespace backbook::company
