#include "analysis/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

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
turn them on.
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

std::string row_of(const KeyDescription& key, const std::string& dotted) {
  const bool required = !key.optional && key.type != KeyType::section && key.type != KeyType::each;
  return fmt::format("| `{}` | {} | {} | {} |\n", dotted, values_of(key),
                     !key.fallback.empty() ? '`' + key.fallback + '`'
                     : required            ? "required"
                                           : "",
                     in_table(key.help));
}

/// A table of keys, followed by a further table for each variant that has keys of its own.
class KeyTable {
 public:
  void add(const std::vector<KeyDescription>& keys, const std::string& prefix) {
    for (const KeyDescription& key : keys) add(key, prefix);
  }

  void add(const KeyDescription& key, const std::string& prefix) {
    const std::string dotted = prefix + key.name;
    if (is_table_form(key)) {
      add({key.children.begin() + static_cast<std::ptrdiff_t>(table_options().size()), key.children.end()},
          dotted + '.');
      return;
    }
    if (key.type == KeyType::each) {
      KeyDescription entry = key.children.front();
      entry.help = entry.type == KeyType::section ? key.help : entry.help;
      entry.optional = entry.type != KeyType::section;
      add(entry, dotted + '.');
      return;
    }
    if (const std::string row = row_of(key, dotted); rows_.find(row) == std::string::npos) rows_ += row;
    if (key.type != KeyType::choice) {
      add(key.children, dotted + (key.type == KeyType::list ? ".N." : "."));
      return;
    }
    for (const KeyDescription& variant : key.children) {
      KeyTable own;
      own.add(variant.children, prefix);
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
  KeyTable singles;
  std::vector<std::pair<const KeyDescription*, KeyTable>> parts;
  for (const KeyDescription& key : model.children) {
    if (key.type != KeyType::section || is_table_form(key)) {
      singles.add(key, "");
      continue;
    }
    auto part = std::find_if(parts.begin(), parts.end(),
                             [&](const auto& each) { return each.first->name == key.name; });
    if (part == parts.end()) part = parts.insert(part, {&key, KeyTable()});
    part->second.add(key.children, key.name + '.');
  }
  std::string text =
      fmt::format("\n## Model `{}`\n\n{}\n{}", model.name, in_table(model.help), singles.text());
  for (const auto& [key, table] : parts) {
    text += fmt::format("\n### `{}` ({})\n\n{}{}\n{}", key->name, model.name, in_table(key->help),
                        key->optional ? " A switchable mapping." : "", table.text());
  }
  return text;
}

}  // namespace

std::string key_reference() {
  KeyTable common, tables;
  std::string models, links;
  for (KeyDescription key : describe_scenario_keys().children) {
    for (const KeyDescription& model : key.children) {
      models += model_keys(model);
      links += fmt::format("[{0}](#model-{0}), ", model.name);
    }
    key.children.clear();
    common.add(key, "");
  }
  std::vector<KeyDescription> options = table_options();
  options.front().type = KeyType::text;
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
