// yaml-cpp's own tree accepts duplicate keys, ignores `<<` and guesses types, so this builds a Node from
// its event stream instead.
#include <fmt/format.h>
#include <unicode/utf8.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <bit>
#include <boost/algorithm/string/replace.hpp>
#include <map>
#include <optional>
#include <sstream>

#include "input/number.hpp"
#include "input/sha256.hpp"
#include "input/text_file.hpp"
#include "input/yaml.hpp"

namespace backbook {
namespace {

constexpr std::size_t most_yaml_nodes = 200'000;
/// YAML allows a key 1024 characters, and writing one back may take four for each byte.
constexpr std::size_t most_key_bytes = 250;

/// yaml-cpp turns the escapes \_ and \N into the lone bytes A0 and 85, which are not UTF-8.
std::string with_whole_characters(std::string_view value) {
  std::string text;
  int to_follow = 0;
  for (const char c : value) {
    const auto byte = static_cast<unsigned char>(c);
    if (to_follow == 0 && (byte == 0xa0 || byte == 0x85)) text += '\xc2';
    to_follow = byte >= 0xc0 ? std::countl_one(byte) - 1 : std::max(to_follow - 1, 0);
    text += c;
  }
  return text;
}

/// The emitter writes all else as U+FFFD, so two keys could become one.
bool has_only_characters(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    UChar32 code = 0;
    U8_NEXT(text, at, text.size(), code);
    if (!U_IS_UNICODE_CHAR(code)) return false;
  }
  return true;
}

/// Appended to the text as a comment. It can end up in a scalar only through an unclosed quote.
constexpr std::string_view end_marker = "#end-of-backbook-input";

struct TreeSize {
  std::size_t nodes = 1, bytes = 0, depth = 0;
};

TreeSize size_of(const Node& node) {
  TreeSize size{1, node.key.size() + node.text.size(), 0};
  for (const Node& child : node.children) {
    const TreeSize part = size_of(child);
    size = {size.nodes + part.nodes, size.bytes + part.bytes, std::max(size.depth, part.depth + 1)};
  }
  return size;
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const std::string& text, std::string name, bool from_option)
      : text_(text), name_(std::move(name)), from_option_(from_option) {}

  Node root;
  Problems problems;

