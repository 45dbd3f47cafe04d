#include "sim/flow/eval/graph_evaluation.h"

#include <deque>
#include <mutex>

#include "model/base/parallel.h"
#include "model/base/warning.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "sim/flow/hardware/verification.h"
#include "model/backend/fixed/leaky_datapath.h"
#include "model/backend/fixed/resolution.h"
#include "model/backend/nodes/node_simulator.h"
#include "model/golden/configuration.h"

namespace neuristor {
namespace {

class GraphEvaluation {
 public:
  GraphEvaluation(TrainedRun& run, const Dataset& samples)
      : run_(run), samples_(samples), keeps_output_(!run.experiment().data.input.empty()) {}

  Evaluation at(Level level) {
    evaluation_.classes.resize(samples_.size());
    responses_.resize(keeps_output_ ? samples_.size() : 0);
    if (level < Level::kFixed) {
      run_float(level);
    } else {
      run_fixed();  // The RTL shows no ranges, and lockstep holds it to this level.
      if (level == Level::kRtl) run_rtl();
      decode_responses();
    }
    warn_of_silence(level);
    if (keeps_output_) evaluation_.details["output"] = responses_to_json();
    return std::move(evaluation_);
  }

 private:
  // respond(inputs, worker) gives steps by outputs.
  template <typename Respond>
  void for_each_sample(Level level, Respond respond) {
    const Progress progress = run_.context().begin(fmt::format("{} level", name_of(level)));
    std::mutex progress_mutex;
    std::int64_t done = 0;
    parallel_for(samples_.size(), run_.context().threads, [&](int sample, int worker) {
      Eigen::MatrixXf response = respond(samples_.inputs(sample), worker);
      evaluation_.classes[sample] = class_of(response);
      const bool is_silent = (response.array() == 0).all();
      if (keeps_output_) responses_[sample] = std::move(response);
      const std::scoped_lock lock(progress_mutex);
      silent_samples_ += is_silent ? 1 : 0;
      progress(++done, samples_.size());
    });
  }

  void run_float(Level level) {
    const Network network = level == Level::kFloat ? run_.network() : run_.chip().analog_network();
    std::vector<NodeSimulator> simulators(run_.context().threads,
                                           {run_.graph(), run_.experiment().graph, network});
    for_each_sample(level, [&](const std::vector<float>& inputs, int worker) {
      return simulators[worker].respond(inputs);
    });
  }

  void run_fixed() {
    const CoreProgram& program = run_.program();
    std::deque<FixedSimulator> simulators;
    while (std::ssize(simulators) < run_.context().threads) simulators.emplace_back(program);
    const int last_layer = static_cast<int>(program.layers.size()) - 1;
    for_each_sample(Level::kFixed, [&](const std::vector<float>& inputs, int worker) {
      FixedSimulator& simulator = simulators[worker];
      const WordRow& outputs = simulator.v(last_layer);
      Eigen::MatrixXf response(program.steps, outputs.size());
      simulator.start(program.encode(inputs));
      for (int step = 0; simulator.step(); ++step) {
        response.row(step) = Eigen::RowVectorXd::Map(outputs.data(), outputs.size()).cast<float>();
      }
      return response;
    });
    std::vector<SignalRanges> ranges(program.layers.size());
    for (const FixedSimulator& simulator : simulators) {
      for (std::size_t layer = 0; layer < ranges.size(); ++layer)
        ranges[layer].merge(simulator.ranges()[layer]);
    }
    evaluation_.details["signals"] = signals_to_json(report_signals(program, ranges));
    warn_of_saturations(ranges);
    warn_of_coarse_converters(run_.graph(), run_.experiment().graph, run_.chip(), program,
                              samples_);
  }

  void warn_of_saturations(std::vector<SignalRanges>& ranges) const {
    if (const std::int64_t clips = ranges[0][Signal::kDac].saturations; clips > 0) {
      warn("{} inputs were beyond graph.input_range, and were clipped", clips);
    }
    for (int layer = 0; const ChainLayer& nodes : core_chain(run_.graph()).layers) {
      std::int64_t saturations = 0;
      for (const Signal signal : {Signal::kInput, Signal::kA, Signal::kCurrent, Signal::kV}) {
        saturations += ranges[layer][signal].saturations;
      }
      ++layer;
      if (saturations == 0) continue;
      warn("{} had {} saturations in the core's words; raise fixed.current_int_bits",
           run_.graph().nodes[nodes.neurons].title(), saturations);
    }
  }

  // A trained network may miss a sample now and then.
  void warn_of_silence(Level level) const {
    constexpr double kNotablePart = 0.05;
    if (silent_samples_ == 0 || silent_samples_ < kNotablePart * samples_.size()) return;
    warn(
        "{} in {} of {} samples at the {} level, so their class, 0, means nothing; check the step "
        "(--dt is {:g} s), the number of steps and the size of the inputs",
        run_.graph().gives_spikes() ? "no output spiked" : "every output stayed at rest",
        silent_samples_, samples_.size(), name_of(level), run_.experiment().graph.dt_s);
  }

  void run_rtl() {
    const CoreProgram& program = run_.program();
    const int outputs = run_.graph().outputs();
    const int last_layer = static_cast<int>(program.layers.size()) - 1;
    VerifyOptions options;
    for (int neuron = 0; keeps_output_ && neuron < outputs; ++neuron) {
      options.traced_addresses.push_back(address_of(program, last_layer, neuron));
    }
    const Verification verification = verify(run_, samples_, options);
    evaluation_.classes = verification.classes;
    evaluation_.details["verify"] = verification.summary;
    if (!keeps_output_) return;
    responses_.assign(verification.classes.size(), Eigen::MatrixXf(program.steps, outputs));
    auto update = verification.trace.begin();
    for (Eigen::MatrixXf& response : responses_) {
      for (float& word : response.reshaped<Eigen::RowMajor>())
        word = static_cast<float>(update++->v);
    }
  }

  void decode_responses() {
    for (Eigen::MatrixXf& words : responses_)
      words = decode_response(run_.graph(), run_.program(), words);
  }

  [[nodiscard]] Json responses_to_json() const {
    Json all = Json::array();
    for (const Eigen::MatrixXf& response : responses_) {
      Json& steps = all.emplace_back(Json::array());
      for (const auto& step : response.rowwise())
        steps.push_back(std::vector<float>(step.begin(), step.end()));
    }
    return input_layout(run_.experiment()).has_sample_axis || all.empty() ? all : all[0];
  }

  TrainedRun& run_;
  const Dataset& samples_;
  bool keeps_output_;
  Evaluation evaluation_;
  std::vector<Eigen::MatrixXf> responses_;
  int silent_samples_ = 0;
};

}  // namespace

Evaluation evaluate_graph(TrainedRun& run, Level level, const Dataset& samples) {
  return GraphEvaluation(run, samples).at(level);
}

}  // namespace neuristor
