// Declaring configuration keys. A key is declared by the one call that reads it:
//
//   double share = section.number({"participation", "Policyholders' share.", "90%"}, Range::share());
//
// Run on a scenario, the calls check it and build the resolved configuration behind `show`, `init` and
// config.yaml. Run by `describe_keys`, they visit every branch and yield the reference page and JSON Schema.
// So a reading function only reads: it opens no file, and after a problem it gets a harmless value and goes
// on.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "input/input_files.hpp"
#include "input/node.hpp"
#include "input/number.hpp"
#include "input/table_source.hpp"

namespace backbook {

struct Key {
  std::string_view name;
  std::string_view help;
  std::string_view fallback = {};  ///< The default, in YAML. Without one the key is required.
};

/// What `describe_keys` learns of a key. A key with two forms has two descriptions.
struct KeyDescription {
  enum class Type {
    number,
    numbers,  ///< One number or a list.
    points,   ///< A list of [x, y].
    flag,
    text,
    texts,
    choice,
    file,
    section,
    each,     ///< A mapping whose names the user chooses; its one child describes an entry.
    list,     ///< A list of mappings; its children describe an item.
    variant,  ///< The keys that the choice `name` brings; a child of that choice.
  };

  Type type = Type::section;
  std::string name, help, fallback;
  bool optional = false;
  Range range;
  std::vector<std::string> choices;
  std::vector<KeyDescription> children;
};

/// Where a key has no effect. It gets a note if it is given on the command line; one in the user's file only
/// if no other command would use it either.
enum class Idle { in_this_run, always };

struct Layers;

/// What reading a configuration yields besides the settings.
struct Configuration {
  Node resolved = Node::mapping();  ///< Every key that applies, with defaults filled in and help as comments.
  std::vector<TableSource> tables;
  std::shared_ptr<SeenTables> seen_tables = std::make_shared<SeenTables>();
  std::shared_ptr<const Layers> layers;  ///< What it was read from.
  Problems problems;
  std::vector<std::string> notes;  ///< What the user should know, though nothing is wrong.
  /// All that `note_idle` was told, whether the user has set it or not: the dotted key, and why it has no
  /// effect.
  std::vector<std::pair<std::string, std::string>> idle_keys;
  /// The model's own. A what-if starts with what its base has left here.
  std::shared_ptr<void> shared_with_what_ifs;

  /// An error about a dotted key, placed where it (or its nearest parent) was written.
  [[nodiscard]] InputError error(std::string_view dotted, std::string_view message) const;
  void problem(std::string_view dotted, std::string_view message) { problems.add(error(dotted, message)); }

  void note(std::vector<std::string> more) { std::move(more.begin(), more.end(), std::back_inserter(notes)); }
  /// For what suggests that a figure is wrong. It is a problem unless the key `checked` lists `topic`, and a
  /// note if it does so only by default. `message` ends with how to correct the slip.
  void doubt(std::string_view topic, const InputError& message);
  /// Whether the key is stated, or has a default.
  [[nodiscard]] bool has(std::string_view dotted) const { return resolved.find_dotted(dotted) != nullptr; }

  /// Whether it is stated.
  [[nodiscard]] bool states(std::string_view dotted) const {
    return has(dotted) && !resolved.find_dotted(dotted)->is_default;
  }

  /// Notes what the user has set at or below a dotted key, in which `*` stands for every name or item.
  /// `because` completes the sentence "KEY has no effect, because ...".
  void note_idle(std::string_view dotted, Idle idle, std::string_view because);
  void note_idle_if(bool is_idle, std::initializer_list<std::string_view> keys, Idle idle,
                    std::string_view because) {
    for (const std::string_view key : keys) {
      if (is_idle) note_idle(key, idle, because);
    }
  }
  /// The highest Node::layer at or below a dotted key.
  [[nodiscard]] int layer_of(std::string_view dotted) const;
};

/// One mapping of the configuration.
class Section {
 public:
  using Reader = std::function<void(Section&)>;
  using Points = std::vector<std::pair<double, double>>;
  using NamedNumbers = std::vector<std::pair<std::string, double>>;
  struct Variant {
    std::string_view name, help;
    Reader read;
  };

  double number(const Key& key, const Range& range);
  int integer(const Key& key, const Range& range) { return static_cast<int>(number(key, range)); }
  std::optional<double> optional_number(const Key& key, const Range& range);
  /// One number or a list of at least one.
  std::vector<double> numbers(const Key& key, const Range& range);
  std::optional<std::vector<double>> optional_numbers(const Key& key, const Range& range);
  /// At least one [x, y], with x rising.
  Points points(const Key& key, const Range& x, const Range& y);
  /// A mapping from names to numbers; empty if absent.
  NamedNumbers named_numbers(const Key& key, const Range& range);
  bool flag(const Key& key);
  std::string text(const Key& key);
  std::optional<std::string> optional_text(const Key& key);
  std::optional<std::chrono::year_month_day> optional_date(const Key& key);
  /// One name or a list; empty if absent.
  std::vector<std::string> texts(const Key& key);

  /// The chosen name's place among `choices`, as a number or as an enum in the same order.
  template <class Enum = std::size_t>
  Enum choice(const Key& key, const std::vector<std::string>& choices) {
    return static_cast<Enum>(choose(key, choices).value_or(0));
  }

  template <class Enum>
  std::optional<Enum> optional_choice(const Key& key, const std::vector<std::string>& choices) {
    const std::optional<std::size_t> place = choose(key, choices, true);
    return place ? std::optional(static_cast<Enum>(*place)) : std::nullopt;
  }

