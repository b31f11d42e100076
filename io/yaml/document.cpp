#include "io/yaml/document.hpp"

#include <fmt/core.h>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "io/text/encoding.hpp"
#include "model/errors.hpp"

namespace pbftsim::io {
namespace {

constexpr std::size_t kDeepestNesting = 32;
constexpr std::size_t kMostValues = 200'000;  // Aliases count as what they stand for.
constexpr std::size_t kMostText = 16 << 20;

constexpr int kMostOpenBrackets = 1000;  // Some may be text.

std::string too_deep() { return fmt::format("the nesting is deeper than the limit of {}", kDeepestNesting); }

std::string too_many() {
  return fmt::format("with its aliases expanded, the file is past the limit of {} values or {} MiB", kMostValues,
                     kMostText >> 20U);
}

/// Builds the tree from the parser's events, so that limits hold before anything large exists.
class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(std::string source, bool with_lines) : source_(std::move(source)), with_lines_(with_lines) {}

  Value take() {
    for (Value& item : root_.items) item.anchor = aliased_.contains(item.anchor) ? item.anchor : 0;
    return std::move(root_);
  }

  [[nodiscard]] std::string place(const YAML::Mark& mark) const {
    return with_lines_ ? fmt::format("{}:{}:{}", source_, mark.line + 1, mark.column + 1) : source_;
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add({.place = place(mark)}, anchor); }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    add({.kind = Value::Kind::scalar, .text = text, .place = place(mark)}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!anchors_.contains(anchor)) fail(place(mark), "this alias stands inside its own anchor");
    count(anchors_[anchor], open_.size(), place(mark));
    aliased_.insert(anchor);
    attach(anchors_[anchor]);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Value::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Value::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void open(Value::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    Value value{.kind = kind, .place = place(mark)};
    count(value, open_.size(), value.place);
    open_.emplace_back(std::move(value), anchor);
  }

  void close() {
    auto [value, anchor] = std::move(open_.back());
    open_.pop_back();
    if (value.kind == Value::Kind::map) value.items = entries(std::move(value.items));
    remember(value, anchor);
    attach(std::move(value));
  }

  void add(Value value, YAML::anchor_t anchor) {
    count(value, open_.size(), value.place);
    remember(value, anchor);
    attach(std::move(value));
  }

  void remember(Value& value, YAML::anchor_t anchor) {
    if (anchor == YAML::NullAnchor) return;
    count(value, 0, value.place);
    anchors_[anchor] = value;
    value.anchor = anchor;
  }

  void attach(Value value) {
    if (!open_.empty()) {
      open_.back().first.items.push_back(std::move(value));
    } else if (root_.kind == Value::Kind::nothing && ++documents_ < kDeepestNesting) {
      root_ = std::move(value);
    } else if (value.kind != Value::Kind::nothing || ++documents_ >= kDeepestNesting) {
      fail(value.place, "a second document starts here; keep one experiment in a file, and remove the ---");
    }
  }

  void count(const Value& value, std::size_t depth, const std::string& where) {
    if (depth > kDeepestNesting) fail(where, too_deep());
    text_ += value.text.size() + value.key.size();
    if (++values_ > kMostValues || text_ > kMostText) fail(where, too_many());
    for (const Value& item : value.items) count(item, depth + 1, where);
  }

  /// From keys and values in turn to values that know their keys. A map's own keys win over merged ones.
  static std::vector<Value> entries(std::vector<Value> pairs) {
    std::vector<Value> own;
    std::vector<Value> merged;
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
      Value& value = pairs[i + 1];
      if (pairs[i].kind != Value::Kind::scalar) fail(pairs[i].place, "a key must be a plain word");
      value.key = normalized_key(pairs[i].text);
      value.key_place = pairs[i].place;
      if (value.kind == Value::Kind::nothing) value.place = value.key_place;
      if (value.key != "<<") {
        own.push_back(std::move(value));
        continue;
      }
      for (const Value& map : value.kind == Value::Kind::list ? value.items : std::vector{value}) {
        if (map.kind != Value::Kind::map) fail(map.place, "<< merges only maps");
        merged.insert(merged.end(), map.items.begin(), map.items.end());
      }
    }
    std::set<std::string> taken;
    for (const Value& value : own) taken.insert(value.key);
    std::copy_if(merged.begin(), merged.end(), std::back_inserter(own),
                 [&](const Value& value) { return taken.insert(value.key).second; });
    return own;
  }

