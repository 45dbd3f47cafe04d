#include "model/golden/program_tiles.h"

#include <stdexcept>

namespace neuristor {

ProgramTiles::ProgramTiles(const CoreProgram& program, ErrorTriggeredLearner* plasticity)
    : program_(program), plasticity_(plasticity) {
  if (plasticity != nullptr) drivers_.emplace(program, *plasticity);
  for (const ProgramLayer& layer : program.layers) {
    const std::size_t outputs = layer.readout.outputs();
    columns_.push_back({.outputs = layer.readout.outputs(), .blocks = layer.readout.blocks()});
    layers_.push_back({.dac_codes = std::vector<float>(layer.readout.inputs()),
                       .adc_steps = std::vector<double>(outputs * layer.readout.blocks()),
                       .noise = program.noise_of(static_cast<int>(layers_.size()))});
  }
}

void ProgramTiles::set_conversion_cycles(std::span<const int> cycles) {
  for (std::size_t layer = 0; layer < cycles.size(); ++layer) {
    columns_[layer].conversion_cycles = cycles[layer];
  }
}

void ProgramTiles::reset() {
  if (drivers_) drivers_->cut_off();
  restart_noise();
}

void ProgramTiles::restart_noise() {
  for (int layer = 0; layer < std::ssize(layers_); ++layer)
    layers_[layer].noise = program_.noise_of(layer);
}

void ProgramTiles::latch(Word layer, Word row, Word code, Word pulses) {
  layers_[layer].dac_codes[row] = static_cast<float>(code);
  if (drivers_) drivers_->latch_count(layer, row, pulses);
}

void ProgramTiles::read(Word index) {
  if (drivers_) {
    if (drivers_->is_writing(index))
      throw std::logic_error("the golden model read a tile during a write");
    drivers_->hold_counts(index);
  }
  Layer& layer = layers_[index];
  gather_above(layer.dac_codes, 0, driven_rows_);
  program_.layers[index].readout.read(driven_rows_, layer.noise, layer.adc_steps);
}

Word ProgramTiles::code(Word layer, int output, int block) const {
  const double steps = layers_[layer].adc_steps[(block * columns_[layer].outputs) + output];
  return saturate(static_cast<Word>(steps), program_.adc_bits);
}

void ProgramTiles::drive_pulses(const CorePorts& core, bool accepted) {
  if (!drivers_) return;
  drivers_->drive(core);
  if (accepted) drivers_->select(core);
}

void ProgramTiles::end_sample() {
  if (!program_.streams) restart_noise();
  if (plasticity_ != nullptr) plasticity_->end_sample(1);
}

}  // namespace neuristor
