// From sound to the loudness of bands that are evenly spaced on the mel scale.
#pragma once

#include <Eigen/Core>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "model/data/data_settings.h"
#include "model/data/sequences/sound_file.h"

namespace neuristor {

// Its windows are in ms and its bands in Hz, so sounds of any rate give like frames.
class MelBank {
 public:
  // audio.highest_Hz must have been chosen.
  MelBank(const AudioSettings& settings, double rate_Hz);

  [[nodiscard]] double rate_Hz() const { return rate_Hz_; }
  // The first is centred on the first sample.
  [[nodiscard]] std::size_t frames_in(const Sound& sound) const;
  // [frame][band]: 1 at the loudest, and 0 at range_dB below that.
  [[nodiscard]] std::vector<float> frames(const Sound& sound);

 private:
  AudioSettings settings_;
  double rate_Hz_;
  double hop_samples_;
  Eigen::ArrayXd window_;
  std::size_t padded_size_;
  Eigen::MatrixXd triangles_;  // Bands by the bins up to highest_Hz.
  Eigen::FFT<double> fft_;
};

}  // namespace neuristor
