// Real-world paths, on which the company is valued at every year-end. For kernels only.
#pragma once

#include "company/policies/lapse_draws.hpp"
#include "company/projection/study_path.hpp"
#include "company/projection/year_end_curves.hpp"
#include "company/year_step.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class RealWorld final : public World {
 public:
  RealWorld(const Plan& plan, const Sampling& sampling, std::shared_ptr<Valuer> valuer,
            std::shared_ptr<DividendPolicy> dividends);
  RealWorld(const RealWorld&) = delete;
  RealWorld& operator=(const RealWorld&) = delete;
  ~RealWorld() override = default;

  /// Of year 0, not yet valued.
  [[nodiscard]] const Company& opening() const { return opening_; }
  /// Goes back to year 0 for these paths, and makes `company` the one of that year, valued.
  void start(const LanePaths& paths, Company& company);

  [[nodiscard]] const LanePaths& paths() const { return numbers_; }
  [[nodiscard]] const YearEndCurves& curves() const { return curves_; }
  [[nodiscard]] const Valuer& valuer() const { return *valuer_; }
  /// Null for a company.
  [[nodiscard]] StudyPath* study() const { return static_cast<StudyPath*>(study_.get()); }

  const LapseDraws& draw() override { return lapses_.advance(); }
  void move() override;
  Lane dividend(Company& company) override;
  void close(Company& company) override;

 private:
  const Plan& plan_;
  std::shared_ptr<Valuer> valuer_;
  std::shared_ptr<DividendPolicy> dividends_;
  std::unique_ptr<Study::OnLanes> study_;
  LanePaths numbers_{};
  MarketPaths paths_;
  LapseRandomness lapses_;
  MarketYear opening_market_;
  YearEndCurves opening_curves_, curves_;
  Company opening_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
