// Where the noise of reads comes from.
#pragma once

#include <cstdint>
#include <span>

#include "model/base/checksum.h"
#include "model/base/random.h"

namespace neuristor {

struct NoiseSource {
  std::uint64_t seed = 0;
  std::uint64_t chip = 0;

  // One layer's noise for all its reads of one sample. The sample is named by its inputs, so its
  // result cannot depend on which samples ran before it, or where.
  [[nodiscard]] Random stream(int layer, std::span<const float> sample_inputs) const {
    return {seed,
            StreamId::kReadNoise,
            {chip, static_cast<std::uint64_t>(layer), checksum(std::as_bytes(sample_inputs))}};
  }
};

}  // namespace neuristor
