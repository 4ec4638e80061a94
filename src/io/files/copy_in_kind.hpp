// Making a changed copy of a file that may be a .npy array or text, and is the same in the copy.
#pragma once

#include "io/text/text_reader.hpp"

namespace mloga::io {

/// Calls one of the two, and gives its Faults the name of the input. Throws std::invalid_argument if the name of the
/// output promises another kind of file.
void copy_in_kind(Outputs& outputs, const std::string& output, const std::string& input, const ReadOptions& options,
                  FunctionRef<void(Source&, OutputFile&)> copy_array,
                  FunctionRef<void(TextReader&, OutputFile&)> copy_text);

}  // namespace mloga::io
