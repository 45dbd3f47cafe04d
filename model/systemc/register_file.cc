#include "neuristor/systemc/register_file.h"

namespace neuristor {

RegisterFile::RegisterFile(const CoreVariant& variant) : fields_(1 << spec::kRegAddressBits) {
  using namespace spec;
  const Formats& formats = variant.formats;
  add(kRegEnable, values_.enable, 1);
  add(kRegBusy, values_.busy, 1, Kind::kReadOnly);
  add(kRegSaturations, values_.saturations, 32, Kind::kReadOnly);
  add(kRegDacClips, values_.dac_clips, 32, Kind::kReadOnly);
  add(kRegLastLayer, values_.last_layer, variant.layer_bits);
  add(kRegLastStep, values_.last_step, kStepBits);
  add(kRegLastPhase, values_.last_phase, kStepBits);
  add(kRegLastInput, values_.last_input, variant.row_bits);
  add(kRegFrames, values_.frames, 1);
  add_neuron(formats);
  if (variant.is_threshold()) add_threshold(formats);
  if (variant.has_learner) add_rule(variant);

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
  fields_[address] = {&value, bits, kind};
}

void RegisterFile::add_neuron(const Formats& formats) {
  using namespace spec;
  NeuronConstants& neuron = values_.neuron;
  add(kRegSynapseLeak, neuron.synapse_leak, formats.coefficient_bits);
  add(kRegSynapseGain, neuron.synapse_gain, formats.coefficient_bits);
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
  add(kRegImplicit, neuron.implicit, 1);
  add(kRegRestV, neuron.rest.v, formats.v_bits(), Kind::kSigned);
  add(kRegRestX1, neuron.rest.x[0], formats.x_frac_bits);
  add(kRegRestX2, neuron.rest.x[1], formats.x_frac_bits);
}

void RegisterFile::add_threshold(const Formats& formats) {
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
  add(kRegUpEvents, values_.counters.up_events, 32, Kind::kReadOnly);
  add(kRegDownEvents, values_.counters.down_events, 32, Kind::kReadOnly);
  add(kRegPulses, values_.counters.pulses, 32, Kind::kReadOnly);
  add(kRegQueueFullCycles, values_.counters.queue_full_cycles, 32, Kind::kReadOnly);

  rule.layers.resize(power_of_2(variant.layer_bits));
  int base = kRuleRegBase;
  for (LayerRule& layer : rule.layers) {
    add(base + kRuleRegTheta, layer.theta, kThetaIntBits + kThetaFracBits);
    add(base + kRuleRegWidthGain, layer.width.gain, variant.formats.coefficient_bits);
    add(base + kRuleRegWidthShift, layer.width.shift, kScaleShiftBits);
    add(base + kRuleRegCountShift, layer.count_shift, kCountShiftBits);
    add(base + kRuleRegBoxLow, layer.box_low, variant.formats.v_bits(), Kind::kSigned);
    add(base + kRuleRegBoxHigh, layer.box_high, variant.formats.v_bits(), Kind::kSigned);
    base += kLayerRegStride;
  }
}

void RegisterFile::reset() {
  for (const Word address : addresses()) *fields_[address].value = 0;
}

void RegisterFile::write(RegisterWrite write) {
  const Field& field = fields_[write.address];
  if (field.kind == Kind::kReadOnly) return;
  *field.value = field.kind == Kind::kSigned ? sign_extend(write.data, field.bits)
                                             : low_bits(write.data, field.bits);
}

Word RegisterFile::read(Word address) const {
  const Field& field = fields_[address];
  return field.value == nullptr ? 0 : low_bits(*field.value, field.bits);
}

std::vector<Word> RegisterFile::addresses() const {
  std::vector<Word> used;
  for (Word address = 0; address < std::ssize(fields_); ++address) {
    if (fields_[address].value != nullptr) used.push_back(address);
  }
  return used;
}

}  // namespace neuristor
