// --set PATH=VALUE.
#pragma once

#include "io/yaml/document.hpp"

namespace pbftsim::io {

/// Edits the document as if the file had said so. VALUE is YAML too.
void assign(Value& root, std::string_view setting);

}  // namespace pbftsim::io
