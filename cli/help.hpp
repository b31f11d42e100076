// The text of --help.
#pragma once

#include <string>

#include "cli/command.hpp"

namespace pbftsim::cli {

std::string general_help();
std::string help_for(const Command& command);

}  // namespace pbftsim::cli
