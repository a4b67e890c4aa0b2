// A self-contained HTML file, a workbook or one chart from result folders. Nothing is simulated.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace backbook {

/// Writes report.html in the first folder or in `out`, and returns its path.
/// Throws an InputError if a folder is incomplete or not ours.
std::filesystem::path write_report(const std::vector<std::filesystem::path>& folders,
                                   const std::optional<std::filesystem::path>& out);

/// The same for its tables, as report.xlsx.
std::filesystem::path write_workbook(const std::vector<std::filesystem::path>& folders,
                                     const std::optional<std::filesystem::path>& out);

/// The same for one of the report's charts, as a stand-alone NAME.svg.
std::filesystem::path write_chart(const std::vector<std::filesystem::path>& folders, const std::string& name,
                                  const std::optional<std::filesystem::path>& out);

}  // namespace backbook
