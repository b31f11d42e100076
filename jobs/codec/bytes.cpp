#include "jobs/codec/bytes.hpp"

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/memory.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "jobs/codec/fields.hpp"

namespace pbftsim {

template <class Value>
std::string to_bytes(const Value& value) {
  std::ostringstream out;
  cereal::PortableBinaryOutputArchive{out}(value);
  return std::move(out).str();
}

template <class Value>
Value from_bytes(const std::string& bytes) {
  std::istringstream in(bytes);
  Value value{};
  cereal::PortableBinaryInputArchive{in}(value);
  return value;
}

template std::string to_bytes(const Task&);
template std::string to_bytes(const Reply&);
template std::string to_bytes(const Recipe&);
template std::string to_bytes(const Platform&);
template std::string to_bytes(const Scenario&);
template std::string to_bytes(const Evaluation&);
template std::string to_bytes(const sim::Replication&);
template std::string to_bytes(const sim::Observations&);
template Task from_bytes(const std::string&);
template Reply from_bytes(const std::string&);
template Evaluation from_bytes(const std::string&);
template sim::Observations from_bytes(const std::string&);

}  // namespace pbftsim
