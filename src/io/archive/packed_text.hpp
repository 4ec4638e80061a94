// Text in an archive: its length, and then raw LZMA2.
#pragma once

#include "archive/section.hpp"

namespace mloga::archive {

std::string packed_text(std::string_view text);
/// Throws Corrupt.
Array<char> take_packed_text(Fields& fields);

}  // namespace mloga::archive
