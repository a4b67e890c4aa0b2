#include "report/sweep_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/sweep/shard.hpp"

namespace backbook::report {
namespace {

using Cells = std::vector<std::string>;

class SweepReader {
 public:
  SweepReader(const Folder& first, const Subject& subject) : base_(first), subject_(subject) {
    TableReader table = open_result_file(first.path / "points.csv", {"case"});
    names_.assign(table.header().begin() + 1, table.header().end());
    case_keeping_base_.resize(names_.size());
    while (table.next()) {
      ++sweep_.planned;
      for (std::size_t key = 0; key < names_.size(); ++key) {
        if (table.text(key + 1).empty()) case_keeping_base_[key] = text_cell(table, 0);
      }
    }
    table.finish();
  }

  [[nodiscard]] std::size_t planned() const { return sweep_.planned; }

  void read(const Folder& shard) {
    const std::filesystem::path file = shard.path / "sweep.csv";
    Cells leading = names_;
    leading.emplace_back("case");
    StatisticReader reader(file, leading);
    TableReader& table = reader.table;
    const Column name = table.column("case");
    const std::vector<std::string>& needed = subject_.answer_metrics;
    for (bool more = table.next(); more;) {
      const std::string written(table.text(name));
      sweep_.points.push_back({text_cell(table, name)});
      Cells& cells = cells_.emplace_back();
      for (const std::string& key : names_) cells.push_back(text_cell(table, table.column(key)));
      Summary summary = reader.empty_summary();
      for (; more && table.text(name) == written; more = table.next()) {
        if (std::find(needed.begin(), needed.end(), reader.metric()) != needed.end())
          reader.add_row_to(summary);
      }
      check_complete(summary, subject_, file);
      add_answers(summary);
    }
    table.finish();
  }

  Sweep finish() {
    for (std::size_t key = 0; key < names_.size(); ++key) add_key(key);
    sweep_.named = !parse_number(sweep_.points.front().name);
    return std::move(sweep_);
  }

 private:
  void add_answers(const Summary& summary) {
    const std::vector<Answer> answers = subject_.answers(summary);
    if (sweep_.answers.empty()) sweep_.answers = answers;
    sweep_.centre_name = summary.centre_name();
    sweep_.least_precise.resize(answers.size());
    for (std::size_t i = 0; i < answers.size(); ++i) {
      sweep_.points.back().answers.push_back(answers[i].value);
      Row& kept = sweep_.least_precise[i];
      if (std::isnan(kept.mean) || answers[i].row.std_error > kept.std_error) kept = answers[i].row;
    }
  }

  [[nodiscard]] Cells levels_of(std::size_t key) const {
    Cells levels;
    std::set<std::string> seen;
    for (const Cells& cells : cells_) {
      if (seen.insert(cells[key]).second) levels.push_back(cells[key]);
    }
    return levels;
  }

  void add_key(std::size_t index) {
    SweptKey key{.name = names_[index], .levels = levels_of(index), .form = base_.form_of(names_[index])};
    if (key.levels.size() < 2) return;
    std::map<double, std::string> rising;
    for (const std::string& level : key.levels) {
      if (const std::optional<double> number = parse_number(level)) rising[*number] = level;
    }
    if (rising.size() == key.levels.size()) {
      for (const auto& [number, level] : rising) {
        key.levels[key.numbers.size()] = level;
        key.numbers.push_back(number);
      }
    }
    const std::string base = base_.setting(key.name);
    std::map<std::string, std::size_t> places;
    key.centre = key.levels.size() / 2;
    for (std::size_t i = 0; i < key.levels.size(); ++i) {
      places[key.levels[i]] = i;
      if (key.levels[i] == base || (parse_number(base) && parse_number(base) == parse_number(key.levels[i])))
        key.centre = i;
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      SweptPoint& point = sweep_.points[i];
      point.levels.push_back(places.at(cells_[i][index]));
      if (point.name == case_keeping_base_[index]) key.centre = point.levels.back();
    }
    sweep_.keys.push_back(std::move(key));
  }

