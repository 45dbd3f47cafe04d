#include "neuristor/systemc/register_file.h"

#include <algorithm>

namespace neuristor {

RegisterFile::RegisterFile(const CoreVariant& variant) : fields_(1 << spec::kRegAddressBits) {
  using namespace spec;
  const auto add = [&](int address, Word& value, int bits, Kind kind = Kind::kUnsigned) {
    fields_[address] = {&value, bits, kind};
  };
  const Formats& formats = variant.formats;
  NeuronConstants& neuron = values_.neuron;
  add(kRegEnable, values_.enable, 1);
  add(kRegBusy, values_.busy, 1, Kind::kReadOnly);
  add(kRegSaturations, values_.saturations, 32, Kind::kReadOnly);
  add(kRegDacClips, values_.dac_clips, 32, Kind::kReadOnly);
  add(kRegLastLayer, values_.last_layer, variant.layer_bits);
  add(kRegLastStep, values_.last_step, kStepBits);
  add(kRegLastPhase, values_.last_phase, kStepBits);
  add(kRegLastInput, values_.last_input, variant.row_bits);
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

std::vector<RegisterWrite> configuration_for(const Program& program) {
  RegisterFile file(variant_for(program));
  Registers& values = file.values();
  values.enable = 1;
  values.last_layer = std::ssize(program.layers) - 1;
  values.last_step = program.steps - 1;
  values.last_phase = program.inject_every_steps - 1;
  values.last_input = program.layers.front().readout.inputs() - 1;
  values.neuron = program.neuron;
  Word first_address = 0;
  auto registers = values.layers.begin();
  for (const ProgramLayer& layer : program.layers) {
    *registers++ = {.last_neuron = layer.readout.outputs() - 1,
                    .first_address = first_address,
                    .last_block = layer.readout.blocks() - 1,
                    .input_scale = layer.input_scale,
                    .dac_scale = layer.dac_scale};
    first_address += layer.readout.outputs();
  }

  std::vector<RegisterWrite> writes;
  for (const Word address : file.addresses()) {
    if (const Word data = file.read(address); data != 0) writes.push_back({address, data});
  }
  static_assert(spec::kRegEnable == 0, "reversing the order must put the enable last");
  std::ranges::reverse(writes);
  return writes;
}

}  // namespace neuristor
