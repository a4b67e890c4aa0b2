#include "analysis/reference.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "engine/scenario.hpp"

namespace backbook::analysis {
namespace {

using KeyType = KeyDescription::Type;

constexpr std::string_view keys_opening = R"(# Keys

Every key of a scenario file. `backbook reference keys` prints this page from the program's declarations.

- `NAME` stands for a name that you choose, and `N` for an item of a list, from 1.
- A rate is a decimal or carries `%` or `bp`. A count may be written `100000`, `100_000` or `1e5`.
- An empty default means that the key may be left out. A required key is needed only where its part applies.
- A switchable mapping is off when absent or `false`; `true` turns it on with its defaults.
- [scenario.schema.json](scenario.schema.json) lets an editor complete and check keys. `backbook init` links it
  to the scenario that it writes.
)";

constexpr std::string_view metrics_opening = R"(# Metrics

Every metric of the result files. `backbook reference metrics` prints this page from the program's declarations.
Rates are decimals, and amounts are in the currency of the inputs. Some metrics appear only with the keys that
turn them on. A description's first words say when:

- *With* names the key or the kind of business that a metric needs.
- *Further* metrics need `output.further_metrics`, and *Study* metrics need `output.study_metrics`.
- *Nested* metrics are those of `backbook run --nested`, and *Valuation* metrics those of `backbook value`.
)";

std::string in_table(std::string_view text) {
  std::string cell;
  for (const char c : text) cell += c == '|' || c == '<' || c == '*' ? std::string{'\\', c} : std::string{c};
  return cell;
}

/// The mapping form of a table key. Its first few keys are the same for every table.
bool is_table_form(const KeyDescription& key) {
  return key.type == KeyType::section && key.children.size() > 1 && key.children[0].type == KeyType::file &&
         key.children[1].name == "sheet";
}

const std::vector<KeyDescription>& table_options() {
  static const KeyDescription keys = describe_keys([](Section& root) { root.table({"table", ""}); });
  return keys.children.back().children;
}

std::string values_of(const KeyDescription& key) {
  switch (key.type) {
    case KeyType::number:
      return key.range.text();
    case KeyType::numbers:
      return key.range.text() + ", or a list of them";
    case KeyType::points:
      return "a list of [x, y] with x rising and y " + key.range.text();
    case KeyType::flag:
      return "`true`, `false`";
    case KeyType::text:
      return "text";
    case KeyType::texts:
      return "a name or a list of names";
    case KeyType::choice:
      return fmt::format("`{}`", fmt::join(key.choices, "`, `"));
    case KeyType::file:
      return "a [table](#tables)";
    case KeyType::list:
      return "a list of mappings";
    default:
      return key.optional && key.type == KeyType::section ? "a switchable mapping" : "a mapping";
  }
}

std::string row_of(const KeyDescription& key, const std::string& dotted, const std::string& values) {
  const bool required = !key.optional && key.type != KeyType::section && key.type != KeyType::each;
  const std::string fallback = !key.fallback.empty() ? '`' + key.fallback + '`' : required ? "required" : "";
  return fmt::format("| `{}` | {} | {} | {} |\n", dotted, values, fallback, in_table(key.help));
}

/// Makes the declarations read as the page shows them: a table without the options that all tables have, and
/// a user's names as NAME.
void simplify(std::vector<KeyDescription>& keys) {
  std::vector<KeyDescription> simple;
  for (KeyDescription key : keys) {
    const bool one_of_several_forms =
        std::count_if(keys.begin(), keys.end(),
                      [&](const KeyDescription& other) { return other.name == key.name; }) > 1;
    if (one_of_several_forms && key.type == KeyType::section) key.optional = false;
    if (is_table_form(key)) {
      for (std::size_t i = table_options().size(); i < key.children.size(); ++i)
        simple.emplace_back(key.children[i]).name.insert(0, key.name + '.');
      continue;
    }
    while (key.type == KeyType::each) {
      KeyDescription entry = key.children.front();
      entry.name = key.name + ".NAME";
      entry.optional = entry.type != KeyType::section;
      if (entry.type == KeyType::section || entry.type == KeyType::each) entry.help = key.help;
      key = entry;
    }
    simple.push_back(key);
  }
  for (KeyDescription& key : simple) simplify(key.children);
  keys = simple;
}

std::string inner_prefix(const KeyDescription& key, const std::string& prefix) {
  if (key.type == KeyType::choice || key.type == KeyType::variant) return prefix;
  return prefix + key.name + (key.type == KeyType::list ? ".N." : ".");
}

