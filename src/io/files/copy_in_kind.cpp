#include "io/files/copy_in_kind.hpp"

#include "io/bytes/compression.hpp"
#include "io/bytes/container.hpp"
#include "io/files/signatures.hpp"
#include "io/files/write_graph.hpp"
#include "io/formats/npy.hpp"
#include "io/text/cells.hpp"

namespace mloga::io {

void copy_in_kind(Outputs& outputs, const std::string& output, const std::string& input, const ReadOptions& options,
                  FunctionRef<void(Source&, OutputFile&)> copy_array,
                  FunctionRef<void(TextReader&, OutputFile&)> copy_text) {
  try {
    std::unique_ptr<Source> source =
        decompressed(open_file(input), [&](const std::string& remark) { tell(options.notify, input, remark); });
    const std::string_view head = source->peek(4096);
    if (is_npy(head)) {
      if (is_one_of(extension_of(output), ".txt .csv .tsv .npz .parquet .mtx")) {
        throw std::invalid_argument(output + ": the input is a .npy array, and so will this be");
      }
      return copy_array(*source, outputs.file(output));
    }
    if (is_container(head) || binary_signature({head, false, {}}) != nullptr)
      throw Fault("this is neither text nor a .npy array");
    refuse_foreign_name(output, "rows in the form that they came in", ".mtx .metis .graph .bv .mlg");
    TextReader text(input, std::move(source));
    copy_text(text, outputs.file(output));
  } catch (const Fault& fault) {
    throw Error(located(input, 0, fault.what()));
  }
}

}  // namespace mloga::io
