#include "output/result_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "engine/ranks.hpp"
#include "input/errors.hpp"
#include "input/text_file.hpp"
#include "output/csv.hpp"
#include "output/folder_lock.hpp"
#include "output/manifest.hpp"
#include "output/pending_file.hpp"
#include "output/switchover.hpp"
#include "output/terminal.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

std::string cause_and_remedy(const std::error_code& code) {
  if (code == std::errc::operation_would_block)
    return "another run is writing to this folder; wait for it, or choose another with --out";
  return fmt::format("cannot be written ({}); {}", code.message(),
                     code == std::errc::no_space_on_device || code.value() == EDQUOT
                         ? "the disk is full, so free some space or choose another with --out"
                         : "choose another folder with --out");
}

/// Turns what the system reports into an OutputError about `subject`.
template <class Action>
void writing(const fs::path& subject, const Action& action) {
  try {
    action();
  } catch (const std::system_error& error) {
    throw OutputError(fmt::format("{}: {}", subject.string(), cause_and_remedy(error.code())));
  }
}

/// The command that a run.json names; empty if the file is not ours.
std::string command_on_record(const fs::path& file) {
  if (!fs::is_regular_file(file)) return "";
  nlohmann::json record = nlohmann::json::parse(std::ifstream(file), nullptr, false);
  const bool ours = record.is_object() && record["program"] == "backbook" && record["command"].is_string();
  return ours ? record["command"].get<std::string>() : "";
}

/// Whether `name` is absent or a plain file, in plain subfolders: no link leads it elsewhere.
bool is_plain(const fs::path& folder, const fs::path& name, fs::file_type type = fs::file_type::regular) {
  if (name.has_parent_path() && !is_plain(folder, name.parent_path(), fs::file_type::directory)) return false;
  const fs::file_type found = fs::symlink_status(folder / name).type();
  return found == type || found == fs::file_type::not_found;
}

}  // namespace

class ResultFolder::Draft {
 public:
  explicit Draft(const fs::path& folder) : shown_(folder), lock_(folder) {
    if (!earlier_.files.contains(run_record_name) && !earlier_command_.empty())
      earlier_.files.merge(Manifest::guess(site_).files);
  }

  void check_free(const std::string& name) const {
    if (!stays_inside(name)) throw std::logic_error("a result file's name leaves its folder: " + name);
    if (!is_plain(site_, name) || (fs::exists(site_ / name) && !earlier_.files.contains(name)))
      refuse_to_replace(shown_ / name);
  }

  void keep(const fs::path& input) {
    std::error_code of_a_pipe;
    inputs_.insert(fs::weakly_canonical(fs::absolute(input), of_a_pipe));
  }

  void append(const std::string& name, std::string_view text) {
    if (!pending_.contains(name)) check_free(name);
    pending_.try_emplace(name, switchover_.staged() / name).first->second.append(text);
  }

  void commit() {
    const bool new_run = pending_.contains(run_record_name);
    Manifest next = earlier_;
    const std::set<std::string> stale = new_run ? take_stale_files(next) : std::set<std::string>{};
    std::set<std::string> outgoing = stale;
    for (auto& [name, file] : pending_) {
      check_free(name);
      const std::string sha256 = file.finish();
      next.files[name] = {name == run_record_name ? Manifest::Entry::no_hash : sha256,
                          new_run || name == "report.html" || name == "report.xlsx"};
      if (was_edited(name) && sha256_of_file(site_ / name) != sha256) set_aside(name);
      outgoing.insert(name);
    }
    if (new_run) note_replaced_command(stale);
    PendingFile manifest(switchover_.staged() / Manifest::file_name);
    manifest.append(next.text());
    manifest.finish();
    outgoing.insert(Manifest::file_name);
    switchover_.carry_out(outgoing);
    print_notes(notes_);
  }

  void commit_as_users_files() {
    for (auto& [name, file] : pending_) file.finish();
    switchover_.carry_out({});
  }