  const Folder& base_;
  const Subject& subject_;
  Cells names_, case_keeping_base_;  ///< By key.
  std::vector<Cells> cells_;         ///< By point, then by key.
  Sweep sweep_;
};

/// Each shard that has one of the sweep's points, once. Those of different splits overlap, and are refused.
Folders shards_with_points(const Folders& shards, std::size_t points) {
  const auto part_of = [](const std::string& shard) {
    return shard.empty() ? analysis::Shard{} : analysis::Shard::parse(shard);
  };
  const std::string first = shards.front()->entry("shard");
  std::set<std::string> seen;
  Folders distinct;
  for (const Folder* folder : shards) {
    const std::string shard = folder->entry("shard");
    const analysis::Shard part = part_of(shard);
    if (part.count != part_of(first).count) {
      throw InputError({folder->path.string()}, "",
                       fmt::format("is shard {} but {} is {}; name the shards of one split", shard,
                                   shards.front()->path.string(), first));
    }
    if (part.begin(points) < part.end(points) && seen.insert(shard).second) distinct.push_back(folder);
  }
  if (distinct.empty()) {
    throw InputError(
        {shards.front()->path.string()}, "",
        fmt::format("is shard {}, which has none of the sweep's {} points; name the other shards too", first,
                    points));
  }
  return distinct;
}

}  // namespace

std::string SweptKey::label(std::size_t level) const {
  const std::optional<double> number = parse_number(levels[level]);
  if (!number) return levels[level].empty() ? "not set" : levels[level];
  return form == Form::percent ? shown(100 * *number, Form::year) + '%' : shown(*number, Form::year);
}

Entry SweptKey::entry(std::size_t level) const {
  Entry found(parse_number(levels[level]).value_or(not_applicable), form);
  found.text = shortened(label(level), 300);
  return found;
}

std::optional<NamedCases> read_named_cases(const Folders& shards, const Subject& subject) {
  constexpr std::size_t most_cases = 40;
  NamedCases found;
  TableReader points = open_result_file(shards.front()->path / "points.csv", {"case"});
  found.columns.assign(points.header().begin(), points.header().end());
  while (points.next()) {
    const std::string name = text_cell(points, 0);
    const bool is_of_grid = found.cases.empty() && (name == "1" || name.ends_with(" #1"));
    if (is_of_grid || found.cases.size() == most_cases) return std::nullopt;
    bool sets_a_key = false;
    for (Column key = 1; key < points.header().size(); ++key)
      sets_a_key = sets_a_key || !points.text(key).empty();
    if (!sets_a_key && !found.base) found.base = found.cases.size();
    found.cases.push_back({name, shards.front()});
  }
  points.finish();
  const Sweep whole = read_sweep(shards, subject);
  if (whole.points.size() < whole.planned) return std::nullopt;
  for (const Folder* shard : shards_with_points(shards, whole.planned)) {
    StatisticReader reader(shard->path / "sweep.csv", {"case"});
    while (reader.table.next()) {
      const std::string name = text_cell(reader.table, reader.table.column("case"));
      const auto run = std::find_if(found.cases.begin(), found.cases.end(),
                                    [&](const Run& each) { return each.label == name; });
      if (run == found.cases.end()) return std::nullopt;
      if (run->summary.by_metric.empty()) run->summary = reader.empty_summary();
      reader.add_row_to(run->summary);
    }
    reader.table.finish();
  }
  return found;
}

Sweep read_sweep(const Folders& shards, const Subject& subject) {
  SweepReader reader(*shards.front(), subject);
  for (const Folder* shard : shards_with_points(shards, reader.planned())) reader.read(*shard);
  Sweep sweep = reader.finish();
  if (shards.front()->entry("shard") == "1/1" && sweep.points.size() != sweep.planned) {
    throw incomplete_folder(
        shards.front()->path / "sweep.csv",
        fmt::format("has {} of the sweep's {} points", sweep.points.size(), sweep.planned));
  }
  return sweep;
}

}  // namespace backbook::report
