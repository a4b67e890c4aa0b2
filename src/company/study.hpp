// All that the company model knows of the published studies, which are a layer on top of it.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "engine/model.hpp"
#include "engine/run_settings.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

struct History;
struct HistoryNeeds;
struct Holdings;
struct ModelPoint;
class OpeningPricer;
struct Plan;
struct Recording;
struct Settings;

class Study {
 public:
  /// A StudyPath, which only kernels know.
  struct OnLanes {
    virtual ~OnLanes() = default;
  };

  /// A figure that a valuation shows beside its own.
  struct Figure {
    Metric metric;
    double value;
  };

  virtual ~Study() = default;

  /// Reads its own keys in this mapping of the scenario: "" is the top level, and "class" each class of bonds
  /// in turn.
  virtual void read(std::string_view section, Section& keys, Settings& settings) = 0;

  // Planning, in this order. It generates the policies or the holdings that the scenario does not bring.

  virtual void add_needs(const Settings& settings, HistoryNeeds& needs) const = 0;
  /// `as_sold` is a policy as the keys describe it.
  [[nodiscard]] virtual std::vector<ModelPoint> back_book(const Settings& settings, const History& history,
                                                          const ModelPoint& as_sold) const = 0;
  /// With a total market value of 1, until `scale_holdings` has the rest of the plan to go by.
  virtual Holdings holdings(const Plan& plan, OpeningPricer& pricer, Configuration& configuration) const = 0;
  virtual void scale_holdings(Plan& plan, const Configuration& configuration) const = 0;
  /// The plan stands, but for any instant shock or change of assumptions.
  virtual void take_note_of(const Plan& plan, const Configuration& configuration) = 0;
  virtual void note_idle_keys(const Plan& plan, Configuration& configuration) const = 0;

  // Running.

  /// By its own valuation, in place of a nested one.
  virtual std::unique_ptr<Model> projection(Plan plan, Configuration& configuration,
                                            const RunSettings& run) const = 0;
  /// Adds its metrics to those of any projection.
  virtual void add_rows(const Plan& plan, Recording& recording) const = 0;
  [[nodiscard]] virtual std::unique_ptr<OnLanes> on_lanes(const Plan& plan, Isa isa) const = 0;
  [[nodiscard]] virtual std::vector<Figure> beside_valuation(const Plan& plan) const = 0;
};

/// The layer defines one of these at namespace scope.
struct StudyRegistration {
  std::shared_ptr<Study> (*open)(Section& root);
  std::vector<Metric> (*metrics)();

  StudyRegistration(decltype(open) to_open, decltype(metrics) its_metrics)
      : open(to_open), metrics(its_metrics) {
    layer = this;
  }

  static inline const StudyRegistration* layer = nullptr;
};

}  // namespace backbook::company
