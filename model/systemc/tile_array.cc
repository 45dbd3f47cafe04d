#include "neuristor/systemc/tile_array.h"

#include <stdexcept>

namespace neuristor {

TileArray::TileArray(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program,
                     Plasticity* plasticity)
    : ClockedModule(name, wires), program_(program), plasticity_(plasticity) {
  if (plasticity != nullptr) drivers_.emplace(program, *plasticity);
  for (const ProgramLayer& layer : program.layers) {
    const std::size_t outputs = layer.readout.outputs();
    layers_.push_back({.dac_codes = std::vector<float>(layer.readout.inputs()),
                       .adc_steps = std::vector<double>(outputs * layer.readout.blocks()),
                       .noise = program.noise_of(static_cast<int>(layers_.size()))});
  }
}

void TileArray::reset() {
  for (Layer& layer : layers_) layer.converting = false;
  if (drivers_) drivers_->cut_off();
  restart_noise();
  conversions_.clear();
  codes_sent_ = 0;
  cycle_ = 0;
  row_stalls_ = {plan_, StalledPort::kRow};
  read_stalls_ = {plan_, StalledPort::kRead};
  column_stalls_ = {plan_, StalledPort::kColumn};
  pulse_stalls_ = {plan_, StalledPort::kPulse};
  shown_ = {};
}

void TileArray::restart_noise() {
  for (int layer = 0; layer < std::ssize(layers_); ++layer)
    layers_[layer].noise = program_.noise_of(layer);
}

void TileArray::read(Word index) {
  if (drivers_) {
    if (drivers_->is_writing(index))
      throw std::logic_error("the golden model read a tile during a write");
    drivers_->hold_counts(index);
  }
  Layer& layer = layers_[index];
  gather_above<float>(layer.dac_codes, 0, driven_rows_);
  program_.layers[index].readout.read(driven_rows_, layer.noise, layer.adc_steps);
  layer.converting = true;
  conversions_.push_back({index, cycle_ + kConversionCycles});
}

Word TileArray::next_code() const {
  const Word layer = conversions_.front().layer;
  const Readout& readout = program_.layers[layer].readout;
  const int blocks = readout.blocks();
  const double steps =
      layers_[layer].adc_steps[(codes_sent_ % blocks * readout.outputs()) + (codes_sent_ / blocks)];
  return saturate(static_cast<Word>(steps), program_.adc_bits);
}

void TileArray::accept(const CorePorts& core) {
  if (drivers_) drivers_->drive(core);
  if ((core.pulse_valid & shown_.pulse_ready) != 0) drivers_->select(core);
  if ((core.row_valid & shown_.row_ready) != 0) {
    layers_[core.row_layer].dac_codes[core.row_index] = static_cast<float>(core.row_code);
    if (drivers_) drivers_->latch_count(core);
  }
  if ((core.read_valid & shown_.read_ready) != 0) read(core.read_layer);
  if ((core.class_valid & wires().host.read().class_ready) != 0) {
    restart_noise();
    if (plasticity_ != nullptr) plasticity_->end_sample(1);
  }
  if ((shown_.column_valid & core.column_ready) != 0) {
    shown_.column_valid = 0;
    Layer& layer = layers_[conversions_.front().layer];
    if (++codes_sent_ == std::ssize(layer.adc_steps)) {
      codes_sent_ = 0;
      layer.converting = false;
      conversions_.pop_front();
    }
  }
}

void TileArray::on_edge() {
  if (wires().host.read().rst_n == 0) {
    reset();
    wires().tiles.write(shown_);
    return;
  }
  const CorePorts& core = wires().core.read();
  accept(core);
  ++cycle_;

  const bool stalling = wires().stalling.read();
  const auto is_free = [&](StallPattern& stalls) { return !(stalling && stalls.stalls_next()); };
  shown_.row_ready = is_free(row_stalls_) ? 1 : 0;
  // Ready answers a waiting request, because it depends on the layer that the request names.
  shown_.read_ready =
      is_free(read_stalls_) && core.read_valid != 0 && !layers_[core.read_layer].converting ? 1 : 0;
  if (is_free(column_stalls_) && !conversions_.empty() && conversions_.front().due <= cycle_) {
    shown_.column_valid = 1;
  }
  shown_.column_code =
      shown_.column_valid != 0 ? next_code() : sign_extend(junk(cycle_), program_.adc_bits);
  shown_.pulse_ready = drivers_ && is_free(pulse_stalls_) ? 1 : 0;
  wires().tiles.write(shown_);
}

}  // namespace neuristor
