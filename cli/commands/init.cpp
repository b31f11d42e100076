#include "cli/commands.hpp"
#include "io/yaml/fields.hpp"

namespace pbftsim::cli {
namespace {

std::string starter_file(const Options& options) {
  std::vector<std::string_view> names;
  for (const StarterFile& file : starter_files()) names.push_back(file.name);
  const io::Value name{.kind = io::Value::Kind::scalar, .text = options.file, .path = "the system", .place = "usage"};
  return std::string(starter_files()[options.file.empty() ? 0 : io::read_choice(name, names)].yaml);
}

}  // namespace

const Command kInit{
    .name = "init",
    .summary = "print a commented experiment file to start from",
    .details =
        "With qbft, smartbft or cometbft, the file holds a realistic cluster of that system. Without, it holds the "
        "paper's default cluster.",
    .examples = "pbftsim init qbft > cluster.yaml\npbftsim init > paper.yaml",
    .write = starter_file,
    .operand = Operand::system,
};

}  // namespace pbftsim::cli
