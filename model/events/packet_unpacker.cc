#include "model/events/packet_unpacker.h"

#include <lz4frame.h>
#include <zstd.h>

#include <new>
#include <utility>

namespace neuristor {

PacketUnpacker::PacketUnpacker(Compression compression, Expansion expansion)
    : compression_(compression), expansion_(std::move(expansion)) {
  if (compression == Compression::kLz4) {
    LZ4F_dctx* context = nullptr;
    LZ4F_createDecompressionContext(&context, LZ4F_VERSION);
    lz4_.reset(context, LZ4F_freeDecompressionContext);
  }
  if (compression == Compression::kZstd) zstd_.reset(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (compression != Compression::kNone && !lz4_ && !zstd_) throw std::bad_alloc();
}

PacketUnpacker::Step PacketUnpacker::step(std::string_view packed) {
  if (compression_ == Compression::kLz4) {
    std::size_t taken = packed.size();
    std::size_t given = block_.size();
    const std::size_t status =
        LZ4F_decompress(lz4_.get(), block_.data(), &given, packed.data(), &taken, nullptr);
    return {taken, given, status == 0,
            LZ4F_isError(status) != 0 ? LZ4F_getErrorName(status) : nullptr};
  }
  if (compression_ == Compression::kZstd) {
    ZSTD_inBuffer source{packed.data(), packed.size(), 0};
    ZSTD_outBuffer target{block_.data(), block_.size(), 0};
    const std::size_t status = ZSTD_decompressStream(zstd_.get(), &target, &source);
    return {source.pos, target.pos, status == 0,
            ZSTD_isError(status) != 0 ? ZSTD_getErrorName(status) : nullptr};
  }
  const std::size_t count = packed.copy(block_.data(), block_.size());
  return {count, count, true};
}

const std::string& PacketUnpacker::unpack(std::string_view packed, std::string_view place) {
  plain_.clear();
  for (Step last; !last.ends_frame || !packed.empty(); packed.remove_prefix(last.taken)) {
    last = step(packed);
    if (last.failure != nullptr) throw Error("{}: damaged: {}", place, last.failure);
    if (!last.ends_frame && last.taken + last.given == 0) {
      throw Error("{}: truncated or damaged: its compressed data ends early", place);
    }
    if (plain_.size() + last.given > kPacketLimitBytes) {
      throw Error("{}: unpacks to more than the limit of {} bytes; write smaller packets", place,
                  kPacketLimitBytes);
    }
    expansion_.add_unpacked(static_cast<double>(last.given));
    plain_.append(block_, 0, last.given);
  }
  return plain_;
}

}  // namespace neuristor
