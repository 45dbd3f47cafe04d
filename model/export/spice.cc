#include "model/export/spice.h"

#include <fmt/ranges.h>

#include <iterator>
#include <utility>

#include "model/backend/lanes/own_neurons.h"

namespace neuristor {
namespace {

class SpiceWriter {
 public:
  SpiceWriter(const NetworkConfig& circuit, const MappedNetwork& chip, const TileSettings& tiles)
      : chip_(chip),
        circuit_(circuit),
        wires_(tiles.wires),
        iv_V_(tiles.device.imperfections.iv_V) {}

  std::string write(std::span<const float> inputs) && {
    line("Neuristor chip, {}", fmt::join(circuit_.layers, "-"));
    line(".func logistic(u) {{0.5 + 0.5 * tanh(u / {:.9g})}}", 2 * circuit_.neuron.k_th_mV / 1e3);
    neuron_subcircuits(circuit_.neuron, "");
    synapse_subcircuit();
    line("\n* The sample");
    for (int input = 0; input < circuit_.inputs(0); ++input) source(input, inputs);
    for (int layer = 0; layer < circuit_.layer_count(); ++layer) {
      for (const Tile& each : chip_.layers[layer].tiles.tiles) tile(layer, each);
      neurons(layer);
    }
    analysis();
    return std::move(text_);
  }

 private:
  template <typename... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Args>(args)...);
    text_ += '\n';
  }

  [[nodiscard]] double step_s() const { return circuit_.step_us / 1e6; }

  // A row changes to the next frame in the half step before that frame's spike.
  void source(int input, std::span<const float> inputs) {
    const auto volts = [&](std::size_t frame) {
      return inputs[(frame * circuit_.inputs(0)) + input] * chip_.layers[0].row_mV_per_input / 1e3;
    };
    if (!circuit_.has_frames) {
      line("Vin_0_{0} in_0_{0} 0 {1:.9g}", input, volts(0));
      return;
    }
    line("Vin_0_{0} in_0_{0} 0 PWL(0 {1:.9g}", input, volts(0));
    for (int frame = 1; frame < circuit_.frames(); ++frame) {
      const double spike_s = step_s() * frame * circuit_.inject_every_steps;
      line("+ {:.12g} {:.9g} {:.12g} {:.9g}", spike_s - (step_s() / 2), volts(frame - 1),
           spike_s - (step_s() / 4), volts(frame));
    }
    line("+ )");
  }

  // A state is the voltage on a capacitor whose value is its time constant.
  void neuron_subcircuits(const MifSettings& neuron, const std::string& suffix) {
    const MifState rest = discretise(neuron, circuit_.step_us).rest;
    line(".subckt memristor{} p n params: x0=0", suffix);
    line("Bcurrent p n I = v(p, n) * (v(x) / {:.9g} + (1 - v(x)) / {:.9g})", neuron.r_on_ohm,
         neuron.r_off_ohm);
    line(
        "Bstate 0 x I = (1 - v(x)) * logistic(v(p, n) - ({:.9g})) - v(x) * logistic({:.9g} - v(p, "
        "n))",
        neuron.v_on_mV / 1e3, neuron.v_off_mV / 1e3);
    line("Cstate x 0 {:.9g} ic={{x0}}\n.ends", neuron.tau_ms / 1e3);
    line(".subckt mif{} v", suffix);
    line("Cmembrane v 0 {:.9g} ic={:.9g}", neuron.capacitance_pF / 1e12, rest.v_mV / 1e3);
    line("Xrest v rest memristor{} params: x0={:.9g}\nVrest rest 0 {:.9g}", suffix, rest.x[0],
         neuron.e_rest_mV / 1e3);
    line("Xreset v reset memristor{} params: x0={:.9g}\nVreset reset 0 {:.9g}\n.ends", suffix,
         rest.x[1], neuron.e_reset_mV / 1e3);
  }

  // A spike is a short pulse of unit area.
  void synapse_subcircuit() {
    const double tau_s = circuit_.synapse_tau_ms / 1e3;
    const double edge_s = step_s() / 50;
    line("Vspikes spikes 0 PULSE(0 1 0 {0:.9g} {0:.9g} {0:.9g} {1:.9g})", edge_s,
         step_s() * circuit_.inject_every_steps);
    line(".subckt alpha w spikes i");
    line("Ba 0 a I = v(w) * v(spikes) * {:.9g} - v(a)\nCa a 0 {:.9g} ic=0", tau_s / (2 * edge_s),
         tau_s);
    line("Bi 0 i I = v(a) - v(i)\nCi i 0 {:.9g} ic=0\n.ends", tau_s);
  }

  void resistor(const std::string& from, const std::string& to, double ohm) {
    if (from != to) line("R{} {} {} {:.9g}", ++resistors_, from, to, ohm);
  }

