// What each calibration is given, and what it hands back.
#pragma once

#include <filesystem>
#include <functional>

#include "engine/scenario.hpp"

namespace backbook::calibration {

struct Context {
  Position source;  ///< The file on the command line.
  Layers layers;    ///< The scenario that the result is to be pasted over.
  Scenario scenario;
  std::filesystem::path out;  ///< Where the Fit's tables will be.
};

class Fit {
 public:
  Node block = Node::mapping();
  std::vector<Sheet> tables;  ///< Files that the block names.
  std::vector<std::string> warnings;

  /// Sets a key, making the mappings on the way to it.
  void set(const std::vector<std::string>& path, std::string text, std::string comment = "");
  void set(const std::vector<std::string>& path, double value, std::string comment = "");
  /// With its standard error as the comment.
  void estimate(const std::vector<std::string>& path, double value, double standard_error);

  /// Adds a paragraph to the comments above the block.
  void say(const std::string& paragraph);
  /// The same, and a note too, since the block is often sent to a file unread.
  void warn(const std::string& warning);
  /// Adds a table to them. The first row is its heading.
  void show(const std::vector<std::vector<std::string>>& rows);

  [[nodiscard]] std::string text() const;

 private:
  std::string comments_;
};

/// A plain decimal with so many significant digits.
std::string significant(double value, int digits = 6);

/// Runs only if all keys were valid.
using Fitter = std::function<Fit(const Context&)>;

Fitter read_probit(Section& keys);
Fitter read_probit_targets(Section& keys);
Fitter read_logistic(Section& keys);
Fitter read_double_exponential(Section& keys);
Fitter read_market(Section& keys);
Fitter read_rates(Section& keys);

/// What `backbook calibrate` can fit.
struct Kind {
  std::string_view name, model, scenario;
  Fitter (*read)(Section&);
};

/// A model that has a calibration of its own defines one of these at namespace scope.
struct KindRegistration {
  explicit KindRegistration(const Kind& kind);
};

/// Reads `surrender_penalty`. Without it, the scenario gives the penalty.
std::function<double(const Context&)> read_penalty(Section& keys);

/// The interest rates that input may hold: few enough that a forgotten % sign shows.
inline constexpr Range interest_rates = Range::rate(-0.2, 0.4);

/// Says so if the scenario keeps a curve of its own for year 0, whatever its short rate.
void note_opening_curve(const Context& context, Fit& fit);

/// The lapse rate of the scenario's book in year 1, under the keys of `trial`.
double first_lapse_rate(Fit trial, const Context& context);

/// The scenario's layers with the keys of `block` on top.
Layers pasted_over(Layers layers, const Node& block);

}  // namespace backbook::calibration
