// Finished data that several owners read.
#pragma once

#include <memory>

#include "runtime/memory/array.hpp"

namespace mloga {

/// A read-only view that keeps its elements alive. Copies share them.
template <class T>
class SharedArray : public std::span<const T> {
 public:
  SharedArray() = default;
  SharedArray(Array<T>&& values)  // NOLINT(google-explicit-constructor): it stands in for an Array
      : SharedArray(std::make_shared<const Array<T>>(std::move(values))) {}
  explicit SharedArray(std::shared_ptr<const Array<T>> values)
      : std::span<const T>(*values), owner_(std::move(values)) {}

 private:
  std::shared_ptr<const Array<T>> owner_;
};

}  // namespace mloga