  [[nodiscard]] Position at(const YAML::Mark& mark) const {
    return {name_, from_option_ ? 0 : mark.line + 1};
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (++documents_ > 2) throw second_document(at(mark));
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(start(Node::Kind::null, mark), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      throw InputError(at(mark), "", "an alias refers to itself; write the value out");
    spend(size_of(found->second), at(mark));
    add(found->second, YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    if (value.find(end_marker) != std::string::npos) {
      throw InputError(at(mark), "", "a quote opens here and never closes; close it");
    }
    Node node = start(Node::Kind::scalar, mark);
    node.text = with_whole_characters(value);
    if (!open_.empty() && open_.back().node.kind == Node::Kind::list) note_comma(mark);
    add(std::move(node), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({start(Node::Kind::list, mark), anchor});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({start(Node::Kind::mapping, mark), anchor});
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key;
    std::map<std::string, int> lines;
    std::vector<Node> merged;
    bool comma_between_digits = false, comma_with_space = false;
  };

  static InputError second_document(const Position& where) {
    return {where, "", "a second YAML document or stray text starts here; keep one document in a file"};
  }

  Node start(Node::Kind kind, const YAML::Mark& mark) {
    spend({}, at(mark));
    return {.kind = kind, .position = at(mark), .from_option = from_option_};
  }

  void spend(const TreeSize& size, const Position& where) {
    if (open_.size() + size.depth > deepest_nesting) {
      throw InputError(where, "",
                       fmt::format("nesting is past the limit of {} levels; flatten it", deepest_nesting));
    }
    if ((nodes_ += size.nodes) > most_yaml_nodes || (copied_bytes_ += size.bytes) > most_yaml_bytes) {
      throw InputError(where, "",
                       fmt::format("the document is past the limit of {} values or 10 MB, aliases expanded; "
                                   "move long lists to a table",
                                   most_yaml_nodes));
    }
  }

  /// [0,5%, 1,5%] is valid YAML with four items. The mix of commas gives it away.
  void note_comma(const YAML::Mark& mark) {
    const auto offset = static_cast<std::size_t>(mark.pos);
    if (offset < 2 || offset >= text_.size()) return;
    Open& list = open_.back();
    list.comma_between_digits |=
        is_digit(text_[offset - 2]) && text_[offset - 1] == ',' && is_digit(text_[offset]);
    list.comma_with_space |= text_[offset - 2] == ',' && text_[offset - 1] == ' ';
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.comma_between_digits && done.comma_with_space) {
      problems.add(done.node.position, open_.empty() ? "" : dotted_key(),
                   "the list seems to use decimal commas; write 0.5 for 0,5 and a space after each comma");
    }
    for (Node& source : done.merged) {
      for (Node& entry : source.children) {
        if (done.lines.emplace(entry.key, 0).second) done.node.children.push_back(std::move(entry));
      }
    }
    add(std::move(done.node), done.anchor);
  }

  [[nodiscard]] std::string dotted_key() const {
    std::string dotted;
    for (const Open& level : open_) {
      if (level.key) dotted += (dotted.empty() ? "" : ".") + level.key->text;
    }
    return dotted;
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      spend(size_of(node), node.position);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      if (documents_ == 1) {
        root = std::move(node);
      } else if (node.kind != Node::Kind::null) {
        throw second_document(node.position);
      }
    } else if (Open& parent = open_.back(); parent.node.kind == Node::Kind::list) {
      node.key.clear();
      parent.node.children.push_back(std::move(node));
    } else if (parent.key) {
      add_entry(parent, std::move(node));
      parent.key.reset();
    } else if (node.text.size() > most_key_bytes) {
      throw InputError(node.position, dotted_key(),
                       fmt::format("a key is past the limit of {} bytes; shorten it", most_key_bytes));
    } else if (!has_only_characters(node.text)) {
      throw InputError(node.position, dotted_key(), "a key holds a code that is no character; retype it");
    } else if (node.kind == Node::Kind::scalar) {
      parent.key = std::move(node);
    } else {
      throw InputError(node.position, dotted_key(), "a key is missing or is not a name; write 'name: value'");
    }
  }

  void add_entry(Open& parent, Node value) {
    const Node& key = *parent.key;
    if (key.text == "<<") {
      for (Node& source : value.kind == Node::Kind::list ? std::move(value.children) : std::vector{value}) {
        if (source.kind != Node::Kind::mapping) {
          throw InputError(key.position, dotted_key(),
                           "only mappings can be merged; name one, as in <<: *base");
        }
        parent.merged.push_back(std::move(source));
      }
    } else if (const auto [first, fresh] = parent.lines.emplace(key.text, key.position.line); fresh) {
      value.key = key.text;
      value.position = key.position;
      parent.node.children.push_back(std::move(value));
    } else {
      problems.add(key.position, dotted_key(),
                   from_option_
                       ? "duplicate key; keep one"
                       : fmt::format("duplicate key, first given on line {}; keep one", first->second));
    }
  }

  const std::string& text_;
  std::string name_;
  bool from_option_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t nodes_ = 0, copied_bytes_ = 0;
  int documents_ = 0;
};

/// yaml-cpp holds every token of a bracketed value before it reports the first, which can take gigabytes.
void refuse_too_many_tokens(const std::string& text, const std::string& name) {
  const auto starts_token = [](char c) {
    return std::string_view(",[]{}:?&*!'\"").find(c) != std::string_view::npos;
  };
  if (static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_token)) <= 4 * most_yaml_nodes)
    return;
  throw InputError({name}, "",
                   fmt::format("the document is past the limit of {} values or of {} levels of nesting; move "
                               "long lists to a table",
                               most_yaml_nodes, deepest_nesting));
}

/// The likely cause of a syntax error, from the text up to the end of its line.
std::string_view syntax_remedy(std::string_view text, int line) {
  for (int number = 0; number <= line && !text.empty(); ++number) {
    const std::string_view here = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(here.size() + 1, text.size()));
    if (number < line - 1) continue;  // The parser may notice a line late.
    if (here.starts_with("```")) return "remove the ``` lines, which belong to the page it was copied from";
    if (here.find("\u00a0") < here.find('#'))
      return "retype the no-break spaces here, as copied from a web page";
    if (here.find('\t') < here.find_first_not_of(" \t")) return "indent with spaces, not tabs";
  }
  return "check the indentation (spaces, not tabs), brackets and quotes";
}

}  // namespace

Node parse_yaml(const std::string& text, const std::string& name, bool from_option, Problems* deferred) {
  refuse_too_many_tokens(text, name);
  std::istringstream stream(fmt::format("{}\n{}\n", text, end_marker));
  TreeBuilder builder(text, name, from_option);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    Position where = builder.at(error.mark);
    where.line = std::min(where.line, 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n')));
    throw InputError(
        where, "",
        fmt::format("not valid YAML ({}); {}", in_quotes(error.msg), syntax_remedy(text, error.mark.line)));
  }
  if (deferred == nullptr) builder.problems.throw_if_any();
  if (deferred != nullptr) deferred->add(builder.problems);
  return std::move(builder.root);
}

Node read_yaml(const std::filesystem::path& file, Problems* deferred, std::string* sha256) {
  const std::string bytes = read_bytes(file, most_yaml_bytes);
  if (sha256 != nullptr) *sha256 = sha256_of_text(bytes);
  // Files that were joined into one each bring their own byte order mark.
  const std::string text = boost::replace_all_copy(decode_text(bytes, file.string()), "\n\ufeff", "\n");
  return parse_yaml(text, file.string(), false, deferred);
}

}  // namespace backbook
