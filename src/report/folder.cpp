#include "report/folder.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "analysis/key_lookup.hpp"
#include "input/sha256.hpp"
#include "input/text_file.hpp"
#include "input/yaml.hpp"
#include "output/manifest.hpp"
#include "output/provenance.hpp"

namespace backbook::report {
namespace fs = std::filesystem;
namespace {

void read_record(Folder& folder) {
  const fs::path file = folder.path / "run.json";
  const std::string text = decode_text(read_bytes(file, most_yaml_bytes), file.string());
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    for (const auto& item : json.items()) {
      if (item.value().is_primitive())
        folder.record[item.key()] =
            item.value().is_string() ? item.value().get<std::string>() : item.value().dump();
    }
    if (folder.entry("program") != "backbook") return;
    for (const nlohmann::json& input : json.at("inputs")) {
      folder.inputs.push_back({input.at("key").get<std::string>(), input.at("file").get<std::string>(),
                               input.at("sha256").get<std::string>()});
    }
    folder.notes = json.at("notes").get<std::vector<std::string>>();
  } catch (const nlohmann::json::exception&) {
    throw InputError({file.string()}, "",
                     "is damaged or not backbook's; copy the folder whole, or run it again");
  }
}

void find_altered(Folder& folder) {
  for (const auto& [name, entry] : Manifest::read(folder.path).files) {
    // No report reads paths.csv, which can be huge.
    if (!entry.of_run || !entry.has_hash() || name == "paths.csv" || !folder.has(name)) continue;
    if (sha256_of_file(folder.path / name) != entry.sha256) folder.altered.push_back(name);
  }
}

Folder read_folder(const fs::path& path) {
  const auto refusal = [&](const std::string& message) { return InputError({path.string()}, "", message); };
  Folder folder{path};
  if (std::error_code ignored; !fs::is_directory(path, ignored))
    throw refusal("is not a folder; name a result folder, such as results/sharp-rise");
  if (!folder.has("run.json"))
    throw refusal(
        "has no run.json, so it is incomplete or not a result folder; name the --out of a finished run");
  read_record(folder);
  if (folder.entry("program") != "backbook")
    throw refusal("its run.json is not backbook's; name a result folder");
  if (!Range::count(first_result_format_version, result_format_version)
           .holds(parse_number(folder.entry("format_version")).value_or(0))) {
    throw refusal(fmt::format(
        "has format version {}, and this program reads versions up to {}; report with the one that ran it",
        in_quotes(folder.entry("format_version")), result_format_version));
  }
  const std::set<std::string> reportable{"run", "value", "solve", "sweep", "compare"};
  if (!reportable.contains(folder.entry("command"))) {
    throw refusal(
        fmt::format("comes from {}; a report needs the folder of run, value, solve, sweep or compare",
                    in_quotes(folder.entry("command"))));
  }
  if (!folder.has("config.yaml"))
    throw refusal("has no config.yaml, so it is incomplete; copy it whole, or run it again");
  folder.configuration = read_yaml(path / "config.yaml");
  find_altered(folder);
  return folder;
}

/// The scenarios' names if they differ, else the folders' names, else their paths.
void give_labels(std::vector<Folder>& folders) {
  const auto distinct_by = [&](const auto& label_of) {
    std::set<std::string> labels;
    for (Folder& folder : folders) labels.insert(folder.label = label_of(folder));
    return labels.size() == folders.size();
  };
  const auto own_name = [](const Folder& f) {
    return decode_text(fs::canonical(f.path).filename().string(), "");
  };
  if (distinct_by([](const Folder& f) { return f.entry("scenario"); }) || distinct_by(own_name)) return;
  distinct_by([](const Folder& f) { return decode_text(f.path.string(), ""); });
}

}  // namespace

std::string Folder::entry(const std::string& name) const {
  return record.contains(name) ? record.at(name) : "";
}

std::string Folder::setting(std::string_view dotted) const {
  const Node* node = configuration.find_dotted(dotted);
  return node == nullptr ? "" : node->kind == Node::Kind::scalar ? node->text : to_flow_yaml(*node);
}

Form Folder::form_of(const std::string& dotted) const {
  const std::optional<analysis::DeclaredKey> key = analysis::find_key(dotted, configuration);
  return key && key->range.unit == Unit::rate ? Form::percent : Form::number;
}

bool Folder::has(const std::string& file) const {
  std::error_code ignored;
  return fs::is_regular_file(path / file, ignored);
}

double Folder::paths() const { return parse_number(entry("paths")).value_or(not_applicable); }

std::optional<Folder> Folder::variant() const {
  if (entry("command") != "compare" || !has("variant.yaml")) return std::nullopt;
  Folder other = *this;
  other.configuration = read_yaml(path / "variant.yaml");
  return other;
}

std::vector<Folder> read_folders(const std::vector<fs::path>& paths) {
  if (paths.empty()) throw InputError("no folder is given; name a result folder");
  std::vector<Folder> folders;
  std::set<fs::path> seen;
  Problems problems;
  for (const fs::path& path : paths) {
    try {
      folders.push_back(read_folder(path));
      if (!seen.insert(fs::canonical(path)).second)
        problems.add({path.string()}, "", "is named twice; name it once");
    } catch (const InputError& error) {
      problems.add(error);
    }
  }
  problems.throw_if_any();
  give_labels(folders);
  return folders;
}

}  // namespace backbook::report
