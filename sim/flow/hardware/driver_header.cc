#include "sim/flow/hardware/driver_header.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <string_view>
#include <vector>

#include "model/base/parallel.h"
#include "model/data/class_names.h"
#include "model/golden/configuration.h"

namespace neuristor {
namespace {

// Octal, so that no name can end its string, make a trigraph or depend on the compiler's encoding.
std::string c_string(std::string_view text) {
  std::string quoted = "\"";
  for (const unsigned char letter : text) {
    const bool is_plain =
        letter < 0x80 &&
        (std::isalnum(letter) != 0 ||
         std::string_view(" _-+.,:").find(static_cast<char>(letter)) != std::string_view::npos);
    quoted +=
        is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format("\\{:03o}", letter);
  }
  return quoted + '"';
}

std::string c_list(const char* name, const std::vector<std::string>& items) {
  return fmt::format("\n#define NEURISTOR_{} \\\n  {}\n", name, fmt::join(items, ", \\\n  "));
}

// The fields of the identity that must be as the network's, and those that may be larger.
std::vector<std::string> needs_of(const CoreVariant& variant) {
  using namespace spec;
  const RegisterFile file(variant);
  std::vector<std::string> needs;
  const auto add = [&](Word address, int bit, int bits, bool may_be_more) {
    const Word mask = (power_of_2(bits) - 1) << bit;
    needs.push_back(fmt::format("{{0x{:03X}u, 0x{:08X}u, 0x{:08X}u, {:d}}}", address, mask,
                                file.read(address).value_or(0) & mask, may_be_more));
  };
  add(kRegBuild, 0, kBuildLayerBitsBit, false);
  add(kRegWords, 0, 32, false);
  add(kRegMoreWords, 0, 32, false);
  add(kRegFeatures, 0, kFeaturesHasRowSkippingBit, false);
  add(kRegBuild, kBuildLayerBitsBit, 4, true);
  for (const int bit : {kBuildRowBitsBit, kBuildAddressBitsBit, kBuildClassBitsBit})
    add(kRegBuild, bit, 8, true);
  for (const int bit : {kFeaturesHasRowSkippingBit, kFeaturesHasEarlyAnswerBit})
    add(kRegFeatures, bit, 1, true);
  add(kRegFeatures, kFeaturesMapBitsBit, 8, true);
  add(kRegSizes, kSizesStepBitsBit, 8, true);
  // A core with the router needs its registers, so no other network runs on one.
  add(kRegRouting, kRoutingProjectionBitsBit, 8, variant.has_router());
  for (const int bit : {kRoutingDelayBitsBit, kRoutingGridBitsBit}) add(kRegRouting, bit, 8, true);
  add(kRegRouting, kRoutingOwnSynapsesBit, 1, false);
  add(kRegRouting, kRoutingStreamingBit, 1, true);
  add(kRegRouting, kRoutingBlockBitsBit, 4, true);
  add(kRegWriters, kWritersProgrammerBit, 1, true);
  return needs;
}

// As the data was read. Threshold neurons take counts of spikes as they are.
std::vector<std::string> scalings_of(const Experiment& experiment, const CoreProgram& program) {
  constexpr double kWhite = 255;
  if (program.has_input_traces()) return {"{0.0f, 1.0f}"};
  const DataSettings& data = experiment.data;
  std::vector<double> scales = data.scale;
  if (experiment.data_kind == DataKind::kEvents)
    scales = {static_cast<double>(experiment.events.full_count)};
  if (scales.empty()) scales = {experiment.has_labels() ? kWhite : 1};
  const double step = Converter{.bits = program.dac_bits, .range = program.input_range}.step();
  std::vector<std::string> scalings;
  for (std::size_t input = 0; input < std::max(scales.size(), data.offset.size()); ++input) {
    const double offset = data.offset.empty() ? 0 : data.offset[input % data.offset.size()];
    scalings.push_back(
        fmt::format("{{{:.8e}f, {:.8e}f}}", offset, 1 / scales[input % scales.size()] / step));
  }
  return scalings;
}

// As if nothing overlapped.
std::int64_t most_cycles(const CoreProgram& program, const CoreVariant& variant,
                         std::span<const int> conversion_cycles) {
  constexpr std::int64_t kSlotCycles = 64;
  std::int64_t cycles = power_of_2(variant.row_bits);
  for (int index = 0; const ProgramLayer& layer : program.layers) {
    const LayerWiring& shape = layer.wiring;
    const std::int64_t reads = !shape.has_neurons_as_source() && index == 0
                                   ? parts_of(program.steps, program.inject_every_steps)
                                   : program.steps;
    cycles +=
        reads * shape.positions() *
        (shape.rows() + conversion_cycles[index++] + (shape.columns() * layer.readout.blocks()));
    cycles += program.steps * (kSlotCycles + (std::int64_t{2} * shape.neurons.size()));
  }
  return std::min(cycles, power_of_2(32) - 1);
}

}  // namespace

std::string driver_header(const Experiment& experiment, const CoreProgram& program,
                          std::span<const int> conversion_cycles) {
  const int classes = program.rule ? static_cast<int>(program.rule->registers.last_class) + 1
                                   : program.layers.back().wiring.neurons.size();
  const CoreVariant variant = variant_for(program);
  std::vector<std::string> names = class_names(experiment.data, classes);
  names.resize(classes);
  std::ranges::transform(names, names.begin(), c_string);
  std::vector<std::string> writes;
  for (const RegisterWrite& write : configuration_for(program))
    writes.push_back(fmt::format("{{0x{:03X}u, 0x{:08X}u}}", write.address, write.data));
  return fmt::format(
      R"(/* One network, for neuristor.c. `neuristor export` wrote it. */
#ifndef NEURISTOR_NETWORK_H
#define NEURISTOR_NETWORK_H

#define NEURISTOR_INPUTS {}
#define NEURISTOR_FRAMES_IN_SAMPLE {}
#define NEURISTOR_STREAMS {:d}
#define NEURISTOR_ANY_LENGTH {:d}
#define NEURISTOR_CLASSES {}
#define NEURISTOR_HIGHEST_CODE {}
#define NEURISTOR_MOST_CYCLES {}u
#define NEURISTOR_HAS_PROGRAMMER {:d}
{}{}{}{}
#endif
)",
      program.inputs,
      program.has_frames && !program.streams ? parts_of(program.steps, program.inject_every_steps)
                                             : 1,
      program.streams, program.has_unequal_steps && !program.streams, classes,
      power_of_2(program.dac_bits - 1) - 1, most_cycles(program, variant, conversion_cycles),
      program.has_programmer, c_list("CLASS_NAMES", names),
      c_list("SCALINGS", scalings_of(experiment, program)), c_list("NEEDS", needs_of(variant)),
      c_list("WRITES", writes));
}

}  // namespace neuristor