  /// A path, or a mapping with `file`, the options of every table and whatever `more` reads.
  TableSource table(const Key& key, const Reader& more = {});
  std::optional<TableSource> optional_table(const Key& key, const Reader& more = {});

  /// A mapping. If it is absent, `read` sees an empty one, so that defaults apply.
  void section(const Key& key, const Reader& read);
  /// A mapping that turns something on. `true` stands for an empty one and `false` for none. With the default
  /// {} it is on unless it is `false`.
  bool optional_section(const Key& key, const Reader& read);
  /// The same for one that is off if it is `none`, which the resolved configuration then records.
  bool section_or_none(const Key& key, const Reader& read);
  /// A mapping of mappings whose names the user chooses.
  void each(const Key& key, const std::function<void(const std::string& name, Section&)>& read);
  /// The same with no key of its own: all the entries of this mapping.
  void entries(std::string_view help, const std::function<void(const std::string& name, Section&)>& read);
  /// All the entries of this mapping, whose names the user chooses and whose values are among `choices`.
  void choices_by_name(std::string_view help, const std::vector<std::string>& choices,
                       const std::function<void(const std::string& name, std::size_t choice)>& take);
  /// A mapping whose names the user chooses. `read` reads the entry with the key that it is given.
  void by_name(const Key& key, const std::function<void(Section&, const Key&)>& read);
  /// A list of mappings.
  void list(const Key& key, const Reader& read);
  /// A choice (usually `model`) that decides which further keys this mapping takes.
  void variant(const Key& key, const std::vector<Variant>& variants);
  /// Runs `yes` or `no`; `describe_keys` runs both. For keys with two forms, and keys that depend on others.
  void branch(bool condition, const Reader& yes, const Reader& no = {});

  /// From now on, the values of this tree replace the defaults of the keys at the same places. In it, `*`
  /// stands for every name, and the keys of a variant stand under its name. It must outlive the reading.
  void follow(const Node& conventions) { conventions_ = &conventions; }
  /// Whether the key is written, or has a value by those conventions.
  [[nodiscard]] bool has(std::string_view name) const {
    return peek(name) != nullptr || convention(name) != nullptr;
  }

  [[nodiscard]] bool is_being_described() const { return description_ != nullptr; }
  [[nodiscard]] const Node& written() const { return written_; }
  /// The key as written, or null if it is absent.
  [[nodiscard]] const Node* peek(std::string_view name) const { return written_.find_stated(name); }
  [[nodiscard]] bool is_mapping(std::string_view name) const;
  /// Accepts a key that does not apply, and leaves it out of the resolved configuration.
  void ignore(std::string_view name);
  /// The same for a key that may be inherited. Setting it on the command line, as a sweep does, is a problem,
  /// and one in the user's file gets a note.
  void unused(std::string_view name, std::string_view why);
  /// Reports a problem with a key of this mapping, or with the mapping itself if `name` is empty.
  void problem(std::string_view name, std::string_view message);
  /// Whether all keys so far were valid, so that they can be checked against one another.
  [[nodiscard]] bool sound() const;
  [[nodiscard]] const std::string& dotted() const { return dotted_; }

 private:
  friend Configuration read_keys(const Node& root, const Reader& read);
  friend KeyDescription describe_keys(const Reader& read);
  using Type = KeyDescription::Type;

  Section(const Node& written, std::string dotted, Configuration& configuration, KeyDescription* description);

  std::optional<Node> take(const Key& key, bool optional, KeyDescription description);
  std::optional<std::size_t> choose(const Key& key, const std::vector<std::string>& choices,
                                    bool optional = false);
  std::optional<double> to_number(const Node& node, std::string_view name, const Range& range);
  std::optional<std::string> to_text(const Node& node, std::string_view name);
  std::optional<std::vector<double>> read_numbers(const Key& key, const Range& range, bool optional);
  std::optional<TableSource> read_table(const Key& key, bool optional, const Reader& more);
  Node read_mapping(const Node& node, std::string_view name, const Reader& read, KeyDescription* description);
  void open(const Key& key, bool optional, const Reader& read);
  void each_name(std::string_view help, const std::function<void(const Key&)>& read);
  void reject_unknown_keys();
  [[nodiscard]] const Node* convention(std::string_view name) const;
  [[nodiscard]] std::string dotted(std::string_view name) const;

  const Node& written_;
  std::string dotted_;
  Configuration& configuration_;
  KeyDescription* description_;  ///< Set only under `describe_keys`.
  const Node* conventions_ = nullptr;
  Node resolved_ = Node::mapping();
  std::vector<std::string> known_;
  std::size_t problems_before_;
  bool takes_any_key_ = false;  ///< The user chooses the names, or the model that defines them is unknown.
};

/// Runs `read` on a configuration. The caller throws its problems, when it has added its own.
Configuration read_keys(const Node& root, const Section::Reader& read);

KeyDescription describe_keys(const Section::Reader& read);

/// Names the columns that nothing read, if there are any, so that the user can spot a misspelt one.
void note_unused_columns(const TableSource& table, const std::vector<std::string>& unused,
                         std::vector<std::string>& notes);

/// Scales shares that sum to within 0.1 points of 100% to exactly that. Otherwise returns what is wrong.
std::optional<std::string> scale_to_whole(const std::vector<double*>& shares);

}  // namespace backbook
