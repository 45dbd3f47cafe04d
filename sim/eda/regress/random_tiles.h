// Tiles whose codes are random, so that the core meets values that no real network gives.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "model/golden/tiles.h"
#include "sim/eda/regress/random_words.h"

namespace neuristor {

class RandomTiles : public Tiles {
 public:
  // Takes effect at the core's next reset.
  void become(std::vector<LayerColumns> layers, int adc_bits, const Random& random) {
    layers_ = std::move(layers);
    codes_.assign(layers_.size(), {});
    adc_bits_ = adc_bits;
    random_ = RandomWords(random);
    redraw_one_in_ = random_.one_in(2) ? 1 : kLongRun;
  }

  [[nodiscard]] std::vector<LayerColumns> layers() const override { return layers_; }

  void read(Word layer) override {
    std::vector<Word>& codes = codes_[layer];
    const bool is_first = codes.empty();
    codes.resize(std::size_t{1} * layers_[layer].outputs * layers_[layer].blocks);
    for (Word& code : codes) {
      if (is_first || random_.one_in(redraw_one_in_)) code = random_.signed_word(adc_bits_);
    }
  }

  [[nodiscard]] Word code(Word layer, int output, int block) const override {
    return codes_[layer][(block * layers_[layer].outputs) + output];
  }

  // Mostly near the target, where the tolerance decides.
  [[nodiscard]] Word sense(const CorePorts& core) override {
    const Word distance = random_.mostly_small(random_.one_in(4) ? kHighestReading : 63);
    return std::clamp<Word>(core.cell_target + (random_.one_in(2) ? distance : -distance), 0,
                            kHighestReading);
  }

 private:
  static constexpr Word kHighestReading = power_of_2(spec::kSenseBits) - 1;
  static constexpr int kLongRun = 30;  // Codes that last drive states to their limits.

  std::vector<LayerColumns> layers_;
  std::vector<std::vector<Word>> codes_;
  int adc_bits_ = 0;
  int redraw_one_in_ = 1;
  RandomWords random_{Random(0, StreamId::kRegression)};
};

}  // namespace neuristor
