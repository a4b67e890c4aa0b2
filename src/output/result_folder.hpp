// A folder of results that appears whole or not at all.
#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <string_view>

#include "engine/sheet.hpp"

namespace backbook {

/// Files are written aside and take their place on `commit`. Every failure throws an OutputError.
class ResultFolder {
 public:
  /// Fails at once if the folder cannot be written, so construct it before the run.
  explicit ResultFolder(std::filesystem::path folder);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

  /// Adds to the end of a file, so that a large one can be streamed. `name` may start with a subfolder.
  void append(const std::string& name, std::string_view text);
  void write(const Sheet& sheet);
  void copy(const std::string& name, const std::filesystem::path& original);

  void commit();

 private:
  std::filesystem::path folder_, staging_;
  std::map<std::string, std::ofstream> files_;
};

}  // namespace backbook
