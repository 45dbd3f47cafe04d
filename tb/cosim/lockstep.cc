#include "neuristor/cosim/lockstep.h"

#include <algorithm>
#include <cstdlib>
#include <deque>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"
#include "neuristor/cosim/subprocess.h"
#include "neuristor/cosim/testbench.h"

namespace neuristor {
namespace {

BatchPlan plan_batch(const LockstepPlan& plan, int batch) {
  BatchPlan part;
  part.first_sample = std::max(plan.first_sample, batch * kSamplesPerBatch);
  part.stalls = {plan.seed, static_cast<std::uint64_t>(batch), plan.stall_fraction};
  part.keeps_trace = plan.keeps_trace;
  const int end = std::min(plan.first_sample + plan.samples, (batch + 1) * kSamplesPerBatch);
  for (int sample = part.first_sample; sample < end; ++sample) {
    part.samples.push_back({.input_codes = plan.input_codes(sample), .stalled = sample % 2 == 1});
  }
  return part;
}

void hide_systemc_banner() { ::setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1); }

// The golden model and the fixed level share their arithmetic, but not their order of work.
void check_against_fixed(FixedSimulator& fixed, const BatchPlan& plan, BatchResult& result) {
  for (int index = 0; !result.mismatch && index < std::ssize(result.decisions); ++index) {
    const Decision expected = fixed.decide(plan.samples[index].input_codes);
    const Decision found = result.decisions[index];
    if (found == expected) continue;
    result.mismatch = {.sample = plan.first_sample + index,
                       .cycle = result.cycles - 1,
                       .reference = "fixed level",
                       .differences = {{"class_index_o", expected.class_index, found.class_index},
                                       {"class_score_o", expected.score, found.score}}};
    result.decisions.resize(index);
  }
}

void append(LockstepResult& whole, const BatchResult& part) {
  const auto extend = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  whole.cycles += part.cycles;
  extend(whole.decisions, part.decisions);
  extend(whole.sample_cycles, part.sample_cycles);
  extend(whole.trace, part.trace);
  whole.mismatch = part.mismatch;
}

}  // namespace

LockstepResult run_lockstep(const Program& program, const LockstepPlan& plan,
                            const Progress& progress) {
  const RtlBuild build(plan.rtl, variant_for(program), WaveFormat::kNone, plan.on_build);
  const Stopwatch stopwatch;
  const int first_batch = plan.first_sample / kSamplesPerBatch;
  const int batches = ((plan.first_sample + plan.samples - 1) / kSamplesPerBatch) + 1 - first_batch;
  const int processes = std::min(plan.processes, batches);

  std::deque<Worker> workers;
  for (int worker = 0; worker < processes; ++worker) {
    workers.emplace_back([&](const Worker::Send& send) {
      hide_systemc_banner();
      CoreWires wires;
      Testbench testbench("testbench", wires, program, build);
      FixedSimulator fixed(program);
      for (int index = worker; index < batches; index += processes) {
        const BatchPlan batch = plan_batch(plan, first_batch + index);
        BatchResult result = testbench.run(batch);
        check_against_fixed(fixed, batch, result);
        send(pack(result));
        if (result.mismatch) return;
      }
    });
  }

  LockstepResult result;
  for (int index = 0; index < batches && !result.mismatch; ++index) {
    result.replay_from_sample =
        std::max(plan.first_sample, (first_batch + index) * kSamplesPerBatch);
    append(result, unpack(workers[index % processes].receive()));
    progress(std::ssize(result.decisions), plan.samples);
  }
  result.elapsed_s = stopwatch.elapsed_s();
  return result;
}

WaveFormat wave_format_of(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".vcd") return WaveFormat::kVcd;
  if (extension == ".fst") return WaveFormat::kFst;
  throw Error("{}: a waveform's name must end in .vcd or .fst", path.string());
}

void write_waves(const Program& program, const LockstepPlan& plan, const LockstepResult& result,
                 const fs::path& path, std::int64_t cycles) {
  const RtlBuild build(plan.rtl, variant_for(program), wave_format_of(path), plan.on_build);
  const TemporaryFolder folder;
  const int sample = result.mismatch ? result.mismatch->sample : plan.first_sample;
  BatchPlan batch = plan_batch(plan, sample / kSamplesPerBatch);
  batch.wave_path = folder.path() / path.filename();
  batch.last_cycle = result.mismatch ? result.mismatch->cycle : cycles - 1;
  batch.first_wave_cycle = std::max<std::int64_t>(0, batch.last_cycle + 1 - cycles);
  Worker worker([&](const Worker::Send& send) {
    hide_systemc_banner();
    CoreWires wires;
    send(pack(Testbench("testbench", wires, program, build).run(batch)));
  });
  static_cast<void>(worker.receive());
  constexpr std::size_t kLimitBytes = std::size_t{4} << 30;
  write_file_atomically(path, read_file(batch.wave_path, kLimitBytes));
}

}  // namespace neuristor
