#include "output/switchover.hpp"

#include <fmt/format.h>

#include <random>
#include <vector>

#include "output/descriptor.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view workspace_prefix = ".backbook-partial";

}  // namespace

std::string Switchover::new_workspace_name() {
  std::random_device random;
  return fmt::format("{}-{:08x}{:08x}", workspace_prefix, random(), random());
}

void Switchover::settle_all(const fs::path& folder, const std::string& own_workspace) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    names.push_back(entry.path().filename());
  for (const std::string& name : names) {
    if (name.starts_with(workspace_prefix) && name != own_workspace) Switchover(folder, name).settle();
  }
}

/// What the link `name` holds. It is relative, so that a folder can be moved in any state.
fs::path Switchover::through_current(const fs::path& name) const {
  fs::path up;
  for (fs::path rest = name.parent_path(); !rest.empty(); rest = rest.parent_path()) up /= "..";
  return up / workspace_.filename() / "current" / name;
}

fs::path Switchover::staged(const std::string& name) const { return workspace_ / "new" / name; }

void Switchover::carry_out(const std::set<std::string>& removed) const {
  std::set<std::string> names = staged_names("new");
  names.insert(removed.begin(), removed.end());
  for (const std::string& name : names) fs::create_directories((folder_ / name).parent_path());
  if (!switch_by_links(names)) {
    for (const std::string& name : names) move_in_or_remove(workspace_ / "new", name);
  }
  settle();
}

void Switchover::settle() const {
  if (!fs::is_directory(fs::symlink_status(workspace_))) return;
  std::set<std::string> names = staged_names("new");
  names.merge(staged_names("old"));
  for (const std::string& name : names) {
    std::error_code not_a_link;
    if (fs::read_symlink(folder_ / name, not_a_link) == through_current(name))
      move_in_or_remove(workspace_ / "current", name);
  }
  fs::remove_all(workspace_);
}

/// False if the disk refuses links, for which shares give all kinds of reason.
bool Switchover::switch_by_links(const std::set<std::string>& names) const {
  try {
    fs::create_directory_symlink("old", workspace_ / "current");
    for (const std::string& name : names) {
      if (!fs::exists(folder_ / name)) continue;
      fs::create_directories((workspace_ / "old" / name).parent_path());
      fs::create_hard_link(folder_ / name, workspace_ / "old" / name);
    }
    for (const std::string& name : names) replace_by_link(folder_ / name, through_current(name));
    replace_by_link(workspace_ / "current", "new");
    return true;
  } catch (const std::system_error& error) {
    if (means_full_disk(error.code())) throw;
    return false;
  }
}

void Switchover::replace_by_link(const fs::path& link, const fs::path& target) const {
  fs::create_symlink(target, workspace_ / "link");
  fs::rename(workspace_ / "link", link);
}

void Switchover::move_in_or_remove(const fs::path& generation, const std::string& name) const {
  if (fs::exists(generation / name)) return fs::rename(generation / name, folder_ / name);
  fs::remove(folder_ / name);
  std::error_code not_empty;
  for (fs::path rest = fs::path(name).parent_path(); !rest.empty(); rest = rest.parent_path())
    fs::remove(folder_ / rest, not_empty);
}

std::set<std::string> Switchover::staged_names(const char* generation) const {
  std::set<std::string> names;
  const fs::path top = workspace_ / generation;
  if (!fs::exists(top)) return names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(top)) {
    if (entry.is_regular_file()) names.insert(entry.path().lexically_relative(top).string());
  }
  return names;
}

}  // namespace backbook
