#include "sim/eda/regress/random_settings.h"

#include <algorithm>
#include <array>

namespace neuristor {
namespace {

void draw_mif(Registers& values, const WordLengths& formats, RandomWords& random) {
  // Most cases keep the sigmoids off their flat ends, and the membrane stable.
  const bool is_tame = !random.one_in(4);
  const int z_bits = is_tame ? formats.z_frac_bits() + spec::kSigmoidIntBits : formats.z_bits();
  const int coefficient_bits = formats.coefficient_bits;
  NeuronConstants& neuron = values.neuron;
  neuron.slope = random.unsigned_word(is_tame ? coefficient_bits - 3 : coefficient_bits);
  neuron.rate = random.unsigned_word(coefficient_bits);
  for (const int k : {0, 1}) {
    neuron.on[k] = random.signed_word(z_bits);
    neuron.off[k] = random.signed_word(z_bits);
    neuron.e[k] = random.signed_word(formats.v_bits());
    neuron.rest.x[k] = random.unsigned_word(formats.x_frac_bits);
  }
  neuron.c = random.unsigned_word(formats.c_bits());
  neuron.g_off = random.unsigned_word(formats.x_frac_bits);
  neuron.implicit = flag(is_tame || random.one_in(2));
  neuron.rest.v = random.signed_word(formats.v_bits());
  values.spike_level = random.one_in(4) ? neuron.rest.v : random.signed_word(formats.v_bits());
}

void draw_threshold(ThresholdConstants& neuron, const CoreVariant& variant, RandomWords& random) {
  const WordLengths& formats = variant.formats;
  const int bits = formats.coefficient_bits;
  neuron.trace_leak = random.unsigned_word(bits);
  neuron.refractory_leak = random.unsigned_word(bits);
  neuron.refractory_step = random.signed_word(formats.v_bits());
  neuron.spike_weight = random.unsigned_word(bits);
  neuron.input_weight = random.unsigned_word(bits);
  neuron.input_dac_scale =
      random.scale(bits, std::min(formats.current_bits(), bits + 4), variant.dac_bits);
}

void draw_rule(RuleRegisters& rule, const CoreVariant& variant, RandomWords& random) {
  constexpr int kThetaBits = spec::kThetaIntBits + spec::kThetaFracBits;
  const int v_bits = variant.formats.v_bits();
  rule.target = random.unsigned_word(variant.vote_bits() - 1);
  rule.form = random.one_in(3) ? spec::kFormAccumulating : random.uniform(2);
  rule.event_rate = random.unsigned_word(spec::kEventRateBits);
  rule.theta_shift = random.uniform(spec::kThetaShiftBits);
  for (LayerRule& layer : rule.layers) {
    const int size_bits = static_cast<int>(random.between(0, variant.is_threshold() ? 12 : 7));
    layer.theta = random.one_in(5) ? random.unsigned_word(kThetaBits)
                                   : random.uniform(spec::kThetaFracBits + size_bits);
    // Wide pulses are rare, because they take long.
    const int usual_bits = random.one_in(10) ? spec::kPulseWidthBits : 2;
    layer.width = random.scale(variant.formats.coefficient_bits, std::max(size_bits, 5),
                               variant.has_whole_pulses
                                   ? spec::kPulseFracBits - static_cast<int>(random.mostly_small(8))
                                   : usual_bits);
    if (variant.has_whole_pulses) layer.seed = random.unsigned_word(32);
    if (variant.carry_bits > 0)
      layer.first_carry = random.unsigned_word(variant.carry_address_bits());
    layer.count_shift = random.one_in(4) ? random.uniform(spec::kCountShiftBits)
                                         : random.between(0, variant.dac_bits);
    // Only rows with a count reach the carries.
    if (variant.has_whole_pulses && !random.one_in(4)) layer.count_shift = random.uniform(1);
    const std::array<Word, 2> edges =
        random.one_in(3) ? std::array{-power_of_2(v_bits - 1), power_of_2(v_bits - 1) - 1}
                         : std::array{random.signed_word(v_bits), random.signed_word(v_bits)};
    layer.box_low = std::ranges::min(edges);
    layer.box_high = std::ranges::max(edges);
  }
}

// A long pulse ends its case, but a core that overlooks a high bit of it ends the pulse too soon.
Word draw_pulse_cycles(RandomWords& random) {
  const Word cycles = random.mostly_small(15);
  if (!random.one_in(8)) return cycles;
  if (random.one_in(2)) return random.uniform(spec::kLongPulseBits);
  return cycles + power_of_2(static_cast<int>(random.between(0, spec::kLongPulseBits - 1)));
}

void draw_programmer(CellRegisters& cell, RandomWords& random) {
  cell.address = random.unsigned_word(32);
  cell.last_set_cycle = draw_pulse_cycles(random);
  cell.last_reset_cycle = draw_pulse_cycles(random);
  cell.most_pulses = random.one_in(4) ? random.unsigned_word(spec::kRetryBits) : random.uniform(2);
}

}  // namespace

void draw_shape(Registers& values, const CoreVariant& variant, Corner corner, RandomWords& random) {
  const Word lanes = variant.lanes();
  const bool is_full = corner == Corner::kFull;
  const bool is_small = corner == Corner::kLongRun || corner == Corner::kRaces;
  const auto some_of = [&](Word most) {
    return random.mostly_small(is_small ? std::min<Word>(most, 3) : most);
  };
  values.last_layer = random.one_in(4) ? 0 : random.uniform(is_small ? 1 : variant.layer_bits);
  values.last_layer = std::min(values.last_layer, (power_of_2(variant.address_bits) / lanes) - 1);
  values.last_input =
      is_full ? power_of_2(variant.row_bits) - 1 : some_of(power_of_2(variant.row_bits) - 1);
  const int layers = static_cast<int>(values.last_layer) + 1;
  const std::vector<int> order = random.permutation(layers);
  Word free_address = 0;
  for (int placed = 0; placed < layers; ++placed) {
    LayerRegisters& layer = values.layers[order[placed]];
    const Word room =
        power_of_2(variant.address_bits) - free_address - (lanes * (layers - placed - 1));
    const bool votes = !variant.is_threshold() && order[placed] == values.last_layer;
    const Word most = std::min(room, power_of_2(votes ? variant.class_bits : variant.row_bits)) - 1;
    layer.last_neuron = is_full && votes ? most : some_of(most);
    // The lanes beyond a layer's last neuron are never written.
    if (is_full) layer.last_neuron |= lanes - 1;
    const Word taken = variant.padded(layer.last_neuron + 1);
    const Word spare = (room - taken) / lanes;
    layer.first_address =
        free_address +
        (lanes * (is_full && placed == layers - 1 ? spare : random.mostly_small(spare)));
    layer.last_block = random.one_in(2) ? 0 : random.uniform(variant.block_bits());
    free_address = layer.first_address + taken;
  }
  const Word last_class =
      is_full ? power_of_2(variant.class_bits) - 1 : random.uniform(variant.class_bits);
  values.rule.last_class =
      variant.is_threshold() ? last_class : values.layers[values.last_layer].last_neuron;
}

void draw_schedule(Registers& values, const CoreVariant& variant, RandomWords& random) {
  const bool is_threshold = variant.is_threshold();
  // With one layer and one step, the very first slot after a reset is judged.
  values.last_step = random.one_in(4) ? 0 : random.mostly_small(random.one_in(6) ? 255 : 15);
  values.last_step = low_bits(values.last_step, variant.step_bits);
  const auto some_steps = [&] {
    return random.one_in(6)
               ? random.uniform(variant.step_bits)
               : low_bits(random.mostly_small(values.last_step + 1), variant.step_bits);
  };
  // Delayed inputs, like threshold neurons, need a frame in each step.
  const bool needs_frames =
      is_threshold || (variant.has_router() && values.populations[0].depth_shift > 0);
  values.last_phase = needs_frames ? 0 : some_steps();
  values.frames = flag(needs_frames || random.one_in(2));
  values.keep_state = flag(!random.one_in(3));
  values.spike_enable = flag(!random.one_in(3));
  values.spike_layer = random.between(0, values.last_layer);
  values.skip_rows = flag(random.one_in(2));
  values.early_margin =
      random.one_in(2)
          ? random.unsigned_word(random.one_in(4) ? variant.margin_bits() : variant.vote_bits())
          : 0;
  values.early_mask = random.one_in(2) ? 0 : some_steps();
  if (!variant.has_learner) return;
  values.rule.learn = flag(!random.one_in(5));
  values.rule.label = random.between(0, values.rule.last_class);
  values.rule.first_vote_step = some_steps();
}

// A core that overlooks the high bit ends too soon, so a case need not get that far.
void lengthen_schedule(Registers& values, const CoreVariant& variant, RandomWords& random) {
  constexpr int kReachableBit = 10;
  const int top_bit = variant.step_bits - 1;
  const int bit = random.one_in(2) ? std::min(kReachableBit, top_bit)
                                   : static_cast<int>(random.between(top_bit / 2, top_bit));
  values.last_step |= power_of_2(bit);
  if (!random.one_in(4)) values.early_margin = 0;
}

LeakyConstants draw_leaky(const WordLengths& formats, RandomWords& random) {
  const auto fraction = [&] { return random.unsigned_word(formats.coefficient_bits); };
  const auto level = [&] { return random.signed_word(formats.current_bits()); };
  // A silent neuron's membrane is exactly at a threshold of 0.
  const bool is_plain = random.one_in(4);
  return {.filter = {fraction(), fraction(), fraction()},
          .bias = is_plain ? 0 : level(),
          .threshold = is_plain ? 0 : level(),
          .reset = level(),
          .mode = random.uniform(2),
          .rise_kept = fraction()};
}

void draw_constants(Registers& values, const CoreVariant& variant, RandomWords& random) {
  const WordLengths& formats = variant.formats;
  const bool is_threshold = variant.is_threshold();
  const int bits = formats.coefficient_bits;
  values.neuron.synapse_leak = random.unsigned_word(bits);
  values.neuron.synapse_gain = random.unsigned_word(bits);
  if (is_threshold) {
    draw_threshold(values.threshold, variant, random);
  } else if (!variant.is_leaky()) {
    draw_mif(values, formats, random);
  }
  if (variant.has_constants()) values.leaky = draw_leaky(formats, random);
  const int input_bits = is_threshold ? formats.v_bits() : formats.current_bits();
  const int output_bits = is_threshold ? std::min(formats.current_bits(), bits) : formats.v_bits();
  for (LayerRegisters& layer : values.layers) {
    const int headroom_bits = static_cast<int>(random.mostly_small(input_bits));
    layer.input_scale = random.scale(bits, variant.adc_bits, input_bits - headroom_bits);
    layer.dac_scale = random.scale(bits, output_bits, variant.dac_bits);
  }
  if (variant.has_learner) draw_rule(values.rule, variant, random);
  if (variant.has_whole_pulses) values.pulse_cycles = draw_pulse_cycles(random);
  if (variant.has_programmer) draw_programmer(values.cell, random);
}

std::vector<FeedbackTables> draw_tables(const Registers& values, const CoreVariant& variant,
                                        RandomWords& random) {
  std::vector<FeedbackTables> tables(variant.has_learner ? values.last_layer + 1 : 0);
  for (std::size_t layer = 0; layer < tables.size(); ++layer) {
    auto& [readout, feedback] = tables[layer];
    readout.resize(power_of_2(variant.class_bits), values.layers[layer].last_neuron + 1);
    feedback.resizeLike(readout);
    for (std::int8_t& entry : readout.reshaped()) entry = random.one_in(2) ? 1 : -1;
    for (std::int8_t& entry : feedback.reshaped()) {
      entry = static_cast<std::int8_t>(random.signed_word(spec::kFeedbackBits));
    }
  }
  return tables;
}

}  // namespace neuristor
