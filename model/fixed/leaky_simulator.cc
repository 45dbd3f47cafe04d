#include "neuristor/fixed/leaky_simulator.h"

namespace neuristor {

LeakySimulator::LeakySimulator(const Program& program)
    : program_(program), ranges_(program.layers.size()) {
  for (int index = 0; const ProgramLayer& layer : program.layers) {
    layers_.push_back({TileReader(program, index++), WordRow(layer.shape.inputs()),
                       WordRow(layer.shape.columns), std::vector<FixedState>(layer.shape.columns)});
  }
}

void LeakySimulator::start(std::span<const Word> input_codes) {
  input_codes_.assign(input_codes.begin(), input_codes.end());
  for (Layer& layer : layers_) {
    std::ranges::fill(layer.neurons, FixedState{});
    layer.reader.restart_noise();
  }
  steps_done_ = 0;
}

bool LeakySimulator::step() {
  if (steps_done_ == program_.steps) return false;
  const std::span<double> rows = layers_[0].rows.words();
  std::ranges::transform(std::span(input_codes_).subspan(steps_done_ * rows.size(), rows.size()),
                         rows.begin(), [](Word code) { return static_cast<double>(code); });
  for (int index = 0; index < std::ssize(layers_); ++index) step_layer(index);
  ++steps_done_;
  return true;
}

void LeakySimulator::step_layer(int index) {
  Layer& layer = layers_[index];
  SignalRanges& ranges = ranges_[index];
  const ProgramLayer& settings = program_.layers[index];
  saturate_row(layer.rows, program_.dac_bits, ranges[Signal::kDac]);
  gather_above(layer.rows.words(), 0, layer.driven);
  layer.reader.read(layer.driven, layer.drive, ranges);
  for (int neuron = 0; FixedState& state : layer.neurons) {
    step_neuron(state, static_cast<Word>(layer.drive.data()[neuron]), settings.leaky[neuron],
                ranges);
    if (index + 1 < std::ssize(layers_)) {
      layers_[index + 1].rows.data()[neuron] =
          static_cast<double>(settings.dac_scale.apply(state.v));
    }
    ++neuron;
  }
}

void LeakySimulator::step_neuron(FixedState& state, Word drive, const LeakyConstants& constants,
                                 SignalRanges& ranges) const {
  const Formats& formats = program_.formats;
  const auto narrow = [&](Signal signal, Word wanted) {
    return ranges[signal].narrow(wanted, formats.current_bits());
  };
  const auto times = [&](Word value, Word fraction) {
    return round_shift(value * fraction, formats.coefficient_bits);
  };
  // The core has one clamp bit for both of these, so they count as one saturation.
  const Word held = narrow(Signal::kInput, drive);
  const Word input = held == drive ? narrow(Signal::kInput, held + constants.bias)
                                   : saturate(held + constants.bias, formats.current_bits());
  const Word current = narrow(Signal::kA, state.a + input);
  Word& membrane = state.current;
  membrane = narrow(Signal::kCurrent, membrane + times(current, constants.filter.gain) -
                                          times(membrane, constants.filter.current_leak));
  state.a = current - times(current, constants.filter.a_leak);
  if ((constants.mode & LeakyConstants::kSpikes) == 0) {
    state.v = (membrane * power_of_2(formats.v_bits())) >> formats.current_bits();
    return;
  }
  state.v = membrane > constants.threshold ? 1 : 0;
  if (state.v == 0) return;
  const bool adds = (constants.mode & LeakyConstants::kAddsReset) != 0;
  membrane = narrow(Signal::kV, constants.reset + (adds ? membrane : 0));
}

Eigen::MatrixXf LeakySimulator::respond(std::span<const Word> input_codes) {
  const std::vector<FixedState>& outputs = layers_.back().neurons;
  Eigen::MatrixXf response(program_.steps, std::ssize(outputs));
  for (start(input_codes); step();) {
    for (int neuron = 0; const FixedState& state : outputs) {
      response(steps_done_ - 1, neuron++) = static_cast<float>(state.v);
    }
  }
  return response;
}

Decision LeakySimulator::decide(std::span<const Word> input_codes) {
  Decision decision;
  decision.score =
      respond(input_codes).cast<Word>().colwise().sum().maxCoeff(&decision.class_index);
  return decision;
}

}  // namespace neuristor
