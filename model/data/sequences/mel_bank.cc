#include "model/data/sequences/mel_bank.h"

#include <bit>
#include <cmath>
#include <numbers>

namespace neuristor {
namespace {

// Each band rises from one of these to the next, and falls to the third.
Eigen::ArrayXd band_edges_Hz(const AudioSettings& settings) {
  constexpr double kCorner_Hz = 700;
  const double top = std::log1p(settings.highest_Hz / kCorner_Hz);
  return kCorner_Hz * Eigen::ArrayXd::LinSpaced(settings.bands + 2, 0, top).expm1();
}

}  // namespace

MelBank::MelBank(const AudioSettings& settings, double rate_Hz)
    : settings_(settings), rate_Hz_(rate_Hz), hop_samples_(settings.hop_ms * rate_Hz / 1e3) {
  const auto size = std::max(2L, std::lround(settings.window_ms * rate_Hz / 1e3));
  const auto length = static_cast<double>(size);
  window_ = (Eigen::ArrayXd::LinSpaced(size, 0, length - 1) * (std::numbers::pi / length))
                .sin()
                .square();  // Hann's.

  // Padded until even the narrowest band has bins on both of its slopes.
  constexpr double kMostPadded = 1 << 16;
  const Eigen::ArrayXd edges_Hz = band_edges_Hz(settings);
  padded_size_ = std::bit_ceil(static_cast<std::size_t>(
      std::max({4.0, length, std::min(rate_Hz / edges_Hz[1], kMostPadded)})));
  const double bin_Hz = rate_Hz / static_cast<double>(padded_size_);
  const auto bins =
      static_cast<Eigen::Index>(std::min(settings.highest_Hz, rate_Hz / 2) / bin_Hz) + 1;
  const Eigen::ArrayXd at_Hz =
      Eigen::ArrayXd::LinSpaced(bins, 0, static_cast<double>(bins - 1)) * bin_Hz;
  triangles_.resize(settings.bands, bins);
  for (int band = 0; band < settings.bands; ++band) {
    const Eigen::ArrayXd rising = (at_Hz - edges_Hz[band]) / (edges_Hz[band + 1] - edges_Hz[band]);
    const Eigen::ArrayXd falling =
        (edges_Hz[band + 2] - at_Hz) / (edges_Hz[band + 2] - edges_Hz[band + 1]);
    triangles_.row(band) = rising.min(falling).max(0);
  }
  fft_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
}

std::size_t MelBank::frames_in(const Sound& sound) const {
  return static_cast<std::size_t>(static_cast<double>(sound.samples.size()) / hop_samples_) + 1;
}

std::vector<float> MelBank::frames(const Sound& sound) {
  Eigen::ArrayXXd power(settings_.bands, frames_in(sound));
  std::vector<double> part(padded_size_);
  std::vector<std::complex<double>> spectrum;
  for (Eigen::Index frame = 0; frame < power.cols(); ++frame) {
    const std::int64_t first =
        std::llround(static_cast<double>(frame) * hop_samples_) - (window_.size() / 2);
    for (Eigen::Index at = 0; at < window_.size(); ++at) {
      const bool is_inside = first + at >= 0 && first + at < std::ssize(sound.samples);
      part[at] = is_inside ? window_[at] * sound.samples[first + at] : 0;
    }
    fft_.fwd(spectrum, part);
    power.col(frame) =
        triangles_ * Eigen::VectorXcd::Map(spectrum.data(), triangles_.cols()).cwiseAbs2();
  }

  // On a grid, so that the last bits of a logarithm seldom change a sample's fingerprint.
  constexpr double kLevels = 1024;
  std::vector<float> values(power.size());
  if (const double peak = power.maxCoeff(); peak > 0) {
    const Eigen::ArrayXXd loudness =
        (1 + ((power / peak).log10() * (10 / settings_.range_dB))).max(0);
    Eigen::ArrayXXf::Map(values.data(), power.rows(), power.cols()) =
        ((loudness * kLevels).round() / kLevels).cast<float>();
  }
  return values;
}

}  // namespace neuristor
