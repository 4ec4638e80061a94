#include "io/bytes/compression.hpp"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/bytes/fault.hpp"
#include "runtime/memory/array.hpp"

namespace mloga::io {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, Compression>, 4> suffixes{
    {{".gz", Compression::gzip}, {".bz2", Compression::bzip2}, {".xz", Compression::xz}, {".zst", Compression::zstd}}};

constexpr std::string_view gzip_magic = "\x1f\x8b";

void require_memory(bool allocated) {
  if (!allocated) throw std::bad_alloc();
}

/// Decodes one stream after another. Zero bytes between them are padding.
class Decompressor : public Filter {
 public:
  Decompressor(std::unique_ptr<Source> input, const char* name) : Filter(std::move(input)), name_(name) {}

 protected:
  enum class Status { going, ended, corrupt };

  /// For the three libraries whose streams have zlib's fields.
  template <class Stream, class Run>
  static auto pump(Stream& stream, std::span<char>& in, std::span<char>& out, const Run& run) {
    const auto room = static_cast<unsigned>(std::min<std::size_t>(out.size(), 1U << 30));
    stream.next_in = reinterpret_cast<decltype(stream.next_out)>(in.data());
    stream.avail_in = static_cast<unsigned>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = room;
    const auto code = run(&stream);
    in = in.last(std::min<std::size_t>(stream.avail_in, in.size()));  // ISA-L steps back too far from a fault
    out = out.subspan(room - stream.avail_out);
    return code;
  }

 private:
  virtual void restart() = 0;
  virtual Status decode(std::span<char>& in, std::span<char>& out) = 0;

  /// Whether a stream, and not some bytes to be ignored, starts here.
  virtual bool is_stream(std::span<const char> /*in*/) { return true; }

  void step(std::span<char>& in, std::span<char>& out) override {
    if (between_streams_) {
      while (!in.empty() && in.front() == 0) in = in.subspan(1);
      if (!in.empty() && !is_stream(in)) in = {};
      if (in.empty()) return;
      restart();
    }
    const Status status = decode(in, out);
    if (status == Status::corrupt) throw Fault("the {} stream is corrupt", name_);
    between_streams_ = status == Status::ended;
  }

  void finish(std::size_t /*bytes_left*/) override {
    if (!between_streams_) throw Fault("the {} stream is truncated", name_);
  }

  const char* name_;
  bool between_streams_ = true;
};

/// Like gzip itself, it ignores stray bytes after the last member, unless they could be a member that is damaged.
class GzipMembers : public Decompressor {
 public:
  GzipMembers(std::unique_ptr<Source> input, Notify notify)
      : Decompressor(std::move(input), "gzip"), notify_(std::move(notify)) {}

 private:
  bool is_stream(std::span<const char> in) override {
    constexpr std::size_t smallest_body = 10;  // of a member; a header of zeros has passed for padding
    const std::string_view bytes(in.data(), in.size());
    if (stray_bytes_ == 0 && gzip_magic.starts_with(bytes.substr(0, gzip_magic.size()))) return true;
    if (stray_bytes_ == 0 && notify_) notify_("warning: trailing bytes after the gzip stream were ignored");
    stray_bytes_ += bytes.size();
    if (stray_bytes_ >= smallest_body && is_binary(bytes)) {
      throw Fault("the gzip stream is corrupt: a later member has a damaged header");
    }
    return false;
  }

  Notify notify_;
  std::size_t stray_bytes_ = 0;
};

#ifdef __aarch64__

/// Before version 2.32, ISA-L inflates some streams wrongly on ARM64.
class Gzip : public GzipMembers {
 public:
  using GzipMembers::GzipMembers;
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  void restart() override {
    inflateEnd(&stream_);
    require_memory(inflateInit2(&stream_, MAX_WBITS + 16) == Z_OK);
  }
  Status decode(std::span<char>& in, std::span<char>& out) override {
    const int code = pump(stream_, in, out, [](z_stream* stream) { return inflate(stream, Z_NO_FLUSH); });
    require_memory(code != Z_MEM_ERROR);
    if (code == Z_STREAM_END) return Status::ended;
    return code == Z_OK || code == Z_BUF_ERROR ? Status::going : Status::corrupt;
  }

