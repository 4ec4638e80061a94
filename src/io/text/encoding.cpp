#include "io/text/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

#include "io/bytes/fault.hpp"

namespace mloga::io {
namespace {

using namespace std::string_view_literals;

class Transcoder : public Filter {
 public:
  Transcoder(std::unique_ptr<Source> input, const char* encoding)
      : Filter(std::move(input)), encoding_(encoding), converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) throw Fault("this system cannot convert {}", encoding);
  }
  ~Transcoder() override { iconv_close(converter_); }

 private:
  /// Converts into a buffer of its own, because `out` may be shorter than one character.
  void step(std::span<char>& in, std::span<char>& out) override {
    if (converted_.empty() && !in.empty()) {
      char* from = in.data();
      char* to = buffer_.data();
      std::size_t left = in.size();
      std::size_t room = buffer_.size();
      const bool invalid = iconv(converter_, &from, &left, &to, &room) == SIZE_MAX && errno == EILSEQ;
      if (invalid && left == in.size()) throw Fault("the text is not valid {}", encoding_);
      in = in.last(left);
      converted_ = {buffer_.data(), to};
    }
    const std::size_t count = converted_.copy(out.data(), out.size());
    converted_.remove_prefix(count);
    out = out.subspan(count);
  }

  void finish(std::size_t bytes_left) override {
    if (bytes_left > 0) throw Fault("the {} text ends in the middle of a character", encoding_);
  }

  const char* encoding_;
  iconv_t converter_;
  std::array<char, 16384> buffer_{};
  std::string_view converted_;
};

const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  return head.starts_with("\xfe\xff") ? "UTF-16BE" : nullptr;
}

}  // namespace

std::unique_ptr<Source> as_utf8(std::unique_ptr<Source> source) {
  if (const char* encoding = wide_encoding(source->peek(4))) {
    source = std::make_unique<Transcoder>(std::move(source), encoding);
  }
  for (std::array<char, 3> mark{}; source->peek(mark.size()) == "\xef\xbb\xbf";) source->read(mark);
  return source;
}

}  // namespace mloga::io
