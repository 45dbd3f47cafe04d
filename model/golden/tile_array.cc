#include "model/golden/tile_array.h"

#include <algorithm>

#include "model/golden/register_file.h"

namespace neuristor {

TileArray::TileArray(const sc_core::sc_module_name& name, CoreWires& wires,
                     const CoreVariant& variant, Tiles& tiles)
    : ClockedModule(name, wires), variant_(variant), tiles_(tiles) {}

void TileArray::reset() {
  tiles_.reset();
  layers_ = tiles_.layers();
  conversions_.clear();
  cycle_ = 0;
  stalls_ = Stalls(plan_);
  shown_ = {};
}

void TileArray::accept(const CorePorts& core) {
  const int lanes = variant_.lanes();
  tiles_.drive_pulses(core, (core.pulse_valid & shown_.pulse_ready) != 0);
  if ((core.row_valid & shown_.row_ready) != 0) {
    for (int lane = 0; (core.row_lanes >> lane) != 0; ++lane) {
      tiles_.latch(core.row_layer, (core.row_group * lanes) + lane, core.row_codes[lane],
                   core.row_pulses[lane]);
    }
  }
  if ((core.read_valid & shown_.read_ready) != 0) {
    tiles_.read(core.read_layer);
    conversions_.push_back({core.read_layer, cycle_ + layers_[core.read_layer].conversion_cycles});
  }
  const HostPorts& host = wires().host.read();
  if ((core.class_valid & host.class_ready) != 0) tiles_.end_sample();
  if ((host.axi_awvalid & core.axi_awready) != 0 && host.axi_awaddr == spec::kRegKeepState)
    tiles_.start_stream();
  if ((shown_.column_valid & core.column_ready) == 0) return;
  shown_.column_valid = 0;
  Conversion& oldest = conversions_.front();
  if (++oldest.block < layers_[oldest.layer].blocks) return;
  oldest.block = 0;
  oldest.output += lanes;
  if (oldest.output >= layers_[oldest.layer].outputs) conversions_.pop_front();
}

// Lanes without a code carry junk while the host stalls, and otherwise keep their value.
void TileArray::show_codes() {
  int lane = 0;
  if (shown_.column_valid != 0) {
    const auto [layer, due, output, block] = conversions_.front();
    for (; lane < std::min(variant_.lanes(), layers_[layer].outputs - output); ++lane) {
      shown_.column_codes[lane] = static_cast<int>(tiles_.code(layer, output + lane, block));
    }
  }
  if (!wires().stalling.read()) return;
  for (; lane < variant_.lanes(); ++lane) {
    shown_.column_codes[lane] =
        static_cast<int>(sign_extend(junk(cycle_ + lane), variant_.adc_bits));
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
  if (core.abort != 0) {
    tiles_.reset();
    conversions_.clear();
    shown_.column_valid = 0;
  }
  ++cycle_;

  const bool stalling = wires().stalling.read();
  const auto is_free = [&](StalledPort port) { return !(stalling && stalls_.next(port)); };
  shown_.row_ready = flag(is_free(StalledPort::kRow));
  // Ready answers a waiting request, because it depends on the layer that the request names. Under
  // stalls, tiles that are idle show it unasked too.
  const bool takes_read = core.read_valid != 0 ? std::ranges::count(conversions_, core.read_layer,
                                                                    &Conversion::layer) == 0
                                               : stalling && conversions_.empty();
  shown_.read_ready = flag(is_free(StalledPort::kRead) && takes_read);
  if (shown_.column_valid == 0) {
    shown_.column_valid = flag(is_free(StalledPort::kColumn) && !conversions_.empty() &&
                               conversions_.front().due <= cycle_);
    show_codes();
  }
  shown_.pulse_ready = flag(is_free(StalledPort::kPulse));
  if (variant_.has_programmer) {
    const bool is_asked = core.sense_valid != 0 && shown_.sense_ready == 0 && core.abort == 0;
    shown_.sense_ready = flag(is_asked && is_free(StalledPort::kPulse));
    shown_.sense_code = shown_.sense_ready != 0
                            ? tiles_.sense(core)
                            : low_bits(stalling ? junk(cycle_) : 0, spec::kSenseBits);
  }
  wires().tiles.write(shown_);
}

}  // namespace neuristor
