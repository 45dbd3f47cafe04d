#include "sim/eda/estimate/core_rams.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

int state_bits(const CoreVariant& variant) {
  const WordLengths& formats = variant.formats;
  const int filter_bits = 2 * formats.current_bits();
  if (variant.is_threshold()) return filter_bits + formats.v_bits();
  if (variant.neuron_kind == NeuronKind::kCustom) return 2 * filter_bits;
  if (variant.is_leaky()) return filter_bits + (variant.has_rise() ? formats.current_bits() : 0);
  return filter_bits + (2 * formats.x_frac_bits) + formats.v_bits();
}

int constant_bits(const CoreVariant& variant) {
  const WordLengths& formats = variant.formats;
  return ((variant.has_rise() ? 4 : 3) * formats.coefficient_bits) + formats.current_bits() +
         (variant.is_leaky() ? 2 * (formats.current_bits() + 1) : 0);
}

void add_learner_rams(const CoreVariant& variant, const CoreTraffic& traffic,
                      std::vector<RamUse>& rams) {
  const int classes = 1 << variant.class_bits;
  const Word groups = power_of_2(variant.address_bits - variant.lane_bits);
  constexpr int kAccumulatorBits = 24;  // Near enough for any core.
  if (variant.is_threshold()) rams.push_back({classes * variant.lanes(), groups, 1});
  rams.push_back({1, groups, variant.lanes(), traffic.update_groups});
  rams.push_back({classes, power_of_2(variant.address_bits), spec::kFeedbackBits});
  rams.push_back({1, power_of_2(variant.address_bits), kAccumulatorBits});
  if (variant.has_whole_pulses)
    rams.insert(rams.end(), {row_list_ram(variant), carry_rams(variant)});
}

}  // namespace

RamUse carry_rams(const CoreVariant& variant) {
  if (variant.carry_bits == 0) return {};
  return {variant.carry_banks, power_of_2(variant.carry_bank_bits),
          variant.lanes() * variant.carry_bits};
}

RamUse row_list_ram(const CoreVariant& variant) {
  const int group_bits = variant.row_bits - variant.lane_bits;
  return {1, power_of_2(variant.layer_bits + 1 + group_bits),
          group_bits + (variant.lanes() * (spec::kPulseCountBits + 1))};
}

std::vector<RamUse> core_rams(const CoreVariant& variant, const CoreProgram& program,
                              const CoreTraffic& traffic) {
  const int lanes = variant.lanes();
  const int row_group_bits = variant.row_bits - variant.lane_bits;
  const Word groups = power_of_2(variant.address_bits - variant.lane_bits);
  double neurons = 0;
  for (const ProgramLayer& layer : program.layers) neurons += layer.wiring.neurons.size();
  const double output_groups =
      traffic.updates / neurons *
      std::ceil(static_cast<double>(program.layers.back().wiring.neurons.size()) / lanes);
  const bool skips = variant.has_row_skipping() && program.skips_rows;
  const double frame_rows =
      skips ? traffic.input_row_groups * lanes : traffic.frames * program.inputs;
  const int vote_lanes = variant.is_threshold() ? 1 : lanes;

  // A sample's first step reads no state.
  std::vector<RamUse> rams{
      {lanes, groups, state_bits(variant), (2 * traffic.updates) - neurons},
      {lanes, power_of_2(row_group_bits), variant.dac_bits, 2 * (traffic.events + frame_rows)},
      {1, power_of_2(variant.class_bits) / vote_lanes, vote_lanes * variant.score_bits(),
       2 * output_groups}};
  if (variant.has_constants())
    rams.push_back({lanes, groups, constant_bits(variant), traffic.updates});
  if (variant.has_row_skipping()) {
    const int place_bits = std::min(spec::kPageGroupBits, row_group_bits - 1);
    rams.push_back(
        {2, power_of_2(row_group_bits - place_bits), 1 << place_bits, 2 * traffic.events});
    rams.push_back({1, groups, lanes * variant.dac_bits,
                    skips ? traffic.update_groups + traffic.hidden_row_groups : 0});
  }
  if (variant.is_threshold())
    rams.push_back(
        {lanes, power_of_2(row_group_bits), 2 * variant.formats.current_bits(), 2 * frame_rows});
  if (variant.has_router() || variant.has_windows) {
    const double rows = (traffic.input_row_groups + traffic.hidden_row_groups) * lanes;
    const int map_bits =
        variant.has_windows ? variant.map_bits + 1 : variant.map_bits - variant.lane_bits;
    rams.push_back(
        {lanes, power_of_2(map_bits), variant.dac_bits, rows + frame_rows + traffic.updates});
    const int total_bits = variant.dac_bits + (2 * ((1 << spec::kPoolShiftBits) - 1));
    if (variant.has_windows || variant.grid_bits > 1)
      rams.push_back({1, power_of_2(row_group_bits), lanes * total_bits});
  }
  if (variant.has_learner) add_learner_rams(variant, traffic, rams);
  std::erase_if(rams, [](const RamUse& use) { return use.copies == 0; });
  return rams;
}

}  // namespace neuristor
