// The exceptions that mloga throws. Bad arguments are std::invalid_argument, and lack of memory is std::bad_alloc.
#pragma once

#include <stdexcept>

namespace mloga {

/// Bad input or failed I/O. The message names the file, the line where there is one, and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The cancellation callback fired before there was any order to return.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled before a first order was ready") {}
};

}  // namespace mloga
