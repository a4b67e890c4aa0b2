#include "analysis/diff/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/words.hpp"

namespace backbook::analysis {
namespace {

Display worst_differences(const DiffFindings& findings, std::size_t most_listed) {
  std::vector<Difference> worst;
  for (const FileFindings& file : findings.files) {
    for (const Difference& difference : file.worst) rank_among(worst, difference, most_listed);
  }
  Display display{"Worst first:", {"file", "row", "column", "A", "B", "B - A", "allowed"}, {}, "", 3};
  for (const Difference& d : worst)
    display.rows.push_back({d.file, d.row, d.column, d.a, d.b, d.gap, d.allowed});
  return display;
}

/// What may lie behind the differences.
std::vector<std::string> likely_causes(const DiffFindings& findings, std::size_t differing) {
  constexpr std::size_t most_changes = 10;
  std::size_t rounded = 0;
  double rounding = 0, by_chance = 0;
  for (const FileFindings& file : findings.files) {
    rounded += file.rounded;
    rounding = std::max(rounding, file.largest_rounding);
    by_chance += file.expected_by_chance;
  }
  std::vector<std::string> lines;
  if (2 * rounded > differing) {
    lines.push_back(fmt::format(
        "In {} of these, one number is the other rounded to fewer digits. A spreadsheet saves only the "
        "digits\nthat it shows. Use the file as backbook wrote it, or accept the rounding with --rel {:g}.",
        rounded == differing ? "all" : grouped(static_cast<double>(rounded)),
        std::pow(10, std::floor(std::log10(rounding)) + 1)));
  }
  if (by_chance >= 0.01) {
    lines.push_back(
        fmt::format("With so many means, chance alone puts about {:.2g} past this --sigma; a larger one "
                    "gives fewer false alarms.",
                    by_chance));
  }
  for (std::size_t i = 0; i < std::min(findings.changes.size(), most_changes); ++i)
    lines.push_back((i == 0 ? "The configurations differ:\n  " : "  ") + findings.changes[i].text());
  if (findings.changes.size() > most_changes) lines.emplace_back("  ...");
  return lines;
}

}  // namespace

std::vector<Display> verdict(const DiffFindings& findings, std::size_t most_listed) {
  std::vector<Display> displays;
  std::size_t compared = 0, differing = 0, files = 0;
  for (const FileFindings& file : findings.files) {
    compared += file.compared();
    differing += file.differing();
    files += file.compared() > 0 ? 1 : 0;
    if (!file.skipped.empty())
      displays.push_back({fmt::format("{}: not compared; {}", file.name, file.skipped)});
    for (const std::string& mismatch : file.mismatches) displays.push_back({file.name + ": " + mismatch});
  }
  if (differing > 0) {
    displays.push_back(worst_differences(findings, most_listed));
    if (differing > most_listed) displays.back().footnote = "... (--top N lists more)";
  }
  const std::string scope = counted(compared, "value") + " in " + counted(files, "file");
  if (findings.agree()) {
    displays.push_back({fmt::format("No differences: {} agree.", scope)});
    return displays;
  }
  for (const std::string& line : likely_causes(findings, differing)) displays.push_back({line});
  displays.push_back(
      {differing > 0
           ? fmt::format("Different: {} of {}.", grouped(static_cast<double>(differing)), scope)
           : fmt::format("Different in shape; the {} that both have agree.", counted(compared, "value"))});
  return displays;
}

}  // namespace backbook::analysis
