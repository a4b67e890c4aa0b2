#include "calibration/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "engine/simulate.hpp"
#include "input/yaml.hpp"

namespace backbook::calibration {

std::string significant(double value, int digits) {
  if (value == 0) return "0";
  const int decimals =
      std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0, 12);
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

void Fit::set(const std::vector<std::string>& path, std::string text, std::string comment) {
  Node* node = &block;
  for (const std::string& name : path) {
    Node* existing = node->find(name);
    node = existing != nullptr ? existing : &node->set(name, Node::mapping());
  }
  node->kind = Node::Kind::scalar;
  node->text = std::move(text);
  node->comment = std::move(comment);
}

void Fit::set(const std::vector<std::string>& path, double value, std::string comment) {
  set(path, significant(value, 7), std::move(comment));
}

void Fit::estimate(const std::vector<std::string>& path, double value, double standard_error) {
  set(path, value, "standard error " + significant(standard_error, 3));
}

void Fit::warn(const std::string& warning) {
  warnings.push_back(warning);
  say("Warning: " + warning + '.');
}

void Fit::say(const std::string& paragraph) {
  constexpr std::size_t width = 100;
  std::istringstream words(paragraph);
  std::string line = "#";
  for (std::string word; words >> word; line += ' ' + word) {
    if (line.size() + word.size() >= width) comments_ += std::exchange(line, "#") + '\n';
  }
  comments_ += line + '\n';
}

void Fit::show(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  if (!comments_.ends_with("#\n")) comments_ += "#\n";
  for (const std::vector<std::string>& row : rows) {
    comments_ += fmt::format("#   {:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) comments_ += fmt::format("  {:>{}}", row[i], widths[i]);
    comments_ += '\n';
  }
  comments_ += "#\n";
}

std::string Fit::text() const { return comments_ + to_yaml(block, true); }

void note_opening_curve(const Context& context, Fit& fit) {
  if (context.scenario.configuration.resolved.find_dotted("market.opening_curve") == nullptr) return;
  fit.say(fmt::format("Year 0 still uses the opening curve of {}; `opening_curve: null` uses the fitted one.",
                      in_quotes(context.layers.name)));
}

/// It follows from the opening state, so one path gives it.
double first_lapse_rate(Fit trial, const Context& context) {
  trial.set({"simulation", "paths"}, 1);
  trial.set({"simulation", "years"}, 1);
  trial.set({"policies", "random_surrenders"}, "false");
  const Scenario scenario = load_scenario(pasted_over(context.layers, trial.block));
  return simulate(*scenario.model, scenario.settings, {}).mean("lapse_rate", 1);
}

Layers pasted_over(Layers layers, const Node& block) {
  for (const Node& entry : block.children) layers.apply({entry.key, to_flow_yaml(entry), "the fit"});
  return layers;
}

}  // namespace backbook::calibration
