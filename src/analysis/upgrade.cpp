#include "analysis/upgrade.hpp"

#include <algorithm>
#include <utility>

#include "engine/scenario.hpp"
#include "input/migration/migration.hpp"
#include "input/migration/rewrite.hpp"
#include "input/yaml.hpp"
#include "output/provenance.hpp"

namespace backbook::analysis {
namespace fs = std::filesystem;
namespace {

/// Makes a relative path start from `folder`. Returns whether that changed it.
bool start_path_from(const fs::path& folder, Node& name) {
  const auto real = [](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path / ".")); };
  const fs::path target = name.path();
  if (fs::path(name.text).is_absolute() || real(fs::path(name.position.file).parent_path()) == real(folder))
    return false;
  name.text = (fs::relative(real(target.parent_path()), real(folder)) / target.filename())
                  .lexically_normal()
                  .string();
  return true;
}

bool is_shipped(const std::string& name) {
  const std::vector<std::string> shipped = shipped_scenarios();
  return std::find(shipped.begin(), shipped.end(), name) != shipped.end();
}

bool start_parent_from(const fs::path& folder, Node& file) {
  Node* parent = file.find("extends");
  if (parent == nullptr || is_shipped(parent->text) || !start_path_from(folder, *parent)) return false;
  if (is_shipped(parent->text)) parent->text.insert(0, "./");
  return true;
}

std::string refusal_of(const fs::path& file) {
  try {
    load_scenario(read_layers(is_shipped(file.string()) ? "./" + file.string() : file.string()));
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

Upgrade upgrade(const std::string& scenario, const fs::path& out, bool as_study) {
  if (std::error_code ignored; fs::exists(fs::symlink_status(out, ignored)))
    throw InputError({out.string()}, "", "already exists, and upgrade overwrites nothing; name a new file");
  migration::Rewrite rewrite;
  Node migrated;
  const Layers layers = read_layers(scenario, {}, [&](Node& merged) {
    rewrite.merged = merged;
    migration::migrate_unchecked(merged);
    rewrite.parents = std::exchange(migrated, merged);
  });
  layers.problems.throw_if_any();
  const InputFile& original = layers.files.front();
  rewrite.file = read_yaml(original.path);

  const fs::path folder = out.has_parent_path() ? out.parent_path() : ".";
  bool has_moved = start_parent_from(folder, rewrite.file);
  migration::rewrite_keys(rewrite, as_study);
  for (const TableSource& table : read_configuration(layers).tables) {
    if (table.position.file != original.path.string()) continue;
    has_moved = start_path_from(folder, file_node(rewrite.file, table)) || has_moved;
    try {
      migration::rewrite_age_column(rewrite, table);
    } catch (const InputError&) {
      rewrite.to_review.push_back(table.key + " cannot be read. Once it can, upgrade the new file again.");
    }
  }

  ResultFolder written(folder);
  written.append(out.filename().string(),
                 rewrite.changes.empty() && !has_moved ? read_again(original) : to_yaml(rewrite.file));
  written.commit_as_users_files();
  Upgrade done{original.path, std::move(rewrite.changes), std::move(rewrite.to_review), refusal_of(out)};
  // A valid file that needed no change is current, and chose today's defaults.
  if (done.changes.empty() && done.refusal.empty()) done.to_review.clear();
  return done;
}

}  // namespace backbook::analysis