/// Groups of keys that occur in several places, such as the lapse laws. Each is listed once, at its
/// shallowest.
class Repeats {
 public:
  void gather(const std::vector<KeyDescription>& keys, const std::string& prefix) {
    const auto depth = [](const std::string& dotted) {
      return std::count(dotted.begin(), dotted.end(), '.');
    };
    for (const KeyDescription& key : keys) {
      if (const std::string rows = rows_under(key);
          std::count(rows.begin(), rows.end(), '\n') >= least_rows) {
        const Home here{&key, prefix + key.name};
        Home& home = homes_.try_emplace(rows, here).first->second;
        if (depth(here.dotted) < depth(home.dotted)) home = here;
      }
      gather(key.children, inner_prefix(key, prefix));
    }
  }

  /// Where the keys under `key` are listed, if not under `key` itself.
  [[nodiscard]] std::optional<std::string> elsewhere(const KeyDescription& key) const {
    const auto home = homes_.find(rows_under(key));
    if (home == homes_.end() || home->second.key == &key) return std::nullopt;
    return home->second.dotted;
  }

 private:
  static constexpr int least_rows = 5;
  struct Home {
    const KeyDescription* key;
    std::string dotted;
  };

  static std::string rows_under(const KeyDescription& key) {
    std::string rows;
    for (const KeyDescription& inner : key.children)
      rows += row_of(inner, inner.name, values_of(inner)) + rows_under(inner);
    return rows;
  }

  std::map<std::string, Home> homes_;
};

/// A table of keys, followed by a further table for each variant that has keys of its own.
class KeyTable {
 public:
  void add(const std::vector<KeyDescription>& keys, const std::string& prefix, const Repeats& repeats = {}) {
    for (const KeyDescription& key : keys) add(key, prefix, repeats);
  }

  void add(const KeyDescription& key, const std::string& prefix, const Repeats& repeats = {}) {
    const std::string dotted = prefix + key.name;
    const std::optional<std::string> home = repeats.elsewhere(key);
    const std::string where = !home            ? ""
                              : home == dotted ? ", with the keys above"
                                               : ", with keys as for `" + *home + '`';
    if (const std::string row = row_of(key, dotted, values_of(key) + where);
        rows_.find(row) == std::string::npos)
      rows_ += row;
    if (home) return;
    if (key.type != KeyType::choice) {
      add(key.children, inner_prefix(key, prefix), repeats);
      return;
    }
    for (const KeyDescription& variant : key.children) {
      KeyTable own;
      own.add(variant.children, prefix, repeats);
      variants_ += fmt::format("\n**With `{}: {}`.** {}\n{}", dotted, variant.name, in_table(variant.help),
                               own.text());
    }
  }

  [[nodiscard]] std::string text() const {
    return (rows_.empty() ? "" : "\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n" + rows_) +
           variants_;
  }

 private:
  std::string rows_, variants_;
};

/// The model's single keys, then a part for each of its mappings.
std::string model_keys(const KeyDescription& model) {
  Repeats repeats;
  repeats.gather(model.children, "");
  KeyTable singles;
  std::string parts;
  for (const KeyDescription& key : model.children) {
    if (key.type != KeyType::section) {
      singles.add(key, "", repeats);
      continue;
    }
    KeyTable table;
    table.add(key.children, key.name + '.', repeats);
    parts += fmt::format("\n### `{}` ({})\n\n{}{}\n{}", key.name, model.name, in_table(key.help),
                         key.optional ? " A switchable mapping." : "", table.text());
  }
  return fmt::format("\n## Model `{}`\n\n{}\n{}{}", model.name, in_table(model.help), singles.text(), parts);
}

}  // namespace

std::string key_reference() {
  KeyTable common, tables;
  std::string models, links;
  std::vector<KeyDescription> keys = describe_scenario_keys().children;
  simplify(keys);
  for (KeyDescription& key : keys) {
    for (const KeyDescription& model : key.children) {
      models += model_keys(model);
      links += fmt::format("[{0}](#model-{0}), ", model.name);
    }
    key.children.clear();
    common.add(key, "");
  }
  std::vector<KeyDescription> options = table_options();
  options.front().type = KeyType::text;
  simplify(options);
  tables.add(options, "");
  return fmt::format(
      "{}\nGo to: {}[tables](#tables).\n\n## Every scenario\n{}{}\n## Tables\n\nA table is the path of "
      "its file, relative to the file that names it, or a mapping of these keys.\n{}",
      keys_opening, links, common.text(), models, tables.text());
}

std::string metric_reference() {
  std::string text(metrics_opening);
  for (const ModelKind& kind : model_kinds()) {
    text += fmt::format("\n## Model `{}`\n\n| Metric | Unit | Meaning |\n|---|---|---|\n", kind.name);
    for (const Metric& metric : kind.metrics())
      text += fmt::format("| `{}` | {} | {} |\n", metric.name, name_of(metric.unit), in_table(metric.help));
  }
  return text;
}

}  // namespace backbook::analysis
