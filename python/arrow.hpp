// Tables through Arrow's C stream interface, which pandas, Polars and PyArrow all offer.
#pragma once

#include <memory>

#include "mloga/columns.hpp"

namespace mloga::python {

/// Holds all batches of a stream, without copying their buffers.
class ArrowTable {
 public:
  struct Schema;
  struct Array;

  /// Takes an ArrowArrayStream to its end. Throws std::invalid_argument if it fails, or is not of a table.
  explicit ArrowTable(void* stream);

  const std::vector<std::string>& headings() const { return headings_; }
  /// They read this table. A column of a type that has no text throws std::invalid_argument if it is read.
  std::vector<Batch> batches() const;

 private:
  std::shared_ptr<Schema> schema_;
  std::vector<std::shared_ptr<Array>> arrays_;
  std::vector<std::string> headings_;
};

}  // namespace mloga::python
