// Ogata's thinning on lanes. Each path keeps its own clock and takes the same three draws at every step,
// whatever happens, so it does not depend on the paths beside it.
#include <bit>

#include "numerics/draws.hpp"
#include "studies/contagion/paths.hpp"

namespace backbook::contagion {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// A lane taken apart, to read or write single paths.
struct PerPath : std::array<double, Lane::width> {
  BACKBOOK_INLINE explicit PerPath(const Lane& lane = 0.0) { lane.store(data()); }
  [[nodiscard]] BACKBOOK_INLINE Lane lane() const { return Lane::load(data()); }
};

template <class Visit>
BACKBOOK_INLINE void each_path(std::uint64_t paths, const Visit& visit) {
  for (; paths != 0; paths &= paths - 1) visit(static_cast<std::size_t>(std::countr_zero(paths)));
}

/// The time that the log of the market rate takes to climb one barrier. It is inverse Gaussian, drawn as by
/// Michael, Schucany and Haas (1976), in a form that holds at zero drift too. With a falling drift the climb
/// happens only with probability exp(2 nu b / sigma^2), and then as if the drift were reversed.
Lane wait_for_trigger(const Market& market, Draws& draws) {
  const double nu = market.log_drift(), b = market.log_barrier(), speed = std::abs(nu);
  const double variance = market.volatility * market.volatility;
  const Lane z = draws.normal(), w = z * z * (variance / (2 * b));
  const Lane root = speed + w + sqrt(w * (w + 2 * speed));
  const Lane wait = select(draws.uniform() * (speed + root) <= root, b / root, b * root / (speed * speed));
  return select(draws.exponential() >= -2 * nu * b / variance, wait, never);
}

/// The market's triggers, drawn ahead on their own stream so that no other key shifts them.
class Triggers {
 public:
  explicit Triggers(const Plan& plan) : plan_(plan), draws_(plan.run.sampling, Stream::market) {}

  void start(std::uint64_t first_path) {
    const Process& process = plan_.settings.process;
    draws_.start(first_path);
    schedule_.clear();
    Lane time = process.has_triggers() ? 0 : never;
    do {
      time += wait_for_trigger(process.market, draws_);
      schedule_.push_back({PerPath(time), PerPath(process.market_jump * draws_.exponential())});
    } while (any(time <= plan_.settings.periods()));
    next_ = schedule_.front();
    count_ = PerPath();
  }

  [[nodiscard]] BACKBOOK_INLINE Lane time() const { return next_.time.lane(); }
  [[nodiscard]] BACKBOOK_INLINE Lane jump() const { return next_.jump.lane(); }
  [[nodiscard]] BACKBOOK_INLINE Lane count() const { return count_.lane(); }

  /// The trigger of this path has fired.
  void pass(std::size_t path) {
    const Trigger& following = schedule_[static_cast<std::size_t>(++count_[path])];
    next_.time[path] = following.time[path];
    next_.jump[path] = following.jump[path];
  }

 private:
  struct Trigger {
    PerPath time, jump;
  };

  const Plan& plan_;
  Draws draws_;
  std::vector<Trigger> schedule_;
  Trigger next_;
  PerPath count_;
};

/// Each path's latest step. The three sets of paths are bit masks; a path in none had a lapse turned down.
struct Step {
  Lane time, jump, intensity, lapses;
  std::uint64_t lapsed, triggered, period_ended;
};

/// Runs the lane that starts at `first_path` until the paths in `running` have reached the horizon.
template <class Record>
void simulate_lane(const Plan& plan, Triggers& triggers, std::uint64_t first_path, std::uint64_t running,
                   const Record& record) {
  const Process process = plan.settings.process;
  const double horizon = plan.settings.periods();
  Draws draws(plan.run.sampling, Stream::contagion);
  draws.start(first_path);
  triggers.start(first_path);
  Lane time = 0.0, intensity = process.initial, lapses = 0.0, period_end = 1.0;
  while (running != 0) {
    // Between jumps the intensity moves toward the floor, so the larger of the two bounds it.
    const Lane bound = max(intensity, process.floor), wait = draws.exponential() / bound;
    const Lane stop = min(triggers.time(), period_end);
    const Mask proposed = wait < stop - time;
    const Lane elapsed = min(wait, stop - time);
    intensity = process.floor + (intensity - process.floor) * exp(-process.decay * elapsed);
    time = select(proposed, time + wait, stop);

    const Mask lapsed = proposed & (draws.uniform() * bound < intensity);
    const Mask triggered = (!proposed) & (triggers.time() <= period_end), ended = !(proposed | triggered);
    const Lane jump =
        select(lapsed, process.imitation_jump * draws.exponential(), select(triggered, triggers.jump(), 0.0));
    intensity += jump;
    lapses += select(lapsed, 1.0, 0.0);
    period_end += select(ended, 1.0, 0.0);

    const Step step{time,
                    jump,
                    intensity,
                    lapses,
                    bitmask(lapsed) & running,
                    bitmask(triggered) & running,
                    bitmask(ended) & running};
    each_path(step.triggered, [&](std::size_t path) { triggers.pass(path); });
    record(step);
    running &= bitmask(period_end <= horizon);
  }
}

class PathWorker final : public Worker {
 public:
  explicit PathWorker(const Plan& plan)
      : plan_(plan), rows_{static_cast<std::size_t>(plan.settings.periods())}, triggers_(plan) {}

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      run_lane({block.first_path + first, std::min(Lane::width, block.count - first), block.values + first});
    }
  }

 private:
  void run_lane(const Block& lane) {
    const std::uint64_t wanted = (std::uint64_t{1} << lane.count) - 1;
    simulate_lane(plan_, triggers_, lane.first_path, wanted, [&](const Step& step) {
      const PerPath time(step.time), intensity(step.intensity), lapses(step.lapses);
      each_path(step.period_ended, [&](std::size_t path) {
        const auto period = static_cast<std::size_t>(static_cast<int>(time[path]));
        lane.row(Rows::intensity(period))[path] = intensity[path];
        lane.row(rows_.lapses(period))[path] = lapses[path];
      });
    });
    const Lane deviation = Lane::load(lane.row(Rows::intensity(rows_.periods))) - plan_.at_horizon.intensity;
    triggers_.count().store(lane.row(rows_.triggers()));
    deviation.store(lane.row(rows_.ingredient(Rows::deviation)));
    (deviation * deviation).store(lane.row(rows_.ingredient(Rows::squared_deviation)));
    Lane::load(lane.row(rows_.lapses(rows_.periods))).store(lane.row(rows_.ingredient(Rows::final_lapses)));
  }

  const Plan& plan_;
  Rows rows_;
  Triggers triggers_;
};

}  // namespace

template <>
std::unique_ptr<Worker> make_worker<this_isa>(const Plan& plan) {
  return std::make_unique<PathWorker>(plan);
}

template <>
std::vector<Event> events_on_path<this_isa>(const Plan& plan, std::uint64_t path) {
  const std::size_t place = path % Lane::width;
  std::vector<Event> events;
  Triggers triggers(plan);
  simulate_lane(plan, triggers, path - place, std::uint64_t{1} << place, [&](const Step& step) {
    if ((step.lapsed | step.triggered | step.period_ended) == 0) return;
    using enum Event::Kind;
    events.push_back({step.lapsed != 0      ? lapse
                      : step.triggered != 0 ? trigger
                                            : period_end,
                      step.time[place], step.jump[place], step.intensity[place], step.lapses[place],
                      triggers.count()[place]});
  });
  return events;
}

}  // namespace backbook::contagion
