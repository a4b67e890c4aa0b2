#include "output/switchover.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <random>

#include "input/errors.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view workspace_prefix = ".backbook-partial";

std::set<std::string> files_below(const fs::path& top) {
  std::set<std::string> names;
  if (!fs::exists(top)) return names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(top)) {
    if (!entry.is_directory()) names.insert(entry.path().lexically_relative(top).string());
  }
  return names;
}

void move_file(const std::string& name, const fs::path& from, const fs::path& to) {
  if (!fs::is_regular_file(from / name)) return;
  if (fs::exists(fs::symlink_status(to / name))) refuse_to_replace(to / name);
  fs::create_directories((to / name).parent_path());
  fs::rename(from / name, to / name);
}

void move_out(const std::set<std::string>& names, const fs::path& folder, const fs::path& to) {
  if (names.contains(run_record_name)) move_file(run_record_name, folder, to);
  for (const std::string& name : names) move_file(name, folder, to);
}

void move_in(const fs::path& from, const fs::path& folder) {
  for (const std::string& name : files_below(from)) {
    if (name != run_record_name) move_file(name, from, folder);
  }
  move_file(run_record_name, from, folder);
}

/// Earlier versions switched through links to `current`, which a kill could leave in place of the files.
void replace_links(const fs::path& workspace, const fs::path& folder) {
  for (const char* generation : {"old", "new"}) {
    for (const std::string& name : files_below(workspace / generation)) {
      std::error_code not_a_link;
      const fs::path own_target = workspace.filename() / "current" / name;
      if (!fs::read_symlink(folder / name, not_a_link).string().ends_with(own_target.string())) continue;
      if (fs::exists(folder / name)) {
        fs::rename(folder / own_target, folder / name);
      } else {
        fs::remove(folder / name);
      }
    }
  }
}

/// Leaves the folder with all the earlier files or all the new ones, however far a switchover came.
void settle(const fs::path& workspace, const fs::path& folder) {
  if (!fs::is_directory(fs::symlink_status(workspace))) return;
  replace_links(workspace, folder);
  move_in(workspace / (fs::exists(workspace / "replaced") ? "staged" : "earlier"), folder);
  for (const fs::path name : files_below(workspace / "replaced")) {
    if (name.has_parent_path()) rmdir((folder / name.parent_path()).c_str());  // If it is empty now.
  }
  fs::remove_all(workspace);
}

}  // namespace

void refuse_to_replace(const fs::path& file) {
  throw OutputError(file.string() +
                    ": is in the way, and backbook replaces only files that it wrote; move it, or choose "
                    "another folder");
}

Switchover::Switchover(const fs::path& folder) : lock_(folder) {
  // No other run has this name, so that even where locks fail no run takes another's files for its own.
  std::random_device random;
  workspace_ = folder_ / fmt::format("{}-{:08x}{:08x}", workspace_prefix, random(), random());
  for (const fs::path& entry : std::set<fs::path>(fs::directory_iterator(folder_), {})) {
    if (entry.filename().string().starts_with(workspace_prefix)) settle(entry, folder_);
  }
}

Switchover::~Switchover() {
  try {
    settle(workspace_, folder_);
  } catch (const std::exception&) {
    return;  // The workspace stays, for the next run to settle.
  }
}

void Switchover::carry_out(const std::set<std::string>& outgoing) const {
  std::set<std::string> incoming = files_below(staged());
  fs::create_directories(workspace_ / "earlier");
  move_out(outgoing, folder_, workspace_ / "earlier");
  fs::rename(workspace_ / "earlier", workspace_ / "replaced");
  try {
    move_in(staged(), folder_);
  } catch (const std::exception&) {
    for (const std::string& never_moved : files_below(staged())) incoming.erase(never_moved);
    move_out(incoming, folder_, staged());
    fs::rename(workspace_ / "replaced", workspace_ / "earlier");
    throw;
  }
}

}  // namespace backbook
