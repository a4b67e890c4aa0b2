#include "output/result_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstring>

#include "input/errors.hpp"
#include "input/text_file.hpp"
#include "output/csv.hpp"

namespace backbook {
namespace fs = std::filesystem;

ResultFolder::ResultFolder(fs::path folder) : folder_(std::move(folder)) {
  staging_ = fs::weakly_canonical(fs::absolute(folder_ / "x")).parent_path();
  staging_ += fmt::format(".partial-{}", getpid());
  std::error_code error;
  fs::create_directories(staging_, error);
  if (error) throw OutputError(fmt::format("{}: cannot be written ({})", folder_.string(), error.message()));
}

ResultFolder::~ResultFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
}

void ResultFolder::append(const std::string& name, std::string_view text) {
  std::ofstream& file = files_[name];
  if (!file.is_open()) {
    fs::create_directories((staging_ / name).parent_path());
    file.open(staging_ / name, std::ios::binary);
  }
  if (!(file << text << std::flush)) {
    throw OutputError(
        fmt::format("{}: cannot be written ({})", (folder_ / name).string(), std::strerror(errno)));
  }
}

void ResultFolder::write(const Sheet& sheet) { append(sheet.file, to_csv(sheet)); }

void ResultFolder::copy(const std::string& name, const fs::path& original) {
  append(name, read_bytes(original, fs::file_size(original)));
}

void ResultFolder::commit() {
  for (auto& [name, file] : files_) {
    file.close();
    fs::create_directories((folder_ / name).parent_path());
    fs::rename(staging_ / name, folder_ / name);
  }
}

}  // namespace backbook
