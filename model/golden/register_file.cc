#include "model/golden/register_file.h"

namespace neuristor {

RegisterFile::RegisterFile(const CoreVariant& variant)
    : fields_(power_of_2(spec::kRegAddressBits) / 4) {
  using namespace spec;
  const WordLengths& formats = variant.formats;
  add(kRegEnable, values_.enable, 1, Kind::kControl);
  add_status(variant);
  add(kRegLastLayer, values_.last_layer, variant.layer_bits);
  add(kRegLastStep, values_.last_step, kStepBits);
  add(kRegLastPhase, values_.last_phase, kStepBits);
  add(kRegLastInput, values_.last_input, variant.row_bits);
  add(kRegFrames, values_.frames, 1);
  add(kRegSpikeEnable, values_.spike_enable, 1);
  add(kRegSpikeLayer, values_.spike_layer, variant.layer_bits);
  add(kRegSynapseLeak, values_.neuron.synapse_leak, formats.coefficient_bits);
  add(kRegSynapseGain, values_.neuron.synapse_gain, formats.coefficient_bits);
  if (variant.is_threshold()) {
    add_threshold(formats);
  } else if (variant.is_leaky()) {
    add_leaky(formats);
  } else {
    add_mif(formats);
  }
  if (variant.has_learner) add_rule(variant);
  if (variant.has_windows) add_windows(variant);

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
  add(kRegSaturations, status.saturations, 32, Kind::kControl);
  add(kRegDacClips, status.dac_clips, 32, Kind::kControl);
  add(kRegSamples, status.samples, 32, Kind::kControl);
  add(kRegBusyCycles, status.busy_cycles, 32, Kind::kControl);
  add(kRegInputEvents, status.input_events, 32, Kind::kControl);
  add(kRegOutputSpikes, status.output_spikes, 32, Kind::kControl);
  add(kRegInterruptEnable, status.interrupt_enable, kInterruptBits, Kind::kControl);
  add(kRegInterruptStatus, status.interrupts, kInterruptBits, Kind::kFlags);
  add(kRegClassIndex, status.class_index, variant.class_bits, Kind::kReadOnly);
  add(kRegScoreLow, status.score_low, 32, Kind::kReadOnly);
  add(kRegScoreHigh, status.score_high, 32, Kind::kReadOnly);
  add(kRegBuild, status.build, 32, Kind::kReadOnly);
  status.build =
      (variant.lane_bits << kBuildLaneBitsBit) |
      (flag(variant.is_threshold()) << kBuildNeuronKindBit) |
      (flag(variant.has_learner) << kBuildHasLearnerBit) |
      (variant.layer_bits << kBuildLayerBitsBit) | (variant.row_bits << kBuildRowBitsBit) |
      (variant.address_bits << kBuildAddressBitsBit) | (variant.class_bits << kBuildClassBitsBit);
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
  add(kRegLeakyLoad, table_entry_, 32, Kind::kPort);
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

void RegisterFile::add_rule(const CoreVariant& variant) {
  using namespace spec;
  RuleRegisters& rule = values_.rule;
  add(kRegLearn, rule.learn, 1);
  add(kRegLabel, rule.label, variant.class_bits);
  add(kRegLastClass, rule.last_class, variant.class_bits);
  add(kRegFirstVoteStep, rule.first_vote_step, kStepBits);
  add(kRegTarget, rule.target, variant.vote_bits() - 1);
  add(kRegForm, rule.form, 2);
  add(kRegEventRate, rule.event_rate, kEventRateBits);
  add(kRegThetaShift, rule.theta_shift, kThetaShiftBits);
  add(kRegFeedback, table_entry_, 32, Kind::kPort);
  add(kRegUpEvents, values_.counters.up_events, 32, Kind::kControl);
  add(kRegDownEvents, values_.counters.down_events, 32, Kind::kControl);
  add(kRegPulses, values_.counters.pulses, 32, Kind::kControl);
  add(kRegQueueFullCycles, values_.counters.queue_full_cycles, 32, Kind::kControl);

  rule.layers.resize(power_of_2(variant.layer_bits));
  int base = kRuleRegBase;
  for (LayerRule& layer : rule.layers) {
    add(base + kRuleRegTheta, layer.theta, kThetaIntBits + kThetaFracBits);
    add(base + kRuleRegWidthGain, layer.width.gain, variant.formats.coefficient_bits);
    add(base + kRuleRegWidthShift, layer.width.shift, kScaleShiftBits);
    add(base + kRuleRegCountShift, layer.count_shift, kCountShiftBits);
    add(base + kRuleRegBoxLow, layer.box_low, variant.formats.v_bits(), Kind::kSigned);
    add(base + kRuleRegBoxHigh, layer.box_high, variant.formats.v_bits(), Kind::kSigned);
    base += kRuleRegStride;
  }
}

void RegisterFile::reset() {
  for (const Word address : addresses()) {
    if (address != spec::kRegBuild) *field_at(address).value = 0;
  }
}

bool RegisterFile::accepts(const RegisterWrite& write) const {
  const Kind kind = field_at(write.address).kind;
  return write.strobes == kWholeWord && kind != Kind::kReadOnly &&
         (values_.status.busy == 0 || kind == Kind::kControl || kind == Kind::kFlags);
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
  if (value == nullptr || kind == Kind::kPort) return std::nullopt;
  return low_bits(*value, bits);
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
