// What the parts of the binding share: passing arrays and text between Python and the library.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "mloga/mloga.hpp"

namespace mloga::python {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Input<T>& values) {
  return {values.data(), values.size()};
}

template <class T>
nb::ndarray<nb::numpy, const T, nb::ndim<1>> view_of(std::span<const T> values) {
  static constexpr T nothing{};
  return {values.empty() ? &nothing : values.data(), {values.size()}};
}

/// An array that owns these values.
template <class T>
nb::ndarray<nb::numpy, T, nb::ndim<1>> array_of(std::vector<T> values) {
  values.reserve(1);
  auto* const owned = new std::vector<T>(std::move(values));
  const nb::capsule owner(owned, [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
  return {owned->data(), {owned->size()}, owner};
}

/// Ids, paths and messages are bytes, which need not be UTF-8.
inline nb::object text_of(std::string_view bytes) {
  return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "surrogateescape"));
}

inline std::string bytes_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

template <class Strings>
nb::list texts_of(const Strings& strings) {
  nb::list texts;
  for (Node i = 0; i < strings.size(); ++i) texts.append(text_of(strings[i]));
  return texts;
}

/// NodeNames, NamedGraph and CompressedGraph.
void define_graphs(nb::module_& module);

}  // namespace mloga::python
