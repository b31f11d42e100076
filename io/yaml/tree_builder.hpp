// Builds a document's tree from a parser's events, so that limits hold before anything large exists.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "io/yaml/value.hpp"

namespace pbftsim::io {

/// Past any of these, a call throws InputError.
struct TreeLimits {
  std::size_t nesting = 32;
  std::size_t values = 200'000;  ///< Aliases count as what they stand for.
  std::size_t text = 16 << 20;

  [[nodiscard]] std::string too_deep() const;
  [[nodiscard]] std::string too_many() const;
};

/// A map's keys and values come in turn. An anchor is a number, or 0 for none.
class TreeBuilder {
 public:
  explicit TreeBuilder(const TreeLimits& limits = {}) : limits_(limits) {}

  void add(Value value, std::size_t anchor = 0);
  void add_alias(std::size_t anchor, const std::string& place);
  void open(Value::Kind kind, std::string place, std::size_t anchor = 0);
  void close();

  Value take();

 private:
  void remember(Value& value, std::size_t anchor);
  void attach(Value value);
  void count(const Value& value, std::size_t depth, const std::string& where);

  TreeLimits limits_;
  Value root_;
  std::vector<std::pair<Value, std::size_t>> open_;
  std::map<std::size_t, Value> anchors_;
  std::set<std::size_t> aliased_;
  std::size_t values_ = 0;
  std::size_t text_ = 0;
  std::size_t documents_ = 0;
};

}  // namespace pbftsim::io
