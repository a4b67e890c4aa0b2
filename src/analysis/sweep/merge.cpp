#include "analysis/sweep/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <utility>

#include "analysis/sweep/shard.hpp"
#include "analysis/words.hpp"
#include "input/errors.hpp"
#include "input/sha256.hpp"
#include "output/result_folder.hpp"

namespace backbook::analysis {
namespace fs = std::filesystem;
namespace {

// NOLINTNEXTLINE(bugprone-exception-escape): the JSON library allocates as it destroys a value.
struct ShardFolder {
  fs::path folder;
  nlohmann::ordered_json record;
  Shard shard;

  [[nodiscard]] std::string text(const char* key) const { return record.at(key); }
};

ShardFolder open_shard(const fs::path& folder) {
  ShardFolder found{folder};
  found.record = nlohmann::ordered_json::parse(std::ifstream(folder / "run.json"), nullptr, false);
  bool whole = found.record.contains("seconds") && found.record["seconds"].is_number();
  for (const char* key : {"sweep", "shard", "sweep_sha256", "failed_tests", "instruction_set"})
    whole = whole && found.record.contains(key) && found.record[key].is_string();
  std::error_code ignored;
  for (const char* name : {"sweep.csv", "points.csv", "config.yaml"})
    whole = whole && fs::is_regular_file(folder / name, ignored);
  if (!whole) {
    throw InputError({folder.string()}, "",
                     "is not the folder of a finished sweep; give the --out folder of each shard, with its "
                     "run.json, sweep.csv, points.csv and config.yaml");
  }
  found.shard = Shard::parse(found.text("shard"));
  return found;
}

/// In order of number.
std::vector<ShardFolder> open_shards(const std::vector<fs::path>& folders) {
  std::vector<ShardFolder> shards(folders.size());
  std::transform(folders.begin(), folders.end(), shards.begin(), open_shard);
  std::stable_sort(shards.begin(), shards.end(), [](const ShardFolder& a, const ShardFolder& b) {
    return a.shard.number < b.shard.number;
  });
  const ShardFolder& first = shards.front();
  std::vector<bool> present(first.shard.count + 1);
  Problems problems;
  for (const ShardFolder& each : shards) {
    const auto problem = [&](const std::string& message) {
      problems.add({each.folder.string()}, "", message);
    };
    if (each.text("sweep") != first.text("sweep")) {
      problem(
          fmt::format("comes from other inputs or another program version than {}; run all shards with "
                      "the same files and options",
                      first.folder.string()));
    } else if (each.shard.count != first.shard.count) {
      problem(fmt::format("is shard {} but {} is {}; split all shards the same way", each.shard.text(),
                          first.folder.string(), first.shard.text()));
    } else if (present[each.shard.number]) {
      problem(fmt::format("shard {} is given twice; give each once", each.shard.text()));
    } else {
      present[each.shard.number] = true;
    }
  }
  problems.throw_if_any();
  for (Shard shard{1, first.shard.count}; shard.number <= shard.count; ++shard.number) {
    if (!present[shard.number])
      problems.add({}, "", fmt::format("shard {} is missing; run it and give its folder too", shard.text()));
  }
  problems.throw_if_any();
  return shards;
}

void append_rows(const ShardFolder& shard, ResultFolder& folder, Sha256& merged) {
  constexpr std::size_t chunk_bytes = 1 << 20;
  const fs::path file = shard.folder / "sweep.csv";
  std::ifstream stream(file, std::ios::binary);
  Sha256 own;
  std::string chunk;
  bool wanted = shard.shard.number == 1;  // The header comes from the first shard alone.
  for (std::string line; std::getline(stream, line); wanted = true) {
    line += '\n';
    own.add(line);
    if (!wanted) continue;
    merged.add(line);
    chunk += line;
    if (chunk.size() > chunk_bytes) folder.append("sweep.csv", std::exchange(chunk, ""));
  }
  folder.append("sweep.csv", chunk);
  if (own.finish() != shard.text("sweep_sha256"))
    throw InputError({file.string()}, "",
                     "has changed since the sweep wrote it; fetch or run the shard again");
}

}  // namespace

MergeOutcome merge_shards(const std::vector<fs::path>& folders, const fs::path& out) {
  const std::vector<ShardFolder> shards = open_shards(folders);
  const ShardFolder& first = shards.front();
  ResultFolder folder(out);
  MergeOutcome outcome;
  Sha256 checksum;
  double seconds = 0;
  for (const ShardFolder& shard : shards) {
    append_rows(shard, folder, checksum);
    seconds += shard.record["seconds"].get<double>();
    for (const std::string& test : split(shard.text("failed_tests"), '\n')) {
      if (!test.empty()) outcome.failed_tests.push_back(test);
    }
    if (shard.text("instruction_set") != first.text("instruction_set"))
      outcome.notes = {
          "the shards ran on different instruction sets, so last digits may differ from one run's"};
  }
  for (const char* name : {"points.csv", "config.yaml"}) folder.copy(name, first.folder / name);
  std::error_code ignored;
  for (const fs::directory_entry& table : fs::directory_iterator(first.folder / "inputs", ignored)) {
    if (table.is_regular_file()) folder.copy("inputs/" + table.path().filename().string(), table.path());
  }
  nlohmann::ordered_json record = first.record;
  nlohmann::ordered_json& notes = record["notes"];
  for (const ShardFolder& shard : shards) {
    for (const nlohmann::ordered_json& note : shard.record.value("notes", nlohmann::ordered_json::array())) {
      if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
    }
  }
  for (const std::string& note : outcome.notes) notes.push_back(note);
  record["seconds"] = seconds;
  record["shard"] = Shard{}.text();
  record["merged_shards"] = std::to_string(shards.size());
  record["sweep_sha256"] = checksum.finish();
  record["failed_tests"] = fmt::format("{}", fmt::join(outcome.failed_tests, "\n"));
  folder.append("run.json", record.dump(2) + '\n');
  folder.commit();
  return outcome;
}

}  // namespace backbook::analysis