 private:
  void note_replaced_command(const std::set<std::string>& stale) {
    const std::string now = command_on_record(switchover_.staged() / run_record_name);
    if (earlier_command_.empty() || earlier_command_ == now) return;
    std::vector<std::string> tables;
    std::copy_if(stale.begin(), stale.end(), std::back_inserter(tables),
                 [](const fs::path& name) { return !name.has_parent_path(); });
    notes_.push_back(fmt::format(
        "{} held the results of `{}`, which `{}` has replaced{}{}; --out keeps them apart", shown_.string(),
        earlier_command_, now, tables.empty() ? "" : ", removing ", fmt::join(tables, ", ")));
  }

  [[nodiscard]] bool was_edited(const std::string& name) const {
    const fs::path file = site_ / name;
    if (!fs::exists(file)) return false;
    if (name == run_record_name) return command_on_record(file).empty();
    const auto entry = earlier_.files.find(name);
    return entry == earlier_.files.end() || entry->second.sha256 != sha256_of_file(file);
  }

  /// The earlier run's files that this one does not write. One that the user has edited is the user's now.
  /// One whose hash is lost may be either, so it is set aside.
  std::set<std::string> take_stale_files(Manifest& next) {
    std::set<std::string> stale;
    for (const auto& [name, entry] : earlier_.files) {
      if (!entry.of_run || pending_.contains(name) || inputs_.contains(site_ / name)) continue;
      next.files.erase(name);
      if (!is_plain(site_, name) || !fs::exists(site_ / name)) continue;
      if (!entry.has_hash()) set_aside(name);
      if (!entry.has_hash() || !was_edited(name)) stale.insert(name);
    }
    return stale;
  }

  /// Stages a copy of an edited file under a free name, with a note that says so.
  void set_aside(const fs::path& name) {
    for (int number = 1;; ++number) {
      const fs::path copy =
          fs::path(name).replace_extension(fmt::format("edited-{}{}", number, name.extension().string()));
      if (fs::exists(fs::symlink_status(site_ / copy))) continue;
      fs::create_directories(switchover_.staged() / copy.parent_path());
      fs::copy_file(site_ / name, switchover_.staged() / copy);
      notes_.push_back(fmt::format("{} may hold changes of yours, so it is kept as {}",
                                   (shown_ / name).string(), copy.filename().string()));
      return;
    }
  }

  fs::path shown_;
  FolderLock lock_;
  const fs::path& site_ = lock_.folder();
  Switchover switchover_{site_};
  Manifest earlier_ = Manifest::read(site_);
  std::string earlier_command_ = command_on_record(site_ / run_record_name);
  std::vector<std::string> notes_;
  std::set<fs::path> inputs_;
  std::map<std::string, PendingFile> pending_;
};

ResultFolder::ResultFolder(fs::path folder) : folder_(std::move(folder)) {
  if (is_lead_rank()) writing(folder_, [&] { draft_ = std::make_unique<Draft>(folder_); });
}

ResultFolder::~ResultFolder() = default;

void ResultFolder::check_free(const std::string& name) const {
  if (draft_) writing(folder_ / name, [&] { draft_->check_free(name); });
}

void ResultFolder::keep(const fs::path& input) {
  if (draft_) draft_->keep(input);
}

void ResultFolder::append(const std::string& name, std::string_view text) {
  if (draft_) writing(folder_ / name, [&] { draft_->append(name, text); });
}

void ResultFolder::write(const Sheet& sheet) {
  if (draft_) append(sheet.file, to_csv(sheet));
}

void ResultFolder::copy(const std::string& name, const fs::path& original) {
  if (draft_) append(name, read_bytes(original, fs::file_size(original)));
}

void ResultFolder::commit() {
  if (draft_) writing(folder_, [&] { draft_->commit(); });
  draft_.reset();
}

void ResultFolder::commit_as_users_files() {
  if (draft_) writing(folder_, [&] { draft_->commit_as_users_files(); });
  draft_.reset();
}

}  // namespace backbook
