#include "company/nested/check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "statistics/moments.hpp"

namespace backbook::company {
namespace {

template <class Scale>
CheckSet::Errors errors_over(const std::vector<CheckedNode>& nodes, key_figure::Figure figure,
                             const Scale& scale_of) {
  Moments differences;
  double variances = 0, largest = 0;
  for (const CheckedNode& node : nodes) {
    const double scale = scale_of(node), difference = (node.fitted[figure] - node.direct[figure]) / scale,
                 noise = node.std_errors[figure] / scale;
    if (!std::isfinite(difference + noise)) continue;  // It has no SCR.
    differences.add(difference);
    variances += noise * noise;
    largest = std::max(largest, std::abs(difference));
  }
  const double count = differences.count;
  if (count == 0) return {};
  const double mean_square = differences.squares / count + differences.mean * differences.mean;
  return {count,
          differences.mean,
          count > 1 ? std::sqrt(differences.squares / (count - 1) / count) : not_applicable,
          std::sqrt(mean_square),
          std::sqrt(variances / count),
          std::sqrt(std::max(mean_square - variances / count, 0.0)),
          largest};
}

}  // namespace

CheckSet::Errors CheckSet::errors_of(key_figure::Figure figure) const {
  return errors_over(nodes, figure, [figure](const CheckedNode& node) {
    return figure == key_figure::solvency_ratio ? 1 : node.direct[key_figure::scr];
  });
}

CheckSet::Errors CheckSet::judged_errors() const {
  return errors_over(nodes, key_figure::solvency_ratio,
                     [](const CheckedNode& node) { return scale_of_errors(node.direct); });
}

/// Noise makes a set unsure, but hides no error of twice its size.
CheckSet::Result CheckSet::result(double tolerance) const {
  const Errors errors = judged_errors();
  if (errors.noise > tolerance) return errors.error > 2 * errors.noise ? Result::fail : Result::unsure;
  return errors.error > tolerance ? Result::fail : Result::pass;
}

std::vector<CheckSet> choose_check_sets(const std::vector<ValuedNode>& fitted, std::size_t first_path,
                                        const Settings& settings) {
  const int year = fitted[0].known.year;
  std::vector<CheckedNode> all;
  for (std::size_t path = first_path; path < std::min(fitted.size(), first_path + most_checked_paths); ++path)
    all.push_back({path, fitted[path].headline(settings.solvency)});
  const auto lowest = [&](std::string_view name, const auto& key) {
    std::vector<CheckedNode> nodes = all;
    std::stable_sort(nodes.begin(), nodes.end(),
                     [&](const CheckedNode& a, const CheckedNode& b) { return key(a) < key(b); });
    nodes.resize(std::min(nodes.size(), settings.nested->check.nodes));
    return CheckSet{year, name, std::move(nodes)};
  };
  std::vector<CheckSet> sets{lowest("typical", [](const CheckedNode& node) { return node.path; }),
                             lowest("weakest", [](const CheckedNode& node) {
                               const double solvency = node.fitted[key_figure::solvency_ratio];
                               return std::isnan(solvency) ? std::numeric_limits<double>::infinity()
                                                           : solvency;
                             })};
  if (year > 1) return sets;
  // All paths start from the same own funds and the same rate, so what they end with ranks their losses.
  sets.push_back(lowest("largest_loss", [&](const CheckedNode& node) {
    return node.fitted[key_figure::own_funds] + fitted[node.path].dividend;
  }));
  return sets;
}

std::vector<Sheet> check_sheets(const std::vector<CheckSet>& sets, double tolerance) {
  constexpr std::array results{"pass", "unsure", "fail"};
  Sheet summary{std::string(check_file),
                {"year", "set", "metric", "nodes", "bias", "bias_std_error", "rms", "noise", "error",
                 "largest", "result"}};
  Sheet nodes{std::string(checked_nodes_file),
              {"year", "set", "path", "metric", "fitted", "direct", "std_error"}};
  for (const CheckSet& set : sets) {
    const auto year = static_cast<double>(set.year);
    const std::string name(set.name);
    for (const auto figure : {key_figure::own_funds, key_figure::scr, key_figure::solvency_ratio}) {
      const CheckSet::Errors e = set.errors_of(figure);
      summary.rows.push_back({year, name, std::string(key_figure::names[figure]), e.nodes, e.bias,
                              e.bias_std_error, e.rms, e.noise, e.error, e.largest,
                              results[static_cast<std::size_t>(set.result(tolerance))]});
    }
    for (const CheckedNode& node : set.nodes) {
      for (std::size_t i = 0; i < node.fitted.size(); ++i) {
        nodes.rows.push_back({year, name, static_cast<double>(node.path + 1),
                              std::string(key_figure::names[i]), node.fitted[i], node.direct[i],
                              node.std_errors[i]});
      }
    }
  }
  return {summary, nodes};
}

std::string account_of(const std::vector<CheckSet>& sets, CheckSet::Result result, double tolerance) {
  const bool of_noise = result == CheckSet::Result::unsure;
  const auto size = [&](const CheckSet& set) {
    return of_noise ? set.judged_errors().noise : set.judged_errors().error;
  };
  const CheckSet* worst = nullptr;
  std::size_t count = 0;
  for (const CheckSet& set : sets) {
    if (set.result(tolerance) != result) continue;
    ++count;
    if (worst == nullptr || size(set) > size(*worst)) worst = &set;
  }
  if (worst == nullptr) return "";
  return fmt::format(
      "in {} of {} sets the {} passes the tolerance of {:g}% of the solvency ratio, most of all in the set "
      "'{}' of year {}, at {}",
      count, sets.size(), of_noise ? "direct values' noise" : "error", 100 * tolerance, worst->name,
      worst->year, percent(size(*worst)));
}

}  // namespace backbook::company
