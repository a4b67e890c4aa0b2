#include "output/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace backbook {

Manifest Manifest::read(const std::filesystem::path& folder) {
  Manifest manifest;
  std::ifstream file(folder / file_name);
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line.substr(0, line.find('\r')));
    std::string kind, sha256, name;
    std::getline(words >> kind >> sha256 >> std::ws, name);
    if ((kind == "run" || kind == "other") && stays_inside(name))
      manifest.files[name] = {sha256, kind == "run"};
  }
  return manifest;
}

std::string Manifest::text() const {
  std::string lines = "# The files that backbook wrote here. It replaces no others.\n";
  for (const auto& [name, entry] : files)
    lines += fmt::format("{} {} {}\n", entry.of_run ? "run" : "other", entry.sha256, name);
  return lines;
}

bool stays_inside(const std::filesystem::path& name) {
  return name.has_filename() && name.is_relative() && std::count(name.begin(), name.end(), "..") == 0;
}

}  // namespace backbook