  void cell(const std::string& top, const std::string& bottom, double conductance_uS) {
    if (iv_V_ == 0) {
      resistor(top, bottom, 1e6 / conductance_uS);
    } else {
      line("Bcell{0} {1} {2} I = {3:.9g} * sinh(v({1}, {2}) / {4:.9g})", ++resistors_, top, bottom,
           conductance_uS / 1e6 * iv_V_, iv_V_);
    }
  }

  // A wire with no resistance is one node.
  void tile(int layer, const Tile& tile) {
    const std::string name = fmt::format("{}_{}_{}", layer, tile.block_row, tile.block_column);
    const auto row_node = [&](int row, int column) {
      if (wires_.row_ohm + wires_.driver_ohm == 0 || column < 0) {
        return fmt::format("in_{}_{}", layer, tile.inputs[row]);
      }
      return fmt::format("r_{}_{}_{}", name, row, wires_.row_ohm > 0 ? column : 0);
    };
    const auto column_node = [&](int row, int column) {
      return fmt::format("c_{}_{}_{}", name, wires_.column_ohm > 0 ? row : tile.rows(), column);
    };
    line("\n* Layer {}: the tile in block row {}, block column {}", layer, tile.block_row,
         tile.block_column);
    for (int row = 0; row < tile.rows(); ++row) {
      for (int column = 0; column < tile.columns(); ++column) {
        resistor(row_node(row, column - 1), row_node(row, column),
                 wires_.row_ohm + (column == 0 ? wires_.driver_ohm : 0));
        resistor(column_node(row, column), column_node(row + 1, column), wires_.column_ohm);
        const double cell_uS = tile.conductance_uS(row, column);
        if (cell_uS == 0) continue;
        const std::string top = wires_.access_ohm > 0 ? fmt::format("a_{}_{}_{}", name, row, column)
                                                      : row_node(row, column);
        resistor(row_node(row, column), top, wires_.access_ohm);
        cell(top, column_node(row, column), cell_uS);
      }
    }
    for (int column = 0; column < tile.columns(); ++column) {
      line("Vc_{}_{} {} 0 0", name, column, column_node(tile.rows(), column));
    }
    for (int slot = 0; slot < tile.slots(); ++slot) {
      line("Fplus_{0}_{1} 0 sum_{2}_{1} Vc_{0}_{3} 1", name, tile.outputs[slot], layer,
           tile.plus_column(slot));
      line("Fminus_{0}_{1} 0 sum_{2}_{1} Vc_{0}_{3} -1", name, tile.outputs[slot], layer,
           tile.minus_column(slot));
    }
  }

  // On the nodes sum and syn, a volt stands for a microampere into the neuron.
  void neurons(int layer) {
    line("\n* Layer {}: gain, neurons and buffers", layer);
    const std::vector<MifSettings> own =
        draw_neurons(circuit_, layer, {chip_.noise.seed, chip_.noise.chip});
    for (int neuron = 0; neuron < circuit_.neurons(layer); ++neuron) {
      const std::string name = fmt::format("{}_{}", layer, neuron);
      line("Rsum_{0} sum_{0} 0 {1:.9g}", name,
           circuit_.column_gain(layer, chip_.layers[layer].column_uA()) * 1e6);
      if (layer == 0) line("Xsyn_{0} sum_{0} spikes syn_{0} alpha", name);
      const std::string suffix = own.empty() ? "" : "_" + name;
      if (!own.empty()) neuron_subcircuits(own[neuron], suffix);
      line("Gin_{0} 0 v_{0} {1}_{0} 0 1e-6\nXneuron_{0} v_{0} mif{2}", name,
           layer == 0 ? "syn" : "sum", suffix);
      if (layer + 1 < circuit_.layer_count()) {
        line("Ebuffer_{0} in_{1}_{2} 0 v_{0} 0 1", name, layer + 1, neuron);
      }
    }
  }

  void analysis() {
    line("\n.options reltol=1e-4 method=gear interp nopage\n.width out=1000");
    line(".tran {:.9g} {:.9g} 0 {:.9g} uic", step_s(), step_s() * circuit_.steps, step_s() / 2);
    line(".print tran");
    for (int output = 0; output < circuit_.classes(); ++output) {
      line("+ v(v_{}_{})", circuit_.layer_count() - 1, output);
    }
    line(".end");
  }

  const MappedNetwork& chip_;
  const NetworkConfig& circuit_;
  WireSettings wires_;
  double iv_V_;
  std::string text_;
  std::int64_t resistors_ = 0;
};

}  // namespace

std::string chip_to_spice(const NetworkConfig& circuit, const MappedNetwork& chip,
                          const TileSettings& tiles, std::span<const float> inputs) {
  return SpiceWriter(circuit, chip, tiles).write(inputs);
}

}  // namespace neuristor
