// A YAML or JSON document as a plain tree in which each value knows where it was written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pbftsim::io {

struct Value {
  enum class Kind { nothing, scalar, list, map };

  Kind kind = Kind::nothing;
  std::string text{};          ///< Of a scalar.
  std::vector<Value> items{};  ///< Of a list or a map, in the order written.
  std::string key{};           ///< In the parent map: in lower case, and with _ for - and for spaces.
  std::string path{};          ///< The keys from the root, joined by dots.
  std::string place{};         ///< "file:line:column", or the option that set it.
  std::string key_place{};
  std::size_t anchor = 0;  ///< Its number, if it has one. Under the root, only if an alias uses it.
  std::string written_key{};

  /// Null if this map has no such key.
  [[nodiscard]] const Value* find(std::string_view wanted) const;
  /// Null too if nothing stands under the key, so that `--set rejuvenation=` takes a section out.
  [[nodiscard]] const Value* given(std::string_view wanted) const;
  [[nodiscard]] std::string path_of(std::string_view child) const;
};

/// Throws InputError.
[[noreturn]] void fail(std::string_view place, std::string_view message);

std::string normalized_key(std::string_view key);

}  // namespace pbftsim::io
