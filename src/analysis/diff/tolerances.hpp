// How far two numbers may lie apart, for all metrics or for some.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace backbook::analysis {

struct Tolerance {
  double absolute = 1e-9, relative = 1e-9;
  std::optional<double> sigmas;

  /// The larger of the absolute tolerance and the relative one's share of the larger number.
  [[nodiscard]] double allowed(double a, double b) const;
};

class Tolerances {
 public:
  /// Takes the value of --abs, --rel or --sigma: NUMBER, or PATTERN=NUMBER. A later pattern wins.
  void add(const std::string& option, const std::string& text);
  /// Leaves out the metrics, columns or files that match.
  void ignore(const std::string& pattern);

  [[nodiscard]] const Tolerance& general() const { return general_; }
  const Tolerance& of(const std::string& metric);
  bool ignores(const std::string& name);

  /// Throws an InputError for each pattern that has matched nothing, since it is probably misspelt.
  void reject_unused_patterns() const;

 private:
  struct Rule {
    std::string option, pattern;
    double value = 0;
    bool used = false;
  };
  static void set(Tolerance& tolerance, const Rule& rule);

  Tolerance general_;
  std::vector<Rule> rules_;
  std::map<std::string, Tolerance> by_metric_;
  std::map<std::string, bool> ignored_;
};

}  // namespace backbook::analysis
