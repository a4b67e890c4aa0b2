#include "output/provenance.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "engine/ranks.hpp"
#include "input/yaml.hpp"
#include "numerics/isa.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

constexpr std::uintmax_t largest_copied_table = 50'000'000;

/// The copy is named after its key, in plain letters, so that the user's text never chooses a path.
std::string copy_name(const TableSource& table, std::set<std::string>& taken) {
  std::string name = table.key.substr(0, 100);
  for (char& c : name) c = std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' ? c : '-';
  while (!taken.insert(name).second) name += '_';
  std::array<char, 2> magic{};
  std::ifstream(table.file, std::ios::binary).read(magic.data(), magic.size());
  return name + (magic == std::array{'P', 'K'}      ? ".xlsx"
                 : table.file.extension() == ".xml" ? ".xml"
                                                    : ".csv");
}

}  // namespace

Node& file_node(Node& resolved, const TableSource& table) {
  Node& node = *resolved.find_dotted(table.key);
  return node.kind == Node::Kind::mapping ? *node.find("file") : node;
}

Node with_absolute_paths(const Scenario& scenario) {
  Node resolved = scenario.configuration.resolved;
  for (const TableSource& table : scenario.configuration.tables) {
    file_node(resolved, table).text = fs::weakly_canonical(fs::absolute(table.file)).string();
  }
  return resolved;
}

void write_configuration(ResultFolder& folder, const Scenario& scenario, const std::string& name,
                         const std::string& table_folder, bool is_editable) {
  Node resolved = with_absolute_paths(scenario);
  std::string hashes;
  std::set<std::string> taken;
  for (const InputFile& file : scenario.files) folder.keep(file.path);
  for (const TableSource& table : scenario.configuration.tables) {
    folder.keep(table.file);
    const std::string copy = table_folder + '/' + copy_name(table, taken);
    if (fs::file_size(table.file) > largest_copied_table) {
      hashes += fmt::format("# Too large to copy as {}; its SHA-256 is {}\n", copy, table.sha256);
    } else {
      folder.append(copy, read_again({table.file, table.sha256}));
      file_node(resolved, table).text = copy;
    }
  }
  folder.append(name, hashes + (is_editable ? to_editable_yaml(resolved) : to_yaml(resolved)));
}

void write_node(ResultFolder& folder, const Scenario& scenario, ExportedNode node) {
  std::set<std::string> taken;
  for (Sheet& table : node.tables) {
    table.file = "node/" + table.file;
    folder.write(table);
  }
  for (const TableSource& table : scenario.configuration.tables) {
    const Node* named = node.configuration.find_dotted(table.key);
    if (named == nullptr || (named->kind == Node::Kind::mapping && named->find("file") == nullptr)) continue;
    Node& file = file_node(node.configuration, table);
    if (fs::path(file.text).is_relative()) continue;
    file.text = copy_name(table, taken);
    folder.append("node/" + file.text, read_again({table.file, table.sha256}));
  }
  folder.append("node/scenario.yaml", to_yaml(node.configuration));
}

void check_configuration_free(const ResultFolder& folder, const Scenario& scenario) {
  folder.check_free("config.yaml");
  std::set<std::string> taken;
  for (const TableSource& table : scenario.configuration.tables)
    folder.check_free("inputs/" + copy_name(table, taken));
}

void write_run_record(ResultFolder& folder, const Scenario& scenario, const RunRecord& record) {
  nlohmann::ordered_json json{{"format_version", result_format_version},
                              {"program", "backbook"},
                              {"program_version", BACKBOOK_VERSION},
                              {"command", record.command},
                              {"scenario", scenario.name},
                              {"model", scenario.configuration.resolved.find("model")->text},
                              {"seed", scenario.settings.sampling.seed},
                              {"paths", scenario.settings.paths},
                              {"threads", record.threads},
                              {"ranks", job_ranks().count()},
                              {"instruction_set", name_of(chosen_isa())},
                              {"seconds", record.seconds}};
  for (const auto& [key, value] : record.details) json[key] = value;
  if (!record.failed_tests.empty())
    json["failed_tests"] = fmt::format("{}", fmt::join(record.failed_tests, "\n"));
  const auto add_input = [&](const std::string& key, const InputFile& file) {
    json["inputs"].push_back({{"key", key}, {"file", file.path.string()}, {"sha256", file.sha256}});
  };
  for (const InputFile& file : scenario.files)
    add_input(file == scenario.files.front() ? "scenario" : "extends", file);
  for (const TableSource& table : scenario.configuration.tables) {
    add_input(table.key, {table.file, table.sha256});
    if (!table.log->sheet.empty()) json["inputs"].back()["sheet"] = table.log->sheet;
  }
  json["notes"] = scenario.configuration.notes;
  for (const std::string& note : record.notes) json["notes"].push_back(note);
  folder.append("run.json", json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
}

}  // namespace backbook
