// JSON, read by a JSON parser. YAML's would refuse some of it, such as the escapes that Python writes for an emoji.
#pragma once

#include <string>

#include "io/yaml/tree_builder.hpp"

namespace pbftsim::io {

/// Whether all of the text is one JSON object or array.
bool is_json(const std::string& text);

/// Its values have places, but no paths yet. Throws InputError.
Value parse_json(const std::string& text, const std::string& source, const TreeLimits& limits = {});

}  // namespace pbftsim::io
