#include "cli/commands.hpp"

namespace pbftsim::cli {

const Command kInit{
    .name = "init",
    .summary = "print a commented experiment file to start from",
    .details = "The file holds the paper's default cluster, and shows the main keys with their meaning.",
    .examples = "pbftsim init > cluster.yaml",
    .write = [](const Options& /*options*/) { return std::string(starter_file()); },
    .reads_file = false,
};

}  // namespace pbftsim::cli