  std::string source_;
  bool with_lines_;
  Value root_;
  std::vector<std::pair<Value, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  std::set<YAML::anchor_t> aliased_;
  std::size_t values_ = 0;
  std::size_t text_ = 0;
  std::size_t documents_ = 0;
};

/// Also rejects duplicate keys, which can be named only now.
void set_paths(Value& value, const std::string& path) {
  constexpr std::size_t kLongestPath = 200;
  value.path = path.substr(0, kLongestPath);
  std::map<std::string_view, const Value*> seen;
  for (Value& item : value.items) {
    if (value.kind == Value::Kind::list) item.key_place = item.place;
    set_paths(item, value.kind == Value::Kind::map ? value.path_of(item.key) : value.path);
    if (value.kind == Value::Kind::map && !seen.emplace(item.key, &item).second) {
      fail(item.key_place, fmt::format("duplicate key {}; it is first given at {}. Remove one of the two",
                                       one_line(item.path), seen[item.key]->key_place));
    }
  }
}

/// YAML forbids these indentations, but the parser would misread them or complain of something else.
void check_lines(const std::string& text, const std::string& source) {
  std::istringstream lines(text);
  int number = 0;
  int open_brackets = 0;
  std::size_t commas = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::size_t indent = line.find_first_not_of(" \t");
    if (indent == std::string::npos || line[indent] == '#') continue;
    const std::string place = fmt::format("{}:{}:1", source, number);
    if (open_brackets <= 0 && line.find('\t') < indent) fail(place, "a tab indents this line; YAML needs spaces");
    if (line.starts_with("```")) fail(place, "this is a code fence of Markdown; remove it, and the one at the end");
    if (line.substr(indent).starts_with("\u00A0")) fail(place, "a no-break space indents this line; use plain spaces");
    for (const char c : line.substr(0, line.find(" #"))) {
      open_brackets += static_cast<int>(c == '{' || c == '[') - static_cast<int>(c == '}' || c == ']');
      // The parser reads a whole line of brackets ahead, before the limits of the tree could stop it.
      if (open_brackets > kMostOpenBrackets) fail(place, too_deep());
      if (c == ',' && ++commas > kMostValues) fail(place, too_many());
    }
  }
}

/// Text that was copied from a page may have a no-break space after a key.
std::string with_plain_spaces(std::string text) {
  constexpr std::string_view kTrap = ":\u00A0";
  for (auto at = text.find(kTrap); at != std::string::npos; at = text.find(kTrap, at + 1)) {
    const std::size_t line = text.rfind('\n', at) + 1;
    if (text.find_first_of(":\"'", line) == at) text.replace(at, kTrap.size(), ": ");
  }
  return text;
}

Value parse(const std::string& text, const std::string& source, bool with_lines) {
  TreeBuilder builder(source, with_lines);
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    fail(builder.place(error.mark),
         fmt::format("this is not valid YAML ({}); check the indentation, brackets and quotes", one_line(error.msg)));
  }
  return builder.take();
}

}  // namespace

void fail(std::string_view place, std::string_view message) { throw InputError(fmt::format("{}: {}", place, message)); }

const Value* Value::find(std::string_view wanted) const {
  const auto found = std::find_if(items.begin(), items.end(), [&](const Value& item) { return item.key == wanted; });
  return kind != Kind::map || found == items.end() ? nullptr : &*found;
}

std::string Value::path_of(std::string_view child) const {
  return path.empty() ? std::string(child) : fmt::format("{}.{}", path, child);
}

std::string normalized_key(std::string_view key) {
  std::string normal = lower_case(trimmed(key));
  std::replace_if(
      normal.begin(), normal.end(), [](char c) { return c == '-' || c == ' '; }, '_');
  return normal;
}

Value parse_document(const std::string& text, const std::string& source) {
  check_lines(text, source);
  Value root = parse(with_plain_spaces(text), source, true);
  root.key_place = root.place = source + ":1:1";
  set_paths(root, "");
  return root;
}

Value parse_value(const std::string& text, const std::string& place, const std::string& path) {
  Value value = parse(text, place, false);
  value.key_place = value.place = place;
  set_paths(value, path);
  return value;
}

}  // namespace pbftsim::io
