// Finished work, in an SQLite file. docs/long-runs.md gives the format.
#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "model/errors.hpp"

struct sqlite3;

namespace pbftsim {

struct StoreError : InputError {
  using InputError::InputError;
};

/// 128 bits that stand for these bytes.
std::string digest(std::string_view bytes);

/// Several processes may use one file at once. An entry never changes, since its key decides it.
class Store {
 public:
  static constexpr int kFormat = 1;

  /// Makes the file if there is none. Throws StoreError, and changes nothing, if it is damaged, newer, or no store.
  explicit Store(std::filesystem::path file);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  /// Saves what it can.
  ~Store();

  struct Entry {
    std::string value;
    bool earlier;  ///< Whether it was there when the store was opened.
  };

  /// These throw RunError if the disk fails, and StoreError if the file turns out to be damaged.
  std::optional<Entry> find(const std::string& key);
  void add(std::string key, std::string value);
  void save();
  /// Entries wait for a moment, so that thousands of quick ones share a write. Call this often.
  void save_if_due();

 private:
  class Statement;

  void check_format();
  void check(int status) const;
  [[noreturn]] void refuse(std::string_view problem) const;

  std::filesystem::path file_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
  int last_earlier_row_ = 0;
  std::map<std::string, std::string> unsaved_;
  std::chrono::steady_clock::time_point last_saved_ = std::chrono::steady_clock::now();
};

}  // namespace pbftsim
