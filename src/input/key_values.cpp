// The parts of Section that read single values.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "input/keys.hpp"
#include "input/yaml.hpp"

namespace backbook {
namespace {

/// Stands in for a value that was refused, so that reading can go on.
double harmless_value(const Range& range) { return std::clamp(1.0, range.low, range.high); }

std::vector<Node> one_or_many(const Node& node) {
  return node.kind == Node::Kind::list ? node.children : std::vector{node};
}

}  // namespace

std::optional<double> Section::to_number(const Node& node, std::string_view name, const Range& range) {
  const std::string written = node.kind == Node::Kind::scalar ? node.text : to_flow_yaml(node);
  const std::optional<double> value = parse_number(written);
  if (value && written.size() > 1 && written[0] == '0' && std::isdigit(written[1]) != 0) {
    configuration_.problems.add(
        node.position, dotted(name),
        fmt::format("{} starts with a zero, as after a decimal comma; drop it, or write a decimal point",
                    written));
  } else if (!value || !range.holds(*value)) {
    configuration_.problems.add(node.position, dotted(name), range.complaint(written, value));
  } else {
    return value;
  }
  return std::nullopt;
}

std::optional<std::string> Section::to_text(const Node& node, std::string_view name) {
  if (node.kind == Node::Kind::scalar) return node.text;
  configuration_.problems.add(node.position, dotted(name),
                              fmt::format("{} is not text; give one value", in_quotes(to_flow_yaml(node))));
  return std::nullopt;
}

double Section::number(const Key& key, const Range& range) {
  const std::optional<Node> node = take(key, false, {.type = Type::number, .range = range});
  return (node ? to_number(*node, key.name, range) : std::nullopt).value_or(harmless_value(range));
}

std::optional<double> Section::optional_number(const Key& key, const Range& range) {
  const std::optional<Node> node = take(key, true, {.type = Type::number, .range = range});
  return node ? to_number(*node, key.name, range) : std::nullopt;
}

std::vector<double> Section::numbers(const Key& key, const Range& range) {
  return read_numbers(key, range, false).value_or(std::vector{harmless_value(range)});
}

std::optional<std::vector<double>> Section::optional_numbers(const Key& key, const Range& range) {
  return read_numbers(key, range, true);
}

std::optional<std::vector<double>> Section::read_numbers(const Key& key, const Range& range, bool optional) {
  std::vector<double> values;
  if (const std::optional<Node> node = take(key, optional, {.type = Type::numbers, .range = range})) {
    for (const Node& item : one_or_many(*node)) {
      values.push_back(to_number(item, key.name, range).value_or(harmless_value(range)));
    }
    if (values.empty()) problem(key.name, "the list is empty; give at least one number");
  }
  if (values.empty()) return std::nullopt;
  return values;
}

Section::Points Section::points(const Key& key, const Range& x, const Range& y) {
  Points values;
  if (const std::optional<Node> node = take(key, false, {.type = Type::points, .range = y})) {
    bool pairs = node->kind == Node::Kind::list && !node->children.empty();
    for (const Node& item : node->children) {
      pairs = pairs && item.kind == Node::Kind::list && item.children.size() == 2;
      if (!pairs) break;
      const std::optional<double> at = to_number(item.children[0], key.name, x);
      const std::optional<double> value = to_number(item.children[1], key.name, y);
      if (!at || !value) continue;
      if (!values.empty() && *at <= values.back().first) {
        problem(key.name, fmt::format("{} does not follow the point before it; list them in rising order",
                                      to_flow_yaml(item)));
      }
      values.emplace_back(*at, *value);
    }
    if (!pairs) problem(key.name, "is not a list of pairs; write it as [[x, y], [x, y], ...]");
  }
  if (values.empty()) values.emplace_back(harmless_value(x), harmless_value(y));
  return values;
}

Section::NamedNumbers Section::named_numbers(const Key& key, const Range& range) {
  NamedNumbers values;
  section(key, [&](Section& inner) {
    if (inner.description_ != nullptr) {
      inner.description_->type = Type::each;
      inner.optional_number({"NAME", key.help}, range);
    }
    for (const Node& entry : inner.written_.children) {
      if (const std::optional<double> value = inner.optional_number({entry.key, ""}, range)) {
        values.emplace_back(entry.key, *value);
      }
    }
  });
  return values;
}

bool Section::flag(const Key& key) {
  const std::optional<Node> node = take(key, false, {.type = Type::flag});
  if (!node) return false;
  if (node->text == "true" || node->text == "True" || node->text == "TRUE") return true;
  if (node->text != "false" && node->text != "False" && node->text != "FALSE") {
    problem(key.name, fmt::format("{} is not a switch; write true or false", in_quotes(to_flow_yaml(*node))));
  }
  return false;
}

std::string Section::text(const Key& key) {
  const std::optional<Node> node = take(key, false, {.type = Type::text});
  return (node ? to_text(*node, key.name) : std::nullopt).value_or("");
}

std::optional<std::string> Section::optional_text(const Key& key) {
  const std::optional<Node> node = take(key, true, {.type = Type::text});
  return node ? to_text(*node, key.name) : std::nullopt;
}

std::vector<std::string> Section::texts(const Key& key) {
  std::vector<std::string> values;
  if (const std::optional<Node> node = take(key, true, {.type = Type::texts})) {
    for (const Node& item : one_or_many(*node)) values.push_back(to_text(item, key.name).value_or(""));
  }
  return values;
}

std::optional<std::size_t> Section::choose(const Key& key, const std::vector<std::string>& choices) {
  const std::optional<Node> node = take(key, false, {.type = Type::choice, .choices = choices});
  const std::optional<std::string> name = node ? to_text(*node, key.name) : std::nullopt;
  if (!name) return std::nullopt;
  const auto found = std::find(choices.begin(), choices.end(), *name);
  if (found != choices.end()) return found - choices.begin();
  problem(key.name, fmt::format("{} is not known; {}", in_quotes(*name), suggest(*name, choices)));
  return std::nullopt;
}

std::optional<TableSource> Section::read_table(const Key& key, bool optional, const Reader& more) {
  TableSource source{.key = dotted(key.name)};
  bool named = false;
  const auto read_file = [&](Section& holder, const Key& file_key, bool may_be_absent) {
    const std::optional<Node> node = holder.take(file_key, may_be_absent, {.type = Type::file});
    if (!node || !holder.to_text(*node, file_key.name)) return;
    named = true;
    source.file = node->path();
    source.position = node->position;
    if (std::error_code ignored; !std::filesystem::is_regular_file(source.file, ignored)) {
      holder.problem(
          file_key.name,
          fmt::format("there is no file {}; give its path from {}", in_quotes(source.file.string()),
                      node->from_option ? "the working folder" : "the folder of the file that names it"));
    }
  };
  const auto read_options = [&](Section& options) {
    read_file(options, {"file", "A CSV or xlsx file."}, false);
    source.sheet = options.optional_text({"sheet", "The workbook's sheet."}).value_or("");
    source.decimal = options.choice<TableSource::Decimal>(
        {"decimal", "The decimal mark, where the file leaves it ambiguous.", "detect"},
        {"detect", "point", "comma"});
    source.dates = options.choice<TableSource::DateOrder>(
        {"dates", "The order of day and month, where the file leaves it ambiguous.", "detect"},
        {"detect", "day_first", "month_first"});
    options.section({"columns", "The file's own name for any of our columns."}, [&](Section& columns) {
      if (columns.description_ != nullptr) {
        columns.description_->type = Type::each;
        columns.optional_text({"NAME", "The file's name for this column."});
      }
      for (const Node& entry : columns.written_.children) {
        if (const auto theirs = columns.optional_text({entry.key, ""}))
          source.columns.emplace_back(entry.key, *theirs);
      }
    });
    if (more) more(options);
  };
  branch(
      is_mapping(key.name), [&](Section&) { open(key, true, read_options); },
      [&](Section&) { read_file(*this, key, optional); });
  if (!named) return std::nullopt;
  configuration_.tables.push_back(source);
  return source;
}

TableSource Section::table(const Key& key, const Reader& more) {
  return read_table(key, false, more).value_or(TableSource{});
}

std::optional<TableSource> Section::optional_table(const Key& key, const Reader& more) {
  return read_table(key, true, more);
}

}  // namespace backbook
