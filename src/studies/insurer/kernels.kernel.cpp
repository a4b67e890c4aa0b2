#include "studies/insurer/kernels.hpp"

#include "company/projection/projection_worker.hpp"
#include "company/projection/trace.hpp"
#include "numerics/roots.hpp"
#include "studies/insurer/shortcut.hpp"

namespace backbook::company::studies {
inline namespace BACKBOOK_ISA {

struct ShortcutWorld {
  std::shared_ptr<Shortcut> shortcut;
  std::unique_ptr<RealWorld> world;

  ShortcutWorld(const Plan& plan, const Sampling& sampling, bool by_points)
      : shortcut(std::make_shared<Shortcut>(plan, by_points)),
        world(std::make_unique<RealWorld>(plan, sampling, shortcut, shortcut)) {}

  [[nodiscard]] Company value_opening() const {
    Company company = world->opening();
    world->start({}, company);
    return company;
  }
};

}

template <>
std::optional<double> assets_for_opening_ratio<this_isa>(const Plan& plan) {
  const ShortcutWorld own(plan, {}, false);
  const Company company = own.value_opening();
  const Position<Lane>& position = own.shortcut->position;
  const double liabilities = position.provisions[0];
  const auto surplus = [&](double size) {
    own.shortcut->value_with_assets_times(size, company);
    return (position.eligible - settings_of_study(plan).opening_ratio * position.capital.scr)[0];
  };
  for (const double multiple : {5.0, 1000.0}) {
    if (const std::optional<double> size = find_root(surplus, liabilities / 2, multiple * liabilities))
      return size;
  }
  return std::nullopt;
}

template <>
ShortcutFigures shortcut_figures<this_isa>(const Plan& plan) {
  const ShortcutWorld own(plan, {}, false);
  const Company company = own.value_opening();
  const Position<Lane>& position = own.shortcut->position;
  return {position.liabilities()[0],   position.own_funds[0],
          position.capital.scr[0],     (position.best_estimate + position.other_reserves)[0],
          position.risk_margin[0],     position.eligible[0],
          position.solvency_ratio()[0]};
}

template <>
std::unique_ptr<Worker> make_shortcut_worker<this_isa>(const Plan& plan, const Sampling& sampling,
                                                       const Recording& recording) {
  return projection_worker(ShortcutWorld(plan, sampling, plan.settings.output.cohorts).world, recording);
}

template <>
std::vector<Sheet> trace_by_shortcut<this_isa>(const Plan& plan, const Sampling& sampling,
                                               std::uint64_t path) {
  return trace_projection(*ShortcutWorld(plan, sampling, true).world, path);
}

}  // namespace backbook::company::studies
