// The one place where a user's bytes become text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pbftsim::io {

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. Anything else is read
/// as Windows-1252: numbers and keys are ASCII, so a wrong guess can only garble a name or a comment.
/// Throws InputError, naming `source`, for what is not text.
std::string decode(std::string_view bytes, std::string_view source);

/// Reads and decodes a file, or standard input for "-". Throws InputError if it cannot, or past `most_bytes`.
std::string read_text(const std::string& path, std::size_t most_bytes);

/// ASCII letters in lower case, whatever the locale.
std::string lower_case(std::string_view text);

/// Without the white space at its ends.
std::string_view trimmed(std::string_view text);

/// A user's text, made safe for one line of a terminal: control characters become spaces.
std::string one_line(std::string_view text);

/// The same, and cut short with "..." past so many bytes.
std::string shortened(std::string_view text, std::size_t longest = 60);

/// With ASCII for the full-width digits, letters and brackets of East Asian keyboards.
std::string narrowed(std::string text);

/// Trimmed and in lower case, with ASCII for what word processors and keyboards put into numbers and dates.
std::string plain(std::string_view text);

/// Valid UTF-8 that XML may hold. A stray byte counts as the Latin-1 character of that number.
std::string well_formed(std::string_view text);

}  // namespace pbftsim::io
