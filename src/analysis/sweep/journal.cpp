#include "analysis/sweep/journal.hpp"

#include <fmt/format.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "input/errors.hpp"
#include "input/sha256.hpp"

namespace backbook::analysis {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view journal_prefix = ".unfinished-";
constexpr std::size_t hash_digits = 32;

std::string checksum(std::string_view text) { return sha256_of_text(text).substr(0, hash_digits); }

OutputError unwritable(const fs::path& file) {
  return OutputError{fmt::format("{}: cannot be written ({})", file.string(), std::strerror(errno))};
}

}  // namespace

PointJournal::PointJournal(const fs::path& folder, const std::string& identity)
    : file_(folder / fmt::format("{}{}", journal_prefix, identity.substr(0, hash_digits))) {
  std::error_code ignored;
  made_folder_ = fs::create_directories(folder, ignored);
  writer_.open(file_, std::ios::binary | std::ios::app);
  if (!writer_) throw unwritable(file_);
  reader_.open(file_, std::ios::binary);
}

PointJournal::~PointJournal() {
  std::error_code ignored;
  if (fs::file_size(file_, ignored) != 0) return;
  fs::remove(file_, ignored);
  if (made_folder_) fs::remove(file_.parent_path(), ignored);
}

std::optional<PointResult> PointJournal::read() {
  std::string line;
  if (!std::getline(reader_, line) || reader_.eof() || line.size() <= hash_digits ||
      !line.starts_with(checksum(std::string_view(line).substr(hash_digits)))) {
    fs::resize_file(file_, sound_bytes_);
    return std::nullopt;
  }
  sound_bytes_ += line.size() + 1;
  const nlohmann::json record = nlohmann::json::parse(line.substr(hash_digits));
  return PointResult{record.at("rows"), record.at("failed_tests"), record.at("notes")};
}

void PointJournal::add(const PointResult& point) {
  const std::string record =
      nlohmann::json{{"rows", point.rows}, {"failed_tests", point.failed_tests}, {"notes", point.notes}}.dump(
          -1, ' ', false, nlohmann::json::error_handler_t::replace);
  if (!(writer_ << checksum(record) << record << std::endl)) throw unwritable(file_);
}

void PointJournal::discard() {
  std::error_code ignored;
  for (const fs::path& rival : rivals()) fs::remove(rival, ignored);
  fs::remove(file_, ignored);
}

std::vector<fs::path> PointJournal::rivals() const {
  std::vector<fs::path> found;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(file_.parent_path(), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(journal_prefix) && name.size() == journal_prefix.size() + hash_digits &&
        name != file_.filename())
      found.push_back(entry.path());
  }
  return found;
}

}  // namespace backbook::analysis
