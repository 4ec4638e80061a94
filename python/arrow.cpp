#include "arrow.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstring>
#include <utility>

namespace mloga::python {

// The three structures of the interface.

struct ArrowTable::Schema {
  const char* format;
  const char* name;
  const char* metadata;
  std::int64_t flags;
  std::int64_t child_count;
  Schema** children;
  Schema* dictionary;
  void (*release)(Schema*);
  void* private_data;
};

struct ArrowTable::Array {
  std::int64_t length;
  std::int64_t null_count;
  std::int64_t offset;
  std::int64_t buffer_count;
  std::int64_t child_count;
  const void** buffers;
  Array** children;
  Array* dictionary;
  void (*release)(Array*);
  void* private_data;
};

namespace {

using Schema = ArrowTable::Schema;
using Array = ArrowTable::Array;

struct Stream {
  int (*get_schema)(Stream*, Schema*);
  int (*get_next)(Stream*, Array*);
  const char* (*get_last_error)(Stream*);
  void (*release)(Stream*);
  void* private_data;
};

template <class T>
std::shared_ptr<T> released_with_last_copy() {
  return {new T{}, [](T* owned) {
            if (owned->release != nullptr) owned->release(owned);
            delete owned;
          }};
}

bool bit_at(const void* bits, std::size_t i) {
  return (static_cast<const std::uint8_t*>(bits)[i / 8] >> i % 8 & 1) != 0;
}

template <class T>
const T* values_of(const Array& array) {
  return static_cast<const T*>(array.buffers[1]) + array.offset;
}

template <class T>
BatchColumn integers(const Array& array) {
  return {[values = values_of<T>(array)](std::size_t row, std::string& text) { text += std::to_string(values[row]); },
          [values = values_of<T>(array)](std::size_t row) {
            return std::cmp_less(values[row], 0) ? BatchColumn::no_number : static_cast<std::uint64_t>(values[row]);
          }};
}

/// A whole value keeps its point, as pandas writes it.
template <class T>
BatchColumn reals(const Array& array) {
  return {[values = values_of<T>(array)](std::size_t row, std::string& text) {
    const std::string digits = fmt::format("{}", values[row]);
    text += digits;
    if (digits.find_first_not_of("-0123456789") == std::string::npos) text += ".0";
  }};
}

template <class Offset>
BatchColumn strings(const Array& array) {
  return {[offsets = values_of<Offset>(array), bytes = static_cast<const char*>(array.buffers[2])](
              std::size_t row, std::string& text) { text.append(bytes + offsets[row], bytes + offsets[row + 1]); }};
}

BatchColumn string_views(const Array& array) {
  struct View {
    std::uint32_t size;
    std::array<char, 12> start;  ///< all of a short string; or four bytes, and where it lies
  };
  return {[&array](std::size_t row, std::string& text) {
    const View& view = values_of<View>(array)[row];
    if (view.size <= view.start.size()) return void(text.append(view.start.data(), view.size));
    std::array<std::uint32_t, 2> place{};
    std::memcpy(place.data(), &view.start[4], sizeof place);
    text.append(static_cast<const char*>(array.buffers[2 + place[0]]) + place[1], view.size);
  }};
}

/// As in ISO 8601. A day has this many ticks, and a second these decimal places.
template <class T>
BatchColumn times(const Array& array, std::int64_t ticks_per_day, int places, bool is_utc) {
  return {[=, values = values_of<T>(array)](std::size_t row, std::string& text) {
    const std::int64_t ticks = (values[row] % ticks_per_day + ticks_per_day) % ticks_per_day;
    const std::chrono::year_month_day date{
        std::chrono::sys_days(std::chrono::days((values[row] - ticks) / ticks_per_day))};
    text += fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
    if (ticks_per_day == 1) return;
    const std::int64_t second = ticks_per_day / 86'400;
    text += fmt::format(" {:02}:{:02}:{:02}", ticks / second / 3600, ticks / second / 60 % 60, ticks / second % 60);
    if (places > 0) text += fmt::format(".{:0{}}", ticks % second, places);
    if (is_utc) text += 'Z';
  }};
}

BatchColumn plain_cells(const Schema& schema, const Array& array) {
  const std::string_view format = schema.format;
  constexpr std::string_view codes = "cCsSiIlLfguU";
  constexpr std::array makers{integers<std::int8_t>,   integers<std::uint8_t>,  integers<std::int16_t>,
                              integers<std::uint16_t>, integers<std::int32_t>,  integers<std::uint32_t>,
                              integers<std::int64_t>,  integers<std::uint64_t>, reals<float>,
                              reals<double>,           strings<std::int32_t>,   strings<std::int64_t>};
  if (format.size() == 1 && codes.find(format) != std::string_view::npos) return makers[codes.find(format)](array);
  if (format == "vu") return string_views(array);
  if (format == "n") return {[](std::size_t, std::string&) {}};
  if (format == "b") {
    return {[&array](std::size_t row, std::string& text) {
      text += bit_at(array.buffers[1], array.offset + row) ? "true" : "false";
    }};
  }
  if (format == "tdD") return times<std::int32_t>(array, 1, 0, false);
  if (format.starts_with("ts")) {
    const std::size_t unit = std::string_view("smun").find(format[2]);
    constexpr std::array<std::int64_t, 4> per_second{1, 1'000, 1'000'000, 1'000'000'000};
    return times<std::int64_t>(array, 86'400 * per_second.at(unit), 3 * static_cast<int>(unit), format.size() > 4);
  }
  return {[&schema](std::size_t, std::string&) {
    throw std::invalid_argument(
        fmt::format("the column '{}' has a type that mloga does not store (Arrow's '{}'); cast it to "
                    "text or numbers, or pass arcs_only=True",
                    schema.name, schema.format));
  }};
}

/// A null is an empty cell.
BatchColumn cells_of(const Schema& schema, const Array& array) {
  BatchColumn cells = plain_cells(schema, array);
  if (schema.dictionary != nullptr) {
    cells = {[index = cells.number, entries = cells_of(*schema.dictionary, *array.dictionary)](
                 std::size_t row, std::string& text) { entries.write(index(row), text); }};
  }
  if (array.null_count == 0 || array.buffer_count == 0 || array.buffers[0] == nullptr) return cells;
  return {[&array, write = cells.write](std::size_t row, std::string& text) {
    if (bit_at(array.buffers[0], array.offset + row)) write(row, text);
  }};
}

}  // namespace

ArrowTable::ArrowTable(void* given) : schema_(released_with_last_copy<Schema>()) {
  auto* const stream = static_cast<Stream*>(given);
  const auto check = [&](int code) {
    if (code == 0) return;
    const char* const cause = stream->get_last_error(stream);
    throw std::invalid_argument(
        fmt::format("the table cannot be read: {}", cause != nullptr ? cause : "no cause is given"));
  };
  check(stream->get_schema(stream, schema_.get()));
  if (std::string_view(schema_->format) != "+s") throw std::invalid_argument("this is one column, and not a table");
  for (const Schema* column : std::span(schema_->children, schema_->child_count)) {
    headings_.emplace_back(column->name != nullptr ? column->name : "");
  }
  do {
    check(stream->get_next(stream, arrays_.emplace_back(released_with_last_copy<Array>()).get()));
  } while (arrays_.back()->release != nullptr);
  arrays_.pop_back();
}

std::vector<Batch> ArrowTable::batches() const {
  std::vector<Batch> batches;
  for (const std::shared_ptr<Array>& array : arrays_) {
    Batch& batch = batches.emplace_back(
        Batch{static_cast<std::size_t>(array->offset), static_cast<std::size_t>(array->length), {}});
    for (std::size_t i = 0; i < headings_.size(); ++i)
      batch.columns.push_back(cells_of(*schema_->children[i], *array->children[i]));
  }
  return batches;
}

}  // namespace mloga::python
