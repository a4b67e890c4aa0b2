#include "analysis/schema.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/scenario.hpp"

namespace backbook::analysis {
namespace {

using Json = nlohmann::ordered_json;
using Keys = std::vector<KeyDescription>;

/// A rate with its unit, and a count such as 1e5 or 100_000, is text to some YAML readers.
constexpr const char* number_pattern = R"(^[-+]?[0-9_.]+([eE][-+]?[0-9]+)? *(%|bp)?$)";

Json mapping_schema(const Keys& keys);

Json any_of(const std::vector<Json>& forms) {
  Json distinct = Json::array();
  for (const Json& form : forms) {
    if (std::find(distinct.begin(), distinct.end(), form) == distinct.end()) distinct.push_back(form);
  }
  return distinct.size() == 1 ? distinct.front() : Json{{"anyOf", distinct}};
}

/// Null removes a key, so every key may be null.
Json of_type(Json types) {
  types.push_back("null");
  return {{"type", types}};
}

Json list_of(const Json& item) { return {{"type", {"array", "null"}}, {"items", item}}; }

Json number_schema(const Range& range) {
  Json schema = of_type({range.whole ? "integer" : "number", "string"});
  schema["pattern"] = number_pattern;
  schema[range.excludes_low ? "exclusiveMinimum" : "minimum"] = range.low;
  schema[range.excludes_high ? "exclusiveMaximum" : "maximum"] = range.high;
  return schema;
}

Json value_schema(const KeyDescription& key) {
  using Type = KeyDescription::Type;
  Json text = of_type({"string", "number", "boolean"});
  switch (key.type) {
    case Type::number:
      return number_schema(key.range);
    case Type::numbers:
      return any_of({number_schema(key.range), list_of(number_schema(key.range))});
    case Type::points:
      return list_of({{"type", "array"}, {"items", number_schema({})}, {"minItems", 2}, {"maxItems", 2}});
    case Type::flag:
      return of_type({"boolean"});
    case Type::texts:
      return any_of({text, list_of(text)});
    case Type::choice: {
      Json choices = key.choices;
      for (const std::string& choice : key.choices) {
        if (const std::optional<double> number = parse_number(choice)) choices.push_back(*number);
        if (choice == "true" || choice == "false") choices.push_back(choice == "true");
      }
      choices.push_back(nullptr);
      return {{"enum", choices}};
    }
    case Type::section:
      return key.optional ? any_of({mapping_schema(key.children), of_type({"boolean"})})
                          : mapping_schema(key.children);
    case Type::each: {
      std::vector<Json> forms;
      for (const KeyDescription& form : key.children) forms.push_back(value_schema(form));
      return {{"type", {"object", "null"}}, {"additionalProperties", any_of(forms)}};
    }
    case Type::list:
      return list_of(mapping_schema(key.children));
    default:
      return text;
  }
}

Json plain_mapping_schema(const Keys& keys) {
  Json properties = Json::object();
  for (const KeyDescription& key : keys) {
    if (properties.contains(key.name)) continue;
    std::vector<Json> forms;
    for (const KeyDescription& form : keys) {
      if (form.name == key.name) forms.push_back(value_schema(form));
    }
    Json& property = properties[key.name] = any_of(forms);
    property["description"] = key.help + (key.fallback.empty() ? "" : " Default: " + key.fallback);
  }
  return {{"type", {"object", "null"}}, {"properties", properties}, {"additionalProperties", false}};
}

/// A mapping with a choice of variants has a form for each, so that one variant's keys do not pass in
/// another.
Json mapping_schema(const Keys& keys) {
  const auto choice = std::find_if(keys.begin(), keys.end(), [](const KeyDescription& key) {
    return key.type == KeyDescription::Type::choice && !key.children.empty();
  });
  if (choice == keys.end()) return plain_mapping_schema(keys);
  std::vector<Json> forms;
  for (const KeyDescription& variant : choice->children) {
    Keys own(keys.begin(), choice);
    own.push_back(
        {.type = choice->type, .name = choice->name, .help = variant.help, .choices = {variant.name}});
    own.insert(own.end(), variant.children.begin(), variant.children.end());
    own.insert(own.end(), choice + 1, keys.end());
    forms.push_back(mapping_schema(own));
  }
  return any_of(forms);
}

/// Moves each large part under "definitions", once however often it occurs.
void share_parts(Json& schema, const std::string& name, Json& definitions) {
  constexpr std::size_t large = 400;
  if (schema.contains("properties")) {
    for (const auto& property : schema["properties"].items())
      share_parts(property.value(), property.key(), definitions);
  }
  for (const char* inner : {"items", "additionalProperties"}) {
    if (schema.contains(inner) && schema[inner].is_object()) share_parts(schema[inner], name, definitions);
  }
  if (schema.contains("anyOf")) {
    for (Json& form : schema["anyOf"]) share_parts(form, name, definitions);
  }
  if (schema.dump().size() < large) return;
  std::string label = name;
  for (int number = 2; definitions.contains(label) && definitions[label] != schema; ++number)
    label = name + '-' + std::to_string(number);
  definitions[label] = schema;
  schema = {{"$ref", "#/definitions/" + label}};
}

}  // namespace

std::string scenario_schema() {
  Json root = mapping_schema(describe_scenario_keys().children), definitions = Json::object();
  share_parts(root, "scenario", definitions);
  // A line for each definition keeps the file small, and its changes readable.
  std::string text =
      R"({"$schema": "http://json-schema.org/draft-07/schema#", "title": "A backbook scenario",)";
  text += "\n\"allOf\": [" + root.dump() + "],\n\"definitions\": {";
  for (const auto& definition : definitions.items())
    text += (text.back() == '{' ? "\n" : ",\n") + Json(definition.key()).dump() + ": " +
            definition.value().dump();
  return text + "\n}}\n";
}

}  // namespace backbook::analysis
