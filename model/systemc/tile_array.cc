#include "neuristor/systemc/tile_array.h"

namespace neuristor {

TileArray::TileArray(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program)
    : ClockedModule(name, wires), program_(program) {
  for (const ProgramLayer& layer : program.layers) {
    const std::size_t outputs = layer.readout.outputs();
    layers_.push_back({.dac_codes = std::vector<float>(layer.readout.inputs()),
                       .adc_steps = std::vector<Word>(outputs * layer.readout.blocks())});
  }
}

void TileArray::reset() {
  for (Layer& layer : layers_) layer.converting = false;
  conversions_.clear();
  codes_sent_ = 0;
  cycle_ = 0;
  row_stalls_ = {plan_, StalledPort::kRow};
  read_stalls_ = {plan_, StalledPort::kRead};
  column_stalls_ = {plan_, StalledPort::kColumn};
  shown_ = {};
}

void TileArray::accept(const CorePorts& core) {
  if ((core.row_valid & shown_.row_ready) != 0) {
    layers_[core.row_layer].dac_codes[core.row_index] = static_cast<float>(core.row_code);
    const std::vector<float>& sample = layers_[0].dac_codes;
    if (core.row_layer == 0 && core.row_index + 1 == std::ssize(sample)) {
      noise_ = program_.noise_for(sample);
    }
  }
  if ((core.read_valid & shown_.read_ready) != 0) {
    Layer& layer = layers_[core.read_layer];
    program_.layers[core.read_layer].readout.read(layer.dac_codes, noise_[core.read_layer],
                                                  layer.adc_steps);
    layer.converting = true;
    conversions_.push_back({core.read_layer, cycle_ + kConversionCycles});
  }
  if ((shown_.column_valid & core.column_ready) != 0) {
    shown_.column_valid = 0;
    Layer& layer = layers_[conversions_.front().layer];
    if (++codes_sent_ == layer.adc_steps.size()) {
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
      shown_.column_valid != 0
          ? saturate(layers_[conversions_.front().layer].adc_steps[codes_sent_], program_.adc_bits)
          : sign_extend(junk(cycle_), program_.adc_bits);
  wires().tiles.write(shown_);
}

}  // namespace neuristor
