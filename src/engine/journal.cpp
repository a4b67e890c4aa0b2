#include "engine/journal.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "engine/fingerprint.hpp"
#include "engine/ranks.hpp"
#include "input/sha256.hpp"

namespace backbook {
namespace {

constexpr const char* journal_file_name = ".backbook-journal";
constexpr std::uintmax_t most_journal_bytes = 4'000'000'000;

}  // namespace

Journal::Call::Call(Journal* journal, std::size_t items) {
  if (journal == nullptr || journal->series_.empty() || journal->is_in_call_.exchange(true)) return;
  journal_ = journal;
  name_ = fmt::format("{:.32}/{}/{}/", journal->series_, journal->calls_++, items);
}

Journal::Call::~Call() {
  if (journal_ != nullptr) journal_->is_in_call_ = false;
}

std::optional<std::string> Journal::Call::find(std::size_t item) const {
  if (journal_ == nullptr || journal_->places_.empty()) return std::nullopt;
  const auto place = journal_->places_.find(name_ + std::to_string(item));
  if (place == journal_->places_.end()) return std::nullopt;
  const std::lock_guard lock(journal_->mutex_);
  journal_->reader_.clear();
  journal_->reader_.seekg(place->second);
  std::optional<Record> record = journal_->read_record();
  if (!record || record->key != place->first) return std::nullopt;
  return std::move(record->result);
}

void Journal::Call::add(std::size_t item, std::string_view result) const {
  if (journal_ != nullptr) journal_->add({name_ + std::to_string(item), std::string(result)});
}

std::vector<std::string> Journal::begin(const std::filesystem::path& folder, const std::string& inputs) {
  if (is_lead_rank()) file_ = folder / journal_file_name;
  if (job_ranks().count() > 1) return {};
  const bool is_first = series_.empty();
  series_ = sha256_of_text(series_ + inputs);
  calls_ = 0;
  if (!is_first) return {};
  first_inputs_ = inputs;
  begun_ = std::chrono::steady_clock::now();
  std::error_code ignored;
  if (!std::filesystem::exists(std::filesystem::symlink_status(file_, ignored))) return {};
  if (take_up())
    return {fmt::format("resuming the unfinished run here, with {} of its pieces done", places_.size())};
  reader_.close();
  std::filesystem::remove(file_, ignored);
  return {"the unfinished run here had other inputs or another program, or is damaged; starting afresh"};
}

void Journal::discard() {
  reader_ = {};
  writer_ = {};
  std::error_code ignored;
  std::filesystem::remove(file_, ignored);
  identity_.clear();
  series_.clear();
  places_.clear();
  waiting_.clear();
  file_bytes_ = 0;
}

/// Keeps the records before the first that fails its checksum, and tells whether there are any.
bool Journal::take_up() {
  std::error_code error;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(file_, error))) return false;
  file_bytes_ = std::filesystem::file_size(file_, error);
  reader_.open(file_, std::ios::binary);
  std::streamoff sound_bytes = 0;
  while (const std::optional<Record> record = read_record())
    places_[record->key] = std::exchange(sound_bytes, reader_.tellg());
  file_bytes_ = sound_bytes;
  std::filesystem::resize_file(file_, file_bytes_, error);
  return holds_work();
}

/// A record is the line "CHECKSUM KEY SIZE", and then so many bytes.
std::optional<Journal::Record> Journal::read_record() {
  std::string line, stated_checksum;
  Record record;
  std::uintmax_t size = 0;
  if (!std::getline(reader_, line) || !(std::istringstream(line) >> stated_checksum >> record.key >> size) ||
      size > file_bytes_)
    return std::nullopt;
  record.result.resize(size);
  if (!reader_.read(record.result.data(), std::ssize(record.result)) || checksum(record) != stated_checksum)
    return std::nullopt;
  return record;
}

void Journal::add(Record record) {
  const std::lock_guard lock(mutex_);
  waiting_.push_back(std::move(record));
  if (!holds_work() && std::chrono::steady_clock::now() - begun_ < patience_) return;
  for (const Record& each : std::exchange(waiting_, {})) write(each);
}

/// The results need room too. So the journal takes at most half of the disk's, and if it meets a limit all
/// the same, such as a quota, it gives half of its own back.
void Journal::write(const Record& record) {
  std::error_code ignored;
  if (writer_ && !writer_.is_open()) {
    const std::uintmax_t room = std::filesystem::space(file_.parent_path(), ignored).available;
    most_bytes_ = std::min(most_journal_bytes, room / 2 + file_bytes_ / 2);
    writer_.open(file_, std::ios::binary | std::ios::app);
  }
  if (!writer_ || file_bytes_ > most_bytes_) return;
  const std::string line = fmt::format("{} {} {}\n", checksum(record), record.key, record.result.size());
  if (writer_ << line << record.result << std::flush) {
    file_bytes_ += line.size() + record.result.size();
  } else {
    writer_.close();
    std::filesystem::resize_file(file_, file_bytes_ /= 2, ignored);
  }
}

std::string Journal::checksum(const Record& record) {
  if (identity_.empty()) identity_ = sha256_of_text(fingerprint_of_program() + first_inputs_);
  Sha256 hash;
  hash.add(identity_ + record.key + '\n');
  hash.add(record.result);
  return hash.finish();
}

}  // namespace backbook
