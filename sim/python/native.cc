// The kernels that Python calls in its own process. Whole commands run in the program instead.
#include <nanobind/eigen/dense.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "model/base/parallel.h"
#include "model/base/progress.h"
#include "model/crossbar/bare_array.h"
#include "model/crossbar/batch_read.h"
#include "model/crossbar/programming.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/learning/gradient/neuron_pass.h"
#include "model/learning/gradient/sequence_pass.h"

namespace neuristor {
namespace {

namespace nb = nanobind;
using Assignments = std::vector<std::string>;
template <typename Float>
using Rows = nb::ndarray<Float, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

// While one lives, other Python threads run, and Ctrl-C stops the work between its tasks.
class LongCall {
 private:
  void look_for_signals() {
    constexpr double kIntervalS = 0.05;
    if (since_looked_.elapsed_s() < kIntervalS) return;
    since_looked_ = {};
    const nb::gil_scoped_acquire interpreter;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }

  Stopwatch since_looked_;
  BetweenTasks hook_{[this] { look_for_signals(); }};
  nb::gil_scoped_release released_;
};

Experiment experiment_of(const Assignments& assignments) {
  Experiment experiment;
  for (const std::string& assignment : assignments) apply_override(experiment, assignment);
  check_experiment(experiment);
  return experiment;
}

template <typename Float>
std::span<Float> span_of(const Rows<Float>& array) {
  return {array.data(), array.size()};
}

class Tiles {
 public:
  Tiles(const Eigen::MatrixXf& weights, const Experiment& experiment, int threads)
      : seed_(experiment.seed),
        chip_(experiment.tiles.chip),
        matrix_(program_tiles(weights, experiment.tiles, {seed_, 0}, threads)) {
    held_.add(matrix_, experiment.tiles.read_mV);
    held_.read_variance.resize(1);
  }

  [[nodiscard]] const TiledMatrix& matrix() const { return matrix_; }
  [[nodiscard]] const Eigen::MatrixXf& weights() const { return held_.weights[0]; }

  void read(const Rows<const float>& inputs, const Rows<float>& outputs, int threads) const {
    const std::size_t width = matrix_.inputs;
    const std::size_t height = matrix_.outputs;
    if (inputs.shape(1) != width || outputs.size() != inputs.shape(0) * height) {
      throw Error("a vector has {} inputs, but the crossbar has {}", inputs.shape(1), width);
    }
    const BatchRead read{
        {weights(), held_.read_variance[0]}, bend_of(held_.bends, 0), [&](std::size_t vector) {
          return Random(seed_, StreamId::kReadNoise, {chip_, 0, vector});
        }};
    read(span_of(inputs), span_of(outputs), threads);
  }

 private:
  std::uint64_t seed_;
  std::uint64_t chip_;
  TiledMatrix matrix_;
  HeldWeights held_;
};

void bind_crossbar(nb::module_& module) {
  const nb::call_guard<LongCall> long_call;
  module.def(
      "column_currents_A",
      [](const Eigen::MatrixXd& cells_S, const Eigen::MatrixXd& voltage_V,
         const Experiment& experiment,
         int threads) { return tiled_currents_A(cells_S, voltage_V, experiment.tiles, threads); },
      long_call);
  nb::class_<Tiles>(module, "Tiles")
      .def(nb::init<const Eigen::MatrixXf&, const Experiment&, int>(), long_call)
      .def("read", &Tiles::read, long_call)
      .def_prop_ro(
          "weights", [](const Tiles& tiles) { return tiles.weights(); }, nb::rv_policy::move)
      .def_prop_ro("pulses", [](const Tiles& tiles) { return tiles.matrix().writes.pulses; })
      .def("conductances_uS", [](const Tiles& tiles) {
        std::vector<Eigen::MatrixXf> all;
        for (const Tile& tile : tiles.matrix().tiles) all.push_back(tile.conductance_uS);
        return all;
      });
}

template <typename Float>
std::vector<std::span<Float>> spans_of(const std::vector<Rows<Float>>& arrays) {
  std::vector<std::span<Float>> spans(arrays.size());
  std::ranges::transform(arrays, spans.begin(), span_of<Float>);
  return spans;
}

// Each array has a row for each sample.
void bind_sequences(nb::module_& module) {
  nb::class_<SequencePass>(module, "SequencePass")
      .def("__init__",
           [](SequencePass* pass, const Experiment& experiment, const Weights& weights,
              bool by_weights, bool by_inputs, int threads) {
             const Gradients without_inputs = by_weights ? Gradients::kByWeights : Gradients::kNone;
             new (pass) SequencePass(experiment.circuit, weights,
                                     by_inputs ? Gradients::kByInputsToo : without_inputs, threads);
           })
      .def(
          "forward",
          [](SequencePass& pass, const Rows<const float>& inputs,
             const std::vector<Rows<float>>& v_mV) {
            pass.forward(span_of(inputs), static_cast<int>(inputs.shape(0)), spans_of(v_mV));
          },
          nb::call_guard<LongCall>())
      .def(
          "backward",
          [](SequencePass& pass, const std::vector<Rows<const float>>& by_v,
             const Rows<float>& by_inputs) {
            return pass.backward(spans_of(by_v), span_of(by_inputs));
          },
          nb::call_guard<LongCall>());
}

void bind_neurons(nb::module_& module) {
  nb::class_<NeuronPass>(module, "NeuronPass")
      .def(
          "__init__",
          [](NeuronPass* pass, const Experiment& experiment, std::size_t steps, std::size_t neurons,
             int threads) { new (pass) NeuronPass(experiment.circuit, steps, neurons, threads); })
      .def(
          "forward",
          [](NeuronPass& pass, const Rows<const float>& current_uA, const Rows<float>& output_mV,
             bool keeps_tape) {
            pass.forward(span_of(current_uA), span_of(output_mV), keeps_tape);
          },
          nb::call_guard<LongCall>())
      .def(
          "backward",
          [](const NeuronPass& pass, const Rows<const float>& by_output,
             const Rows<float>& by_current) {
            pass.backward(span_of(by_output), span_of(by_current));
          },
          nb::call_guard<LongCall>());
}

}  // namespace
}  // namespace neuristor

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace neuristor;
  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  module.attr("version") = NEURISTOR_VERSION;
  module.def("available_threads", available_threads);
  nb::class_<Experiment>(module, "Experiment")
      .def(nb::new_(&experiment_of))
      .def_prop_ro("coupling_mS", [](const Experiment& self) { return self.circuit.coupling_mS; })
      .def_prop_ro("is_dense", [](const Experiment& self) { return self.circuit.is_dense(); })
      .def_prop_ro("inputs", [](const Experiment& self) { return self.circuit.inputs(0); })
      .def("zero_weights", [](const Experiment& self) { return zero_weights(self.circuit); })
      .def("input_waveform_uA",
           [](const Experiment& self) { return self.circuit.input_waveform_uA(); });
  bind_crossbar(module);
  bind_neurons(module);
  bind_sequences(module);
  module.attr("most_log_tau") = kMostLogTau;
}