  z_stream stream_{};
};

#else

/// ISA-L inflates several times faster than zlib.
class Gzip : public GzipMembers {
 public:
  using GzipMembers::GzipMembers;

 private:
  void restart() override {
    isal_inflate_init(&stream_);
    isal_gzip_header_init(&header_);
    in_header_ = true;
  }

  /// The header is read apart, because isal_inflate() forgets its flags if it comes in pieces.
  Status decode(std::span<char>& in, std::span<char>& out) override {
    const int code = pump(stream_, in, out, [&](inflate_state* stream) {
      return in_header_ ? isal_read_gzip_header(stream, &header_) : isal_inflate(stream);
    });
    if (code < 0) return Status::corrupt;
    if (in_header_ && code == ISAL_DECOMP_OK) {
      in_header_ = false;
      stream_.crc_flag = ISAL_GZIP_NO_HDR_VER;
      return decode(in, out);
    }
    return stream_.block_state == ISAL_BLOCK_FINISH ? Status::ended : Status::going;
  }

  inflate_state stream_{};
  isal_gzip_header header_{};
  bool in_header_ = true;
};

#endif

class Bzip2 : public Decompressor {
 public:
  explicit Bzip2(std::unique_ptr<Source> input) : Decompressor(std::move(input), "bzip2") {}
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  void restart() override {
    BZ2_bzDecompressEnd(&stream_);
    require_memory(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK);
  }
  Status decode(std::span<char>& in, std::span<char>& out) override {
    const int code = pump(stream_, in, out, BZ2_bzDecompress);
    require_memory(code != BZ_MEM_ERROR);
    if (code == BZ_STREAM_END) return Status::ended;
    return code == BZ_OK ? Status::going : Status::corrupt;
  }

  bz_stream stream_{};
};

class Xz : public Decompressor {
 public:
  explicit Xz(std::unique_ptr<Source> input) : Decompressor(std::move(input), "xz") {}
  ~Xz() override { lzma_end(&stream_); }

 private:
  void restart() override { require_memory(lzma_stream_decoder(&stream_, UINT64_MAX, 0) == LZMA_OK); }
  Status decode(std::span<char>& in, std::span<char>& out) override {
    const lzma_ret code = pump(stream_, in, out, [](lzma_stream* stream) { return lzma_code(stream, LZMA_RUN); });
    require_memory(code != LZMA_MEM_ERROR);
    if (code == LZMA_STREAM_END) return Status::ended;
    return code == LZMA_OK || code == LZMA_BUF_ERROR ? Status::going : Status::corrupt;
  }

  lzma_stream stream_{};
};

class Zstd : public Decompressor {
 public:
  explicit Zstd(std::unique_ptr<Source> input) : Decompressor(std::move(input), "zstd") {
    require_memory(stream_ != nullptr);
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax, 31);  // for files made with --long
  }
  ~Zstd() override { ZSTD_freeDCtx(stream_); }

 private:
  void restart() override { ZSTD_DCtx_reset(stream_, ZSTD_reset_session_only); }
  Status decode(std::span<char>& in, std::span<char>& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t code = ZSTD_decompressStream(stream_, &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    require_memory(ZSTD_getErrorCode(code) != ZSTD_error_memory_allocation);
    if (code == 0) return Status::ended;
    return ZSTD_isError(code) != 0 ? Status::corrupt : Status::going;
  }

  ZSTD_DCtx* stream_ = ZSTD_createDCtx();
};

std::uint8_t* unsigned_bytes(std::span<char> bytes) { return reinterpret_cast<std::uint8_t*>(bytes.data()); }

/// These return how much of `to` they filled. It has room enough, so only lack of memory can make them fail.
std::size_t pack_gzip(std::span<char> from, std::span<char> to) {
  z_stream stream{};
  require_memory(deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) ==
                 Z_OK);
  stream.next_in = unsigned_bytes(from);
  stream.avail_in = static_cast<unsigned>(from.size());
  stream.next_out = unsigned_bytes(to);
  stream.avail_out = static_cast<unsigned>(to.size());
  const int code = deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  require_memory(code == Z_STREAM_END);
  return stream.total_out;
}

