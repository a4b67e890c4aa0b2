#include "lapse/laws.hpp"

namespace backbook::lapse {
namespace {

Benchmark::Yield read_yield(Section& keys, double weight) {
  return {
      weight,
      keys.integer({"maturity", "The maturity of the benchmark rate, in years.", "10"},
                   Range::whole_years(1, most_years)),
      keys.optional_text({"bond_class", "Take this bond class's yield as the benchmark, spread included."})
          .value_or(""),
      keys.dotted() + ".bond_class"};
}

void read_benchmark(Section& keys, Benchmark& benchmark) {
  benchmark.mix.clear();
  keys.list({"mix", "Several rates with their weights, in place of one."}, [&](Section& item) {
    benchmark.mix.push_back(read_yield(
        item, item.number({"weight", "The share of this market rate in the benchmark."}, Range::share())));
  });
  keys.branch(keys.peek("mix") == nullptr, [&](Section&) { benchmark.mix = {read_yield(keys, 1)}; });
  benchmark.smoothing =
      keys.number({"smoothing", "The weight on last year's benchmark.", "0%"}, Range::share());
  std::vector<double*> weights;
  for (Benchmark::Yield& yield : benchmark.mix) weights.push_back(&yield.weight);
  if (const auto wrong = scale_to_whole(weights); wrong && keys.sound()) keys.problem("mix", *wrong);
}

template <class... Laws>
std::vector<Section::Variant> variants_of(std::variant<Laws...>& law, Benchmark& benchmark) {
  return {{Laws::name, Laws::help, [&](Section& keys) {
             law = Laws::read(keys);
             if (!Laws::uses_benchmark) return;
             keys.section(
                 {"benchmark", "The market rate with which policyholders compare their credited rate."},
                 [&](Section& inner) { read_benchmark(inner, benchmark); });
           }}...};
}

Behaviour read_mapping(Section& lapse) {
  Behaviour behaviour;
  behaviour.states_law = lapse.has("model") || lapse.has("rate");
  lapse.branch(
      behaviour.states_law,
      [&](Section&) {
        lapse.variant({"model", "The lapse law.", "constant"},
                      variants_of(behaviour.law, behaviour.benchmark));
      },
      [&](Section&) {
        for (const char* name : {"model", "rate"}) lapse.ignore(name);
      });
  behaviour.sets_events = lapse.peek("events") != nullptr;
  lapse.list(
      {"events", "One-off mass lapses, on top of the law. They reach every segment that sets none itself."},
      [&](Section& keys) {
        behaviour.events.push_back(
            {keys.integer({"year", "The year of the event."}, Range::whole_years(1, most_years)),
             keys.number({"share", "The share of the remaining policies that leaves."}, Range::share()),
             keys.flag({"foreseen",
                        "Whether the risk-neutral valuation of year 0 allows for it. Those of later years "
                        "never do.",
                        "true"})});
      });
  return behaviour;
}

}  // namespace

DrawsNeeded Behaviour::needs() const {
  return std::visit(
      [](const auto& chosen) {
        if constexpr (requires { chosen.needs(); }) {
          return chosen.needs();
        } else {
          return DrawsNeeded{};
        }
      },
      law);
}

Reads Behaviour::reads() const {
  return std::visit(
      [](const auto& chosen) {
        if constexpr (requires { chosen.reads(); }) {
          return chosen.reads();
        } else {
          return Reads{};
        }
      },
      law);
}

double Behaviour::event_share(int year, Events wanted) const {
  double share = 0;
  for (const Event& event : events) {
    const bool counts = wanted == Events::all || (wanted == Events::foreseen && event.is_foreseen);
    if (counts && event.year == year) share += (1 - share) * event.share;
  }
  return share;
}

Behaviour read_behaviour(Section& keys, std::string_view help) {
  Behaviour behaviour{.states_law = true};
  keys.section_or_none({"lapse", help, "{}"}, [&](Section& lapse) { behaviour = read_mapping(lapse); });
  return behaviour;
}

}  // namespace backbook::lapse
