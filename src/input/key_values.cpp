// The parts of Section that read single values.
#include <fmt/format.h>

#include <algorithm>

#include "input/keys.hpp"
#include "input/table/table.hpp"
#include "input/yaml.hpp"

namespace backbook {
namespace {

/// Stands in for a value that was refused, so that reading can go on.
double harmless_value(const Range& range) { return std::clamp(1.0, range.low, range.high); }

}  // namespace

std::optional<double> Section::to_number(const Node& node, std::string_view name, const Range& range) {
  const std::string written = node.kind == Node::Kind::scalar ? node.text : to_flow_yaml(node);
  const std::optional<double> value = parse_number(written);
  if (value && written.size() > 1 && written[0] == '0' && is_digit(written[1])) {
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
    for (const Node& item : node->items()) {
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
  by_name(key, [&](Section& inner, const Key& entry) {
    if (const std::optional<double> value = inner.optional_number(entry, range))
      values.emplace_back(entry.name, *value);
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

std::optional<Date> Section::optional_date(const Key& key) {
  const std::optional<std::string> text = optional_text(key);
  const std::optional<Date> date = text ? parse_iso_date(*text) : std::nullopt;
  if (text && !date)
    problem(key.name, fmt::format("{} is not a date; write it like 2026-12-31", in_quotes(*text)));
  return date;
}

std::vector<std::string> Section::texts(const Key& key) {
  std::vector<std::string> values;
  if (const std::optional<Node> node = take(key, true, {.type = Type::texts})) {
    for (const Node& item : node->items()) values.push_back(to_text(item, key.name).value_or(""));
  }
  return values;
}

std::optional<std::size_t> Section::choose(const Key& key, const std::vector<std::string>& choices,
                                           bool optional) {
  const std::optional<Node> node = take(key, optional, {.type = Type::choice, .choices = choices});
  const std::optional<std::string> name = node ? to_text(*node, key.name) : std::nullopt;
  if (!name) return std::nullopt;
  const auto found = std::find(choices.begin(), choices.end(), *name);
  if (found != choices.end()) return found - choices.begin();
  problem(key.name, fmt::format("{} is not known; {}", in_quotes(*name), suggest(*name, choices)));
  return std::nullopt;
}

void Section::each_name(std::string_view help, const std::function<void(const Key&)>& read) {
  if (description_ != nullptr) {
    description_->type = Type::each;
    read({"NAME", help});
  }
  for (const Node& entry : written_.children) {
    ignore(entry.key);
    if (entry.kind != Node::Kind::null) read({entry.key, ""});
  }
}

void Section::by_name(const Key& key, const std::function<void(Section&, const Key&)>& read) {
  section(key, [&](Section& inner) { inner.each_name(key.help, std::bind_front(read, std::ref(inner))); });
}

}  // namespace backbook
