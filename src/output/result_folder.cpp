#include "output/result_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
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

constexpr const char* run_record_name = "run.json";

std::string cause_and_remedy(const std::error_code& code) {
  if (code == std::errc::device_or_resource_busy)
    return "another run is writing to this folder; wait for it, or choose another with --out";
  return fmt::format("cannot be written ({}); {}", code.message(),
                     means_full_disk(code)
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
  constexpr std::string_view label = R"("command": ")";
  std::array<char, 300> bytes{};
  std::ifstream(file).read(bytes.data(), bytes.size() - 1);
  std::string_view text = bytes.data();
  if (text.find(R"("program": "backbook")") == std::string_view::npos ||
      text.find(label) == std::string_view::npos)
    return "";
  text.remove_prefix(text.find(label) + label.size());
  return std::string(text.substr(0, text.find('"')));
}

bool is_our_run_record(const fs::path& file) { return !command_on_record(file).empty(); }

/// Whether `name` is absent or a plain file, in plain subfolders: no link leads it elsewhere.
bool is_plain(const fs::path& folder, const fs::path& name, fs::file_type type = fs::file_type::regular) {
  if (name.has_parent_path() && !is_plain(folder, name.parent_path(), fs::file_type::directory)) return false;
  const fs::file_type found = fs::symlink_status(folder / name).type();
  return found == type || found == fs::file_type::not_found;
}

}  // namespace

class ResultFolder::Draft {
 public:
  explicit Draft(const fs::path& folder) : shown_(folder), lock_(folder) { take_stock(); }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    try {
      switchover().settle();
    } catch (const std::exception&) {
      return;  // The results are whole as they stand, and the next run tidies up.
    }
  }

  void check_free(const std::string& name) const {
    if (!stays_inside(name)) throw std::logic_error("a result file's name leaves its folder: " + name);
    const bool ours = earlier_.files.contains(name);
    if (is_plain(lock_.site(), name) && (ours || !fs::exists(lock_.site() / name))) return;
    refuse(name);
  }

  void keep(const fs::path& input) {
    std::error_code of_a_pipe;
    inputs_.insert(fs::weakly_canonical(fs::absolute(input), of_a_pipe));
  }

  void append(const std::string& name, std::string_view text) {
    if (!pending_.contains(name)) {
      check_free(name);
      pending_.try_emplace(name, lock_.site(), switchover().workspace() / std::to_string(pending_.size()));
    }
    pending_.at(name).append(text);
  }

  void commit() {
    if (lock_.move_to_folder()) take_stock();
    const bool new_run = pending_.contains(run_record_name);
    Manifest next = earlier_;
    std::vector<std::string> notes;
    const std::set<std::string> stale = new_run ? take_stale_files(next, notes) : std::set<std::string>{};
    for (auto& [name, file] : pending_) {
      check_free(name);
      const std::string sha256 = file.save_as(switchover().staged(name));
      next.files[name] = {name == run_record_name ? Manifest::Entry::no_hash : sha256,
                          new_run || name == "report.html" || name == "report.xlsx"};
      if (was_edited(name) && sha256_of_file(lock_.site() / name) != sha256) notes.push_back(set_aside(name));
    }
    if (new_run) note_replaced_command(stale, notes);
    PendingFile manifest(lock_.site(), switchover().workspace() / "manifest");
    manifest.append(next.text());
    manifest.save_as(switchover().staged(Manifest::file_name));
    switchover().carry_out(stale);
    lock_.publish();
    print_notes(notes);
  }

  void commit_as_users_files() {
    if (lock_.move_to_folder()) take_stock();
    for (auto& [name, file] : pending_) {
      if (fs::exists(fs::symlink_status(lock_.site() / name))) refuse(name);
      file.save_as(switchover().staged(name));
    }
    switchover().carry_out({});
    lock_.publish();
  }

 private:
  [[noreturn]] void refuse(const std::string& name) const {
    throw OutputError((shown_ / name).string() +
                      ": is in the way, and backbook replaces only files that it wrote; move it, or choose "
                      "another folder");
  }

  [[nodiscard]] Switchover switchover() const { return {lock_.site(), workspace_name_}; }

  void take_stock() {
    Switchover::settle_all(lock_.site(), workspace_name_);
    earlier_ = Manifest::read(lock_.site());
    if (!earlier_.files.contains(run_record_name) && is_our_run_record(lock_.site() / run_record_name))
      earlier_.files.merge(Manifest::guess(lock_.site()).files);
  }

  void note_replaced_command(const std::set<std::string>& stale, std::vector<std::string>& notes) const {
    const std::string before = command_on_record(lock_.site() / run_record_name),
                      now = command_on_record(switchover().staged(run_record_name));
    if (before.empty() || before == now) return;
    std::vector<std::string> tables;
    std::copy_if(stale.begin(), stale.end(), std::back_inserter(tables),
                 [](const fs::path& name) { return !name.has_parent_path(); });
    notes.push_back(fmt::format(
        "{} held the results of `{}`, which `{}` has replaced{}{}; --out keeps them apart", shown_.string(),
        before, now, tables.empty() ? "" : ", removing ", fmt::join(tables, ", ")));
  }

  [[nodiscard]] bool was_edited(const std::string& name) const {
    const fs::path file = lock_.site() / name;
    if (!fs::exists(file)) return false;
    if (name == run_record_name) return !is_our_run_record(file);
    const auto entry = earlier_.files.find(name);
    return entry == earlier_.files.end() || entry->second.sha256 != sha256_of_file(file);
  }

  /// The earlier run's files that this one does not write. One that the user has edited is the user's now.
  /// One whose hash is lost may be either, so it is set aside.
  std::set<std::string> take_stale_files(Manifest& next, std::vector<std::string>& notes) const {
    std::set<std::string> stale;
    for (const auto& [name, entry] : earlier_.files) {
      if (!entry.of_run || pending_.contains(name) || inputs_.contains(lock_.site() / name)) continue;
      next.files.erase(name);
      if (!is_plain(lock_.site(), name) || !fs::exists(lock_.site() / name)) continue;
      if (!entry.has_hash()) notes.push_back(set_aside(name));
      if (!entry.has_hash() || !was_edited(name)) stale.insert(name);
    }
    return stale;
  }

  /// Stages a copy of an edited file under a free name, and returns a note that says so.
  [[nodiscard]] std::string set_aside(const fs::path& name) const {
    for (int number = 1;; ++number) {
      const fs::path copy =
          fs::path(name).replace_extension(fmt::format("edited-{}{}", number, name.extension().string()));
      if (fs::exists(fs::symlink_status(lock_.site() / copy))) continue;
      fs::create_directories(switchover().staged(copy).parent_path());
      fs::copy_file(lock_.site() / name, switchover().staged(copy));
      return fmt::format("{} may hold changes of yours, so it is kept as {}", (shown_ / name).string(),
                         copy.filename().string());
    }
  }

  fs::path shown_;
  FolderLock lock_;
  std::string workspace_name_ = Switchover::new_workspace_name();
  Manifest earlier_;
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
