#include "model/golden/register_file.h"

#include <fmt/format.h>

#include <bit>

namespace neuristor {

std::string register_name(Word address) {
  constexpr int kMostLayers = 64;
  std::string found = fmt::format("0x{:03X}", address);
  int nearest = -1;
  for (const auto& [first, stride, name] : spec::kRegisterNames) {
    const Word offset = (address & ~Word{3}) - first;
    if (offset == 0 && stride == 0) return name;
    if (stride == 0 || offset < 0 || offset % stride != 0 || offset / stride >= kMostLayers ||
        first < nearest)
      continue;
    nearest = first;
    found = fmt::format("{} of layer {}", name, offset / stride);
  }
  return found;
}

RegisterFile::RegisterFile(const CoreVariant& variant)
    : fields_(power_of_2(spec::kRegAddressBits) / 4) {
  using namespace spec;
  const WordLengths& formats = variant.formats;
  add(kRegEnable, values_.enable, 1, Kind::kControl);
  add_status(variant);
  add_identity(variant);
  if (variant.has_row_skipping()) add(kRegSkipRows, values_.skip_rows, 1);
  if (variant.streaming) add(kRegKeepState, values_.keep_state, 1);
  if (variant.has_early_answer()) {
    add(kRegEarlyMargin, values_.early_margin, variant.margin_bits());
    add(kRegEarlyMask, values_.early_mask, variant.step_bits);
  }
  add(kRegLastLayer, values_.last_layer, variant.layer_bits);
  add(kRegLastStep, values_.last_step, variant.step_bits);
  add(kRegLastPhase, values_.last_phase, variant.step_bits);
  add(kRegLastInput, values_.last_input, variant.row_bits);
  add(kRegFrames, values_.frames, 1);
  add(kRegSpikeEnable, values_.spike_enable, 1);
  add(kRegSpikeLayer, values_.spike_layer, variant.layer_bits);
  add(kRegSynapseLeak, values_.neuron.synapse_leak, formats.coefficient_bits);
  add(kRegSynapseGain, values_.neuron.synapse_gain, formats.coefficient_bits);
  if (variant.is_threshold()) {
    add_threshold(formats);
  } else if (!variant.is_leaky()) {
    add_mif(formats);
  }
  if (variant.has_constants()) add_leaky(formats);
  if (variant.has_router()) add_router(variant);
  if (variant.has_learner) add_rule(variant);
  if (variant.has_windows) add_windows(variant);
  if (variant.has_programmer) add_programmer(variant);

  values_.layers.resize(power_of_2(variant.layer_bits));
  int base = kLayerRegBase;
  for (LayerRegisters& layer : values_.layers) {
    add(base + kLayerRegLastNeuron, layer.last_neuron, variant.address_bits);
    add(base + kLayerRegFirstAddress, layer.first_address, variant.address_bits);
    add(base + kLayerRegLastBlock, layer.last_block, variant.block_bits());
    add(base + kLayerRegInputGain, layer.input_scale.gain, formats.coefficient_bits);
    add(base + kLayerRegInputShift, layer.input_scale.shift, kScaleShiftBits);
    add(base + kLayerRegDacGain, layer.dac_scale.gain, formats.coefficient_bits);
    add(base + kLayerRegDacShift, layer.dac_scale.shift, kScaleShiftBits);
    base += kLayerRegStride;
  }
}

void RegisterFile::add(int address, Word& value, int bits, Kind kind) {
  fields_[address / 4] = {&value, bits, kind};
}

void RegisterFile::add_status(const CoreVariant& variant) {
  using namespace spec;
  Status& status = values_.status;
  add(kRegBusy, status.busy, 1, Kind::kReadOnly);
  add(kRegSaturations, status.saturations, variant.counter_bits, Kind::kCounter);
  add(kRegDacClips, status.dac_clips, variant.counter_bits, Kind::kCounter);
  add(kRegSamples, status.samples, variant.counter_bits, Kind::kCounter);
  add(kRegBusyCycles, status.busy_cycles, variant.counter_bits, Kind::kCounter);
  add(kRegInputEvents, status.input_events, variant.counter_bits, Kind::kCounter);
  add(kRegOutputSpikes, status.output_spikes, variant.counter_bits, Kind::kCounter);
  add(kRegInterruptEnable, status.interrupt_enable, kInterruptBits, Kind::kControl);
  add(kRegInterruptStatus, status.interrupts, kInterruptBits, Kind::kFlags);
  add(kRegClassIndex, status.class_index, variant.class_bits, Kind::kReadOnly);
  add(kRegScoreLow, status.score_low, 32, Kind::kReadOnly);
  add(kRegScoreHigh, status.score_high, 32, Kind::kReadOnly);
  add(kRegListening, status.listening, 1, Kind::kReadOnly);
  add(kRegEvent, write_only_, 32, Kind::kInput);
  add(kRegLastEvent, write_only_, 32, Kind::kInput);
  add(kRegCommand, write_only_, 32, Kind::kCommand);
}

void RegisterFile::add_identity(const CoreVariant& variant) {
  using namespace spec;
  const auto bytes = [](Word first, Word second, Word third, Word fourth) {
    return first | (second << 8) | (third << 16) | (fourth << 24);
  };
  const WordLengths& formats = variant.formats;
  const Word blocks = static_cast<Word>(variant.neuron_kind) | (flag(variant.has_windows) << 4) |
                      (flag(variant.has_row_skipping()) << 5) |
                      (flag(variant.has_early_answer()) << 6);
  const Word build =
      (variant.lane_bits << kBuildLaneBitsBit) |
      (flag(variant.is_threshold()) << kBuildNeuronKindBit) |
      (flag(variant.has_learner) << kBuildHasLearnerBit) |
      (variant.layer_bits << kBuildLayerBitsBit) | (variant.row_bits << kBuildRowBitsBit) |
      (variant.address_bits << kBuildAddressBitsBit) | (variant.class_bits << kBuildClassBitsBit);
  identity_ = {
      build,
      bytes(formats.v_int_bits, formats.v_frac_bits, formats.x_frac_bits, formats.sigmoid_bits),
      bytes(formats.reciprocal_bits, formats.current_int_bits, formats.current_frac_bits,
            formats.coefficient_bits),
      bytes(variant.dac_bits, variant.adc_bits, blocks, variant.map_bits),
      bytes(variant.step_bits, variant.counter_bits, variant.row_queue_depth,
            variant.spike_queue_depth),
      bytes(variant.projection_bits, variant.delay_bits, variant.grid_bits,
            flag(variant.has_own_synapses) | (flag(variant.streaming) << 1) |
                (variant.block_bits() << (kRoutingBlockBitsBit - kRoutingOwnSynapsesBit))),
      bytes(flag(variant.has_whole_pulses) | (flag(variant.has_programmer) << 1),
            variant.carry_bits, variant.carry_bank_bits, variant.carry_banks)};
  for (int index = 0; const int address : {kRegBuild, kRegWords, kRegMoreWords, kRegFeatures,
                                           kRegSizes, kRegRouting, kRegWriters}) {
    add(address, identity_[index++], 32, Kind::kConstant);
  }
}

void RegisterFile::add_mif(const WordLengths& formats) {
  using namespace spec;
  NeuronConstants& neuron = values_.neuron;
  add(kRegSpikeLevel, values_.spike_level, formats.v_bits(), Kind::kSigned);
  add(kRegSlope, neuron.slope, formats.coefficient_bits);
  add(kRegRate, neuron.rate, formats.coefficient_bits);
  add(kRegOn1, neuron.on[0], formats.z_bits(), Kind::kSigned);
  add(kRegOn2, neuron.on[1], formats.z_bits(), Kind::kSigned);
  add(kRegOff1, neuron.off[0], formats.z_bits(), Kind::kSigned);
  add(kRegOff2, neuron.off[1], formats.z_bits(), Kind::kSigned);
  add(kRegE1, neuron.e[0], formats.v_bits(), Kind::kSigned);
  add(kRegE2, neuron.e[1], formats.v_bits(), Kind::kSigned);
  add(kRegC, neuron.c, formats.c_bits());
  add(kRegGOff, neuron.g_off, formats.x_frac_bits);
  add(kRegImplicitStep, neuron.implicit, 1);
  add(kRegRestV, neuron.rest.v, formats.v_bits(), Kind::kSigned);
  add(kRegRestX1, neuron.rest.x[0], formats.x_frac_bits);
  add(kRegRestX2, neuron.rest.x[1], formats.x_frac_bits);
}

void RegisterFile::add_threshold(const WordLengths& formats) {
  using namespace spec;
  ThresholdConstants& neuron = values_.threshold;
  add(kRegTraceLeak, neuron.trace_leak, formats.coefficient_bits);
  add(kRegRefractoryLeak, neuron.refractory_leak, formats.coefficient_bits);
  add(kRegRefractoryStep, neuron.refractory_step, formats.v_bits(), Kind::kSigned);
  add(kRegSpikeWeight, neuron.spike_weight, formats.coefficient_bits);
  add(kRegInputWeight, neuron.input_weight, formats.coefficient_bits);
  add(kRegInputDacGain, neuron.input_dac_scale.gain, formats.coefficient_bits);
  add(kRegInputDacShift, neuron.input_dac_scale.shift, kScaleShiftBits);
}

void RegisterFile::add_leaky(const WordLengths& formats) {
  using namespace spec;
  LeakyConstants& neuron = values_.leaky;
  add(kRegLeakyRiseKept, neuron.rise_kept, formats.coefficient_bits);
  add(kRegLeakyCurrentLeak, neuron.filter.a_leak, formats.coefficient_bits);
  add(kRegLeakyGain, neuron.filter.gain, formats.coefficient_bits);
  add(kRegLeakyMembraneLeak, neuron.filter.current_leak, formats.coefficient_bits);
  add(kRegLeakyBias, neuron.bias, formats.current_bits(), Kind::kSigned);
  add(kRegLeakyThreshold, neuron.threshold, formats.current_bits(), Kind::kSigned);
  add(kRegLeakyReset, neuron.reset, formats.current_bits(), Kind::kSigned);
  add(kRegLeakyMode, neuron.mode, 2);
  add(kRegLeakyLoad, write_only_, 32, Kind::kPort);
}

void RegisterFile::add_windows(const CoreVariant& variant) {
  using namespace spec;
  values_.windows.resize(power_of_2(variant.layer_bits));
  int base = kWindowRegBase;
  for (WindowRegisters& window : values_.windows) {
    add(base + kWindowRegLastChannel, window.last_channel, variant.row_bits);
    add(base + kWindowRegLastX, window.last_x, kSideBits);
    add(base + kWindowRegPlane, window.plane, variant.map_bits);
    add(base + kWindowRegMapBase, window.map_base, variant.map_bits);
    add(base + kWindowRegPoolShift, window.pool_shift, kPoolShiftBits);
    add(base + kWindowRegPoolMax, window.pool_max, 1);
    add(base + kWindowRegLastTap, window.last_tap, kSideBits);
    add(base + kWindowRegPadding, window.padding, kSideBits);
    add(base + kWindowRegStep, window.step, kSideBits);
    add(base + kWindowRegLastCorner, window.last_corner, kSideBits);
    base += kWindowRegStride;
  }
}

void RegisterFile::add_router(const CoreVariant& variant) {
  using namespace spec;
  ProjectionRegisters& projection = values_.projection;
  add(kRegAlwaysReads, values_.always_reads, 1);
  add(kRegFromPopulation, projection.population, variant.layer_bits);
  add(kRegFromDelay, projection.delay, variant.delay_bits);
  add(kRegFromLastChannel, projection.last_channel, variant.row_bits);
  add(kRegFromPlane, projection.plane, variant.map_bits);
  add(kRegFromLastX, projection.last_x, variant.row_bits);
  add(kRegFromLastY, projection.last_y, variant.grid_bits);
  add(kRegKernelLastX, projection.kernel_last_x, variant.row_bits);
  add(kRegKernelLastY, projection.kernel_last_y, variant.grid_bits);
  add(kRegStrideX, projection.stride_x, variant.grid_bits);
  add(kRegStrideY, projection.stride_y, variant.grid_bits);
  add(kRegPaddingX, projection.padding_x, variant.grid_bits);
  add(kRegPaddingY, projection.padding_y, variant.grid_bits);
  add(kRegEndsLayer, projection.ends_layer, 1);
  add(kRegProjectionLoad, write_only_, 32, Kind::kPort);

  values_.populations.resize(power_of_2(variant.layer_bits));
  const auto depth_shift_bits =
      static_cast<int>(std::bit_width(static_cast<unsigned>(variant.delay_bits)));
  int base = kPopulationRegBase;
  for (PopulationRegisters& population : values_.populations) {
    add(base + kPopulationRegLastColumn, population.last_column,
        std::max(variant.row_bits, variant.address_bits));
    add(base + kPopulationRegGridLastX, population.last_x, variant.grid_bits);
    add(base + kPopulationRegGridLastY, population.last_y, variant.grid_bits);
    add(base + kPopulationRegGridPool, population.pool, kPoolShiftBits + 1);
    add(base + kPopulationRegGridPlane, population.plane, variant.map_bits);
    add(base + kPopulationRegGridBase, population.base, variant.map_bits - variant.lane_bits);
    add(base + kPopulationRegDepthShift, population.depth_shift, depth_shift_bits);
    add(base + kPopulationRegFirstProjection, population.first_projection, variant.projection_bits);
    base += kPopulationRegStride;
  }
}

void RegisterFile::add_rule(const CoreVariant& variant) {
  using namespace spec;
  RuleRegisters& rule = values_.rule;
  add(kRegLearn, variant.has_router() ? idle_learn_ : rule.learn, 1);
  add(kRegLabel, rule.label, variant.class_bits);
  add(kRegLastClass, rule.last_class, variant.class_bits);
  add(kRegFirstVoteStep, rule.first_vote_step, variant.step_bits);
  add(kRegTarget, rule.target, variant.vote_bits() - 1);
  add(kRegForm, rule.form, 2);
  add(kRegEventRate, rule.event_rate, kEventRateBits);
  add(kRegThetaShift, rule.theta_shift, kThetaShiftBits);
  add(kRegFeedback, write_only_, 32, Kind::kPort);
  add(kRegUpEvents, values_.counters.up_events, variant.counter_bits, Kind::kCounter);
  add(kRegDownEvents, values_.counters.down_events, variant.counter_bits, Kind::kCounter);
  add(kRegPulses, values_.counters.pulses, variant.counter_bits, Kind::kCounter);
  add(kRegQueueFullCycles, values_.counters.queue_full_cycles, variant.counter_bits,
      Kind::kCounter);
  if (variant.has_whole_pulses) add(kRegPulseCycles, values_.pulse_cycles, kLongPulseBits);

  rule.layers.resize(power_of_2(variant.layer_bits));
  int base = kRuleRegBase;
  for (LayerRule& layer : rule.layers) {
    add(base + kRuleRegTheta, layer.theta, kThetaIntBits + kThetaFracBits);
    add(base + kRuleRegWidthGain, layer.width.gain, variant.formats.coefficient_bits);
    add(base + kRuleRegWidthShift, layer.width.shift, kScaleShiftBits);
    add(base + kRuleRegCountShift, layer.count_shift, kCountShiftBits);
    add(base + kRuleRegBoxLow, layer.box_low, variant.formats.v_bits(), Kind::kSigned);
    add(base + kRuleRegBoxHigh, layer.box_high, variant.formats.v_bits(), Kind::kSigned);
    add(base + kRuleRegFirstCarry, layer.first_carry, variant.carry_address_bits());
    add(base + kRuleRegSeed, layer.seed, variant.has_whole_pulses ? 32 : 1);
    base += kRuleRegStride;
  }
}

void RegisterFile::add_programmer(const CoreVariant& variant) {
  using namespace spec;
  CellRegisters& cell = values_.cell;
  add(kRegCellAddress, cell.address, 32);
  add(kRegLastSetCycle, cell.last_set_cycle, kLongPulseBits);
  add(kRegLastResetCycle, cell.last_reset_cycle, kLongPulseBits);
  add(kRegMostPulses, cell.most_pulses, kRetryBits);
  add(kRegCellTarget, write_only_, 32, Kind::kPort);
  add(kRegCellPulses, cell.pulses, variant.counter_bits, Kind::kCounter);
  add(kRegFailedCells, cell.failed_cells, variant.counter_bits, Kind::kCounter);
  add(kRegFailedAddress, cell.failed_address, 32, Kind::kReadOnly);
}

void RegisterFile::reset() {
  for (const Word address : addresses()) {
    if (field_at(address).kind != Kind::kConstant) *field_at(address).value = 0;
  }
}

bool RegisterFile::accepts(const RegisterWrite& write) const {
  if (write.strobes != kWholeWord) return false;
  switch (field_at(write.address).kind) {
    case Kind::kSetting:
    case Kind::kSigned:
    case Kind::kPort:
      return values_.status.busy == 0;
    case Kind::kInput:
      return values_.status.listening != 0;
    case Kind::kReadOnly:
    case Kind::kConstant:
      return false;
    default:
      return true;
  }
}

void RegisterFile::write(const RegisterWrite& write) {
  const auto [value, bits, kind] = field_at(write.address);
  if (kind == Kind::kFlags) {
    *value &= ~write.data;
  } else {
    *value = kind == Kind::kSigned ? sign_extend(write.data, bits) : low_bits(write.data, bits);
  }
}

std::optional<Word> RegisterFile::read(Word address) const {
  const auto [value, bits, kind] = field_at(address);
  if (value == nullptr || kind == Kind::kPort || kind == Kind::kInput || kind == Kind::kCommand)
    return std::nullopt;
  return kind == Kind::kCounter ? std::min(*value, power_of_2(bits) - 1) : low_bits(*value, bits);
}

std::vector<Word> RegisterFile::addresses() const {
  std::vector<Word> used;
  for (Word word = 0; word < std::ssize(fields_); ++word) {
    if (fields_[word].value != nullptr) used.push_back(4 * word);
  }
  return used;
}

std::vector<RegisterWrite> RegisterFile::as_writes() const {
  std::vector<RegisterWrite> writes;
  for (const Word address : addresses()) {
    const RegisterWrite write{address, read(address).value_or(0)};
    if (write.data != 0 && accepts(write)) writes.push_back(write);
  }
  static_assert(spec::kRegEnable == 0, "reversing the order must put the enable last");
  std::ranges::reverse(writes);
  return writes;
}

}  // namespace neuristor
