#include "model/crossbar/readout.h"

#include <algorithm>
#include <memory>
#include <numbers>
#include <span>
#include <vector>

#include "model/base/parallel.h"
#include "model/crossbar/noisy_read.h"
#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {
namespace {

// A row with a larger step acts as one with larger conductances.
std::shared_ptr<const TiledMatrix> with_row_gains(TiledMatrix tiles, const Eigen::ArrayXf& gains) {
  tiles.transfer_uS.array().rowwise() *= gains.transpose();
  tiles.read_variance_uS2.array().rowwise() *= gains.square().transpose();
  return std::make_shared<const TiledMatrix>(std::move(tiles));
}

// Noise reaches the rows whose code is 0 too.
SparseVector with_dac_noise(std::span<const SparseEntry> codes, int rows, float noise_lsb,
                            ReadGaussians& gaussians) {
  std::vector<float> driven(rows);
  for (const auto [row, code] : codes) driven[row] = code;
  gaussians.add_to(driven, std::vector<float>(rows, noise_lsb));
  SparseVector noisy;
  gather_above(driven, 0, noisy);
  return noisy;
}

}  // namespace

Readout::Readout(const TiledMatrix& tiles, const Eigen::ArrayXd& dac_step_mV, double dac_noise_lsb,
                 Converter adc_uA)
    : tiles_(with_row_gains(tiles, (dac_step_mV / dac_step_mV[0]).cast<float>())),
      dac_step_mV_(dac_step_mV),
      dac_noise_lsb_(static_cast<float>(dac_noise_lsb)),
      steps_per_uS_code_(dac_step_mV[0] * 1e-3 / adc_uA.step()),
      adc_variance_(static_cast<float>(std::pow(adc_uA.noise_lsb / steps_per_uS_code_, 2))) {}

int Readout::blocks() const { return parts_of(inputs(), block_rows()); }

void Readout::add_adc_errors(const ConverterSettings& settings, Random luck) {
  constexpr double kPeakOfCubic = 2 / (3 * std::numbers::sqrt3);
  adc_errors_ = {
      Eigen::ArrayXXf(outputs(), blocks()), Eigen::ArrayXXf(outputs(), blocks()),
      static_cast<float>(settings.adc_inl_lsb / kPeakOfCubic / steps_per_uS_code_),
      static_cast<float>(1 / Converter{settings.adc_bits, 1}.step() / steps_per_uS_code_)};
  for (Eigen::Index adc = 0; adc < adc_errors_.gains.size(); ++adc) {
    adc_errors_.offsets(adc) =
        static_cast<float>(settings.adc_offset_lsb * luck.normal() / steps_per_uS_code_);
    adc_errors_.gains(adc) = static_cast<float>(1 + (settings.adc_gain_error * luck.normal()));
  }
}

// A differential ADC is symmetric, so its nonlinearity is an odd function that is 0 at both ends.
void Readout::distort(int block, std::span<float> currents) const {
  const auto& [offsets, gains, bow, full_scale] = adc_errors_;
  for (int output = 0; float& current : currents) {
    const float part = std::clamp(current / full_scale, -1.0F, 1.0F);
    current = (gains(output, block) * current) + offsets(output, block) +
              (bow * part * (1 - (part * part)));
    ++output;
  }
}

void Readout::read(std::span<const SparseEntry> dac_codes, Random& noise,
                   std::span<double> adc_steps) const {
  ReadGaussians gaussians(noise, dac_codes);
  SparseVector driven;
  if (dac_noise_lsb_ > 0) {
    dac_codes = driven = with_dac_noise(dac_codes, inputs(), dac_noise_lsb_, gaussians);
  }
  if (tiles_->bend_mV > 0) {
    if (dac_noise_lsb_ == 0) driven.assign(dac_codes.begin(), dac_codes.end());
    for (SparseEntry& code : driven)
      code.value = bent(code.value, tiles_->bend(dac_step_mV_[code.index]));
    dac_codes = driven;
  }
  const NoisyMatrix cells_uS{tiles_->transfer_uS, tiles_->read_variance_uS2};
  thread_local std::vector<float> currents;
  currents.resize(outputs());
  for (int block = 0; block < blocks(); ++block) {
    const auto end =
        std::ranges::lower_bound(dac_codes, (block + 1) * block_rows(), {}, &SparseEntry::index);
    cells_uS.read({dac_codes.begin(), end}, adc_variance_, gaussians, currents);
    dac_codes = {end, dac_codes.end()};
    if (adc_errors_.gains.size() > 0) distort(block, currents);
    round_to_steps(currents, steps_per_uS_code_, adc_steps.subspan(block * currents.size()));
  }
}

}  // namespace neuristor
