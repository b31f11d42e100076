#include "sim/platform.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <filesystem>
#include <vector>

#include "model/text.hpp"
#include "sim/workers.hpp"

namespace pbftsim::sim {
namespace {

const ShippedPlatform* find_shipped(std::string_view name) {
  for (const ShippedPlatform& platform : shipped_platforms()) {
    if (platform.name == name) return &platform;
  }
  return nullptr;
}

}  // namespace

void check_platform_exists(const std::string& platform) {
  if (find_shipped(platform) != nullptr) return;
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(platform, unreadable) || access(platform.c_str(), R_OK) != 0) {
    std::vector<std::string> choices;
    for (const ShippedPlatform& shipped : shipped_platforms()) choices.emplace_back(shipped.name);
    choices.emplace_back("the path of a SimGrid XML file");
    throw PlatformError(text("cannot read the platform '", platform, "'; give ", listed(choices, "or")));
  }
  // SimGrid would run these as code, and an experiment file must not be able to do that.
  if (platform.ends_with(".so") || platform.ends_with(".dylib")) {
    throw PlatformError(text("the platform '", platform, "' is a library; give a SimGrid XML file"));
  }
}

std::string platform_path(const std::string& platform) {
  const ShippedPlatform* shipped = find_shipped(platform);
  if (shipped == nullptr) return std::filesystem::absolute(platform);
  const int file = memfd_create("platform", 0);
  write_all(file, std::as_bytes(std::span(shipped->xml)));
  return text("/proc/self/fd/", file);
}

}  // namespace pbftsim::sim
