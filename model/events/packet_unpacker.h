// Undoes the compression of AEDAT 4's packets, each of which is a frame of LZ4 or zstd.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "model/data/expansion.h"

struct LZ4F_dctx_s;
struct ZSTD_DCtx_s;

namespace neuristor {

// 67 million events. A camera's packets have some thousands.
inline constexpr std::size_t kPacketLimitBytes = std::size_t{1} << 30;

enum class Compression : std::uint8_t { kNone, kLz4, kZstd };

class PacketUnpacker {
 public:
  // `expansion` is that of the whole file.
  PacketUnpacker(Compression compression, Expansion expansion);

  // Good until the next call. Throws an Error, which starts with `place`, if the packet is damaged
  // or past a limit.
  [[nodiscard]] const std::string& unpack(std::string_view packed, std::string_view place);

 private:
  struct Step {
    std::size_t taken = 0;
    std::size_t given = 0;
    bool ends_frame = false;
    const char* failure = nullptr;
  };

  // Fills block_, or a part of it.
  [[nodiscard]] Step step(std::string_view packed);

  Compression compression_;
  Expansion expansion_;
  std::shared_ptr<LZ4F_dctx_s> lz4_;
  std::shared_ptr<ZSTD_DCtx_s> zstd_;
  std::string block_ = std::string(1 << 16, '\0');
  std::string plain_;
};

}  // namespace neuristor
