#include "output/result_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "engine/ranks.hpp"
#include "input/errors.hpp"
#include "input/text_file.hpp"
#include "output/csv.hpp"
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

ResultFolder::ResultFolder(fs::path folder) : folder_(std::move(folder)) {
  if (!is_lead_rank()) return;
  writing(folder_, [&] {
    site_ = switchover_.emplace(folder_).folder();
    earlier_ = Manifest::read(site_);
    earlier_command_ = command_on_record(site_ / run_record_name);
    if (!earlier_.files.contains(run_record_name) && !earlier_command_.empty())
      earlier_.files.merge(Manifest::guess(site_).files);
  });
}

void ResultFolder::check_free(const std::string& name) const {
  if (!switchover_) return;
  if (!stays_inside(name)) throw std::logic_error("a result file's name leaves its folder: " + name);
  writing(folder_ / name, [&] {
    if (!is_plain(site_, name) || (fs::exists(site_ / name) && !earlier_.files.contains(name)))
      refuse_to_replace(folder_ / name);
  });
}

void ResultFolder::keep(const fs::path& input) {
  std::error_code of_a_pipe;
  if (switchover_) inputs_.insert(fs::weakly_canonical(fs::absolute(input), of_a_pipe));
}

void ResultFolder::append(const std::string& name, std::string_view text) {
  if (!switchover_) return;
  if (!pending_.contains(name)) check_free(name);
  PendingFile& file = pending_.try_emplace(name, switchover_->staged() / name).first->second;
  writing(folder_ / name, [&] { file.append(text); });
}

void ResultFolder::write(const Sheet& sheet) {
  if (switchover_) append(sheet.file, to_csv(sheet));
}

void ResultFolder::copy(const std::string& name, const fs::path& original) {
  if (switchover_) append(name, read_bytes(original, fs::file_size(original)));
}

void ResultFolder::commit() {
  if (!switchover_) return;
  writing(folder_, [&] {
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
    PendingFile manifest(switchover_->staged() / Manifest::file_name);
    manifest.append(next.text());
    manifest.finish();
    outgoing.insert(Manifest::file_name);
    switchover_->carry_out(outgoing);
    print_notes(notes_);
  });
  switchover_.reset();
}

void ResultFolder::commit_as_users_files() {
  if (!switchover_) return;
  writing(folder_, [&] {
    for (auto& [name, file] : pending_) file.finish();
    switchover_->carry_out({});
  });
  switchover_.reset();
}

void ResultFolder::note_replaced_command(const std::set<std::string>& stale) {
  const std::string now = command_on_record(switchover_->staged() / run_record_name);
  if (earlier_command_.empty() || earlier_command_ == now) return;
  std::vector<std::string> tables;
  std::copy_if(stale.begin(), stale.end(), std::back_inserter(tables),
               [](const fs::path& name) { return !name.has_parent_path(); });
  notes_.push_back(fmt::format(
      "{} held the results of `{}`, which `{}` has replaced{}{}; --out keeps them apart", folder_.string(),
      earlier_command_, now, tables.empty() ? "" : ", removing ", fmt::join(tables, ", ")));
}

bool ResultFolder::was_edited(const std::string& name) const {
  const fs::path file = site_ / name;
  if (!fs::exists(file)) return false;
  if (name == run_record_name) return command_on_record(file).empty();
  const auto entry = earlier_.files.find(name);
  return entry == earlier_.files.end() || entry->second.sha256 != sha256_of_file(file);
}

/// The earlier run's files that this one does not write. One that the user has edited is the user's now.
/// One whose hash is lost may be either, so it is set aside.
std::set<std::string> ResultFolder::take_stale_files(Manifest& next) {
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
void ResultFolder::set_aside(const fs::path& name) {
  for (int number = 1;; ++number) {
    const fs::path copy =
        fs::path(name).replace_extension(fmt::format("edited-{}{}", number, name.extension().string()));
    if (fs::exists(fs::symlink_status(site_ / copy))) continue;
    fs::create_directories(switchover_->staged() / copy.parent_path());
    fs::copy_file(site_ / name, switchover_->staged() / copy);
    notes_.push_back(fmt::format("{} may hold changes of yours, so it is kept as {}",
                                 (folder_ / name).string(), copy.filename().string()));
    return;
  }
}

}  // namespace backbook
