// Earlier releases chose the meaning of a column `age` by the model and by the table's other columns.
#include <fmt/format.h>

#include <algorithm>

#include "input/migration/old_keys.hpp"
#include "input/migration/rewrite.hpp"
#include "input/table/names.hpp"

namespace backbook::migration {
namespace {

using ColumnNames = std::initializer_list<std::string_view>;

bool lists_policies(const Node& scenario, const std::string& key) {
  if (key == "policies.file") return true;
  const Node* segments = scenario.find_dotted("policies.segments");
  return segments != nullptr && std::ranges::any_of(segments->children, [&](const Node& terms) {
           const Node* product = terms.find("product");
           return key == "policies.segments." + terms.key + ".file" &&
                  (product == nullptr || product->text != "cash_flows");
         });
}

bool has_any(const TableReader& table, ColumnNames names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return table.find(name).has_value(); });
}

bool maps_any(const TableReader& table, ColumnNames names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return table.is_mapped(name); });
}

/// It gave way to a column with a plainer name, unless the table had all the columns of the first release.
bool was_years_in_force(const TableReader& table) {
  const ColumnNames plainer{"years_in_force", "months_in_force", "entry_date"};
  return !maps_any(table, plainer) && (!has_any(table, plainer) || table.find("remaining_term"));
}

bool was_entry_age(const TableReader& table) {
  return !maps_any(table, {"entry_age", "birth_date", "insured_age"}) && table.find("term") &&
         table.find("months_in_force");
}

/// Whether an option already gives the column to another name, or leaves it unread.
bool is_settled(const TableSource& table, Column column, const std::string& heading) {
  const auto names_it = [&](const auto& named) {
    return named.first != "age" && name_key(named.second) == name_key(heading);
  };
  const auto places_it = [&](const auto& placed) { return placed.first != "age" && placed.second == column; };
  return std::ranges::any_of(table.columns, names_it) || std::ranges::any_of(table.positions, places_it) ||
         tabular::lists(table.ignore, heading);
}

/// A table that was given by its path alone gets a mapping.
Node& options_of(Node& table) {
  if (table.kind == Node::Kind::mapping) return table;
  Node options{.kind = Node::Kind::mapping, .key = table.key, .position = table.position};
  options.set("file", table);
  return table = std::move(options);
}

void read_age_as(Node& options, std::string_view name, const std::string& heading) {
  for (const char* option : {"columns", "positions", "units", "codes", "constants", "only"}) {
    if (Node* entries = options.find(option); entries != nullptr && entries->find("age") != nullptr)
      entries->find("age")->key = name;
  }
  if (heading.empty() || options.find_dotted(fmt::format("positions.{}", name)) != nullptr) return;
  if (options.find_stated("columns") == nullptr) options.set("columns", Node::mapping());
  options.find("columns")->set(name, Node::scalar(heading));
}

void leave_unread(Node& options, const std::string& heading) {
  Node ignored{.kind = Node::Kind::list};
  if (const Node* earlier = options.find_stated("ignore")) ignored.children = earlier->items();
  ignored.children.push_back(Node::scalar(heading));
  options.set("ignore", std::move(ignored));
}

}  // namespace

void rewrite_age_column(Rewrite& rewrite, const TableSource& table) {
  const bool is_sales = table.key == "policies.new_business", is_in_force = is_participating(rewrite.merged);
  if (!is_sales && !lists_policies(rewrite.merged, table.key)) return;
  const TableReader reader(table, {is_in_force ? "policies" : "count"});
  const auto heading_of = [&](Column column) {
    return column < reader.header().size() ? reader.header()[column] : "";
  };
  const std::optional<Column> age = reader.find("age");
  if (!age || is_settled(table, *age, heading_of(*age))) return;
  // The unit-linked model still reads it where no other column tells an age.
  if (!is_in_force && !has_any(reader, {"entry_age", "age_at_entry", "birth_date", "insured_age"})) return;

  Node& options = options_of(*rewrite.file.find_dotted(table.key));
  if (is_sales || !(is_in_force ? was_years_in_force(reader) : was_entry_age(reader))) {
    leave_unread(options, heading_of(*age));
    rewrite.changes.push_back(
        fmt::format("Set {} to ignore its column `age`, which was not read", table.key));
    return;
  }
  const std::string_view name = is_in_force ? "years_in_force" : "entry_age";
  read_age_as(options, name, heading_of(*age));
  for (const char* overruled : {"insured_age", "birth_date"}) {
    if (const std::optional<Column> column = reader.find(overruled); column && !is_in_force)
      leave_unread(options, heading_of(*column));
  }
  rewrite.changes.push_back(fmt::format("Set {} to read its column `age` as {}", table.key, name));
  rewrite.to_review.push_back(fmt::format(
      "{}: `age` was read as {}, and still is. If it is the insured's age today, write insured_age "
      "for {} in the table's options.",
      table.key, is_in_force ? "the years since sale" : "the age at entry", name));
}

}  // namespace backbook::migration
