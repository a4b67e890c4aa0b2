#include "company/report/paper/sources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/changes.hpp"
#include "company/report/particulars.hpp"
#include "report/paper.hpp"

namespace backbook::report {
namespace {

/// By key.
std::map<std::string, std::string> table_hashes(const Folder& folder) {
  std::map<std::string, std::string> hashes;
  for (const Folder::Input& input : folder.inputs) {
    if (folder.configuration.find_dotted(input.key) != nullptr) hashes.emplace(input.key, input.sha256);
  }
  return hashes;
}

/// Its name, or else its own book and holdings. Empty for the studies' insurer, which has none of these.
std::string identity_of(const Folder& folder) {
  std::map<std::string, std::string> hashes = table_hashes(folder);
  const std::string name = folder.setting("company.name");
  return name.empty() ? hashes["policies.file"] + hashes["assets.file"] : name;
}

void add_sweep_source(const Folders& shards, Sources& sources) {
  std::optional<NamedCases> found = read_named_cases(shards, subject_of(*shards[0]));
  if (!found) {
    sources.rest.insert(sources.rest.end(), shards.begin(), shards.end());
    return;
  }
  for (Run& run : found->cases) run.units = units_of(*shards[0]);
  (is_valuation(found->cases[0]) ? sources.sensitivities : sources.stresses).push_back(std::move(*found));
}

/// The first of each kind is the paper's. Any further ones are laid over those, after it.
void add_run_sources(Folders group, Sources& sources) {
  const auto is_search = [](const Folder* folder) { return folder->entry("command") == "solve"; };
  std::copy_if(group.begin(), group.end(), std::back_inserter(sources.searches), is_search);
  std::erase_if(group, is_search);
  bool has_further = false;
  for (const Folder* folder : group) {
    Run run = read_run(*folder);
    run.units = units_of(*folder);
    std::optional<Run>& place = is_valuation(run)      ? sources.valuation
                                : folder->paths() == 1 ? sources.one_path
                                                       : sources.stochastic;
    has_further = has_further || place;
    if (!place) place = std::move(run);
  }
  if (has_further) sources.rest.insert(sources.rest.end(), group.begin(), group.end());
}

const Run* base_among(const std::vector<NamedCases>& sweeps, bool of_one_path = false) {
  for (const NamedCases& sweep : sweeps) {
    if (sweep.base && (!of_one_path || sweep.cases[0].folder->paths() == 1)) return &sweep.cases[*sweep.base];
  }
  return nullptr;
}

const Run* if_any(const std::optional<Run>& run) { return run ? &*run : nullptr; }

const Run* best_of(std::initializer_list<const Run*> runs) {
  const Run* best = nullptr;
  for (const Run* run : runs) {
    if (run != nullptr && (best == nullptr || (is_market_consistent(*run) && !is_market_consistent(*best))))
      best = run;
  }
  return best;
}

bool may_differ(const std::string& key, const Folder& folder) {
  const auto is_under = [&](std::initializer_list<std::string_view> parents) {
    return std::any_of(parents.begin(), parents.end(), [&](std::string_view parent) {
      return (key + '.').starts_with(fmt::format("{}.", parent));
    });
  };
  if (is_under({"simulation", "mode", "nested", "output", "company", "market.volatility_scale",
                "solvency.reported.base"}))
    return true;
  // The sentence of a reverse stress test names its stresses.
  return folder.entry("command") == "solve" &&
         (key == folder.entry("key") ||
          is_under({"market.rate_shift", "market.spread_shift", "market.index_shift", "assumptions",
                    "lapse.events", "assets.priced_on", "expenses.inflation_shift"}));
}

}  // namespace

bool is_valuation(const Run& run) { return run.folder->setting("mode") == "valuation"; }
bool is_market_consistent(const Run& run) { return !run.summary.rows("tvog").empty(); }

const Run* Sources::opening() const {
  return best_of({if_any(stochastic), if_any(one_path), base_among(stresses), if_any(valuation),
                  base_among(sensitivities)});
}

const Run* Sources::plan() const {
  return best_of({if_any(one_path), base_among(stresses, true), if_any(stochastic), base_among(stresses)});
}

bool Sources::draw_on(const Folder* folder) const {
  const auto gives = [&](const std::optional<Run>& run) { return run && run->folder == folder; };
  return gives(stochastic) || gives(one_path) || gives(valuation) ||
         std::find(rest.begin(), rest.end(), folder) == rest.end();
}

std::optional<Sources> sources_of(const Folders& folders) {
  const std::string company = identity_of(*folders[0]);
  const auto is_another = [&](const Folder* folder) {
    return identity_of(*folder) != company ||
           folder->setting("assets.valuation_date") != folders[0]->setting("assets.valuation_date");
  };
  if (company.empty() || std::any_of(folders.begin(), folders.end(), is_another)) return std::nullopt;
  Sources sources;
  for (const Folders& group : grouped_folders(folders)) {
    const std::string command = group[0]->entry("command");
    if (command == "compare") {
      sources.comparisons.push_back(group[0]);
    } else if (command == "sweep") {
      add_sweep_source(group, sources);
    } else {
      add_run_sources(group, sources);
    }
  }
  if (sources.opening() == nullptr && sources.sensitivities.empty() && sources.stresses.empty())
    return std::nullopt;
  return sources;
}

std::vector<std::string> mismatches(const Folder& first, const Folders& folders) {
  const std::map<std::string, std::string> tables = table_hashes(first);
  std::vector<std::string> sentences;
  for (const Folder* folder : folders) {
    std::set<std::string> keys;
    for (const auto& [key, hash] : table_hashes(*folder)) {
      if (tables.contains(key) && tables.at(key) != hash) keys.insert(key);
    }
    for (const analysis::Change& change : analysis::changes_between_folders(first.path, folder->path)) {
      const bool is_name_of_table = tables.contains(change.key) && !change.to.empty();
      if (!may_differ(change.key, *folder) && !is_name_of_table) keys.insert(change.key);
    }
    if (keys.empty()) continue;
    sentences.push_back(
        fmt::format("The results in {} rest on other inputs than those in {}: they differ in {}.",
                    folder->label, first.label, listed(thinned(std::vector(keys.begin(), keys.end()), 8))));
  }
  return sentences;
}

}  // namespace backbook::report