std::size_t pack_bzip2(std::span<char> from, std::span<char> to) {
  admit_to_heap(8 << 20);  // its tables
  auto size = static_cast<unsigned>(to.size());
  require_memory(BZ2_bzBuffToBuffCompress(to.data(), &size, from.data(), static_cast<unsigned>(from.size()), 9, 0, 0) ==
                 BZ_OK);
  return size;
}

std::size_t pack_xz(std::span<char> from, std::span<char> to) {
  // The encoder's tables are large, so they are arrays, which count against the ceiling.
  using Tables = std::vector<Array<char>>;
  Tables tables;
  const auto allocate = [](void* owner, std::size_t count, std::size_t bytes) noexcept -> void* {
    try {
      return static_cast<Tables*>(owner)->emplace_back(count * bytes).data();
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
  };
  const lzma_allocator allocator{allocate, [](void*, void*) {}, &tables};
  std::size_t size = 0;
  require_memory(lzma_easy_buffer_encode(2, LZMA_CHECK_CRC64, &allocator, unsigned_bytes(from), from.size(),
                                         unsigned_bytes(to), &size, to.size()) == LZMA_OK);
  return size;
}

std::size_t pack_zstd(std::span<char> from, std::span<char> to) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> stream(ZSTD_createCCtx(), ZSTD_freeCCtx);
  require_memory(stream != nullptr);
  ZSTD_CCtx_setParameter(stream.get(), ZSTD_c_checksumFlag, 1);
  const std::size_t size = ZSTD_compress2(stream.get(), to.data(), to.size(), from.data(), from.size());
  require_memory(ZSTD_isError(size) == 0);
  return size;
}

}  // namespace

Compression compression_by_name(std::string_view path) {
  for (const auto& [suffix, compression] : suffixes) {
    if (path.ends_with(suffix)) return compression;
  }
  return Compression::none;
}

std::string_view without_compression_suffix(std::string_view path) {
  return compression_by_name(path) == Compression::none ? path : path.substr(0, path.rfind('.'));
}

std::unique_ptr<Source> decompressed(std::unique_ptr<Source> source, const Notify& notify) {
  // Twice, because a web server may compress a file that is compressed already.
  for (int layer = 0; layer < 2; ++layer) {
    const std::string_view magic = source->peek(10);
    const bool bzip2_block = magic.size() == 10 && (magic.ends_with("1AY&SY") || magic[4] == '\x17');
    const bool skippable_frame = magic.size() >= 8 && (magic[0] & 0xf0) == 0x50 && magic.substr(1, 3) == "\x2a\x4d\x18";
    if (magic.starts_with(gzip_magic)) {
      source = std::make_unique<Gzip>(std::move(source), notify);
    } else if (magic.starts_with("BZh") && bzip2_block) {
      source = std::make_unique<Bzip2>(std::move(source));
    } else if (magic.starts_with("\xfd\x37zXZ\0"sv)) {
      source = std::make_unique<Xz>(std::move(source));
    } else if (magic.starts_with("\x28\xb5\x2f\xfd") || skippable_frame) {
      source = std::make_unique<Zstd>(std::move(source));
    }
  }
  return source;
}

std::string compressed(std::string bytes, Compression compression) {
  if (compression == Compression::none) return bytes;
  std::string packed(bytes.size() + bytes.size() / 64 + 1024, '\0');
  if (compression == Compression::gzip) packed.resize(pack_gzip(bytes, packed));
  if (compression == Compression::bzip2) packed.resize(pack_bzip2(bytes, packed));
  if (compression == Compression::xz) packed.resize(pack_xz(bytes, packed));
  if (compression == Compression::zstd) packed.resize(pack_zstd(bytes, packed));
  return packed;
}

}  // namespace mloga::io
