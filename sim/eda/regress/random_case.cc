#include "sim/eda/regress/random_case.h"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>

#include "sim/eda/regress/random_graph.h"
#include "sim/eda/regress/random_settings.h"
#include "sim/eda/regress/random_windows.h"

namespace neuristor {
namespace {

using Writes = std::vector<RegisterWrite>;

// A case ends here, wherever it has got to: pulses can make a sample take very long.
constexpr std::int64_t kMostCycles = 40'000;

constexpr std::array kScheduleAddresses{
    spec::kRegLastStep,    spec::kRegLastPhase, spec::kRegFrames,   spec::kRegSpikeEnable,
    spec::kRegSpikeLayer,  spec::kRegLearn,     spec::kRegLabel,    spec::kRegFirstVoteStep,
    spec::kRegEarlyMargin, spec::kRegEarlyMask, spec::kRegSkipRows, spec::kRegKeepState};

bool is_shape(Word address, const CoreVariant& variant) {
  using namespace spec;
  if (address >= kWindowRegBase && address < kLayerRegBase) return true;
  if (variant.has_router() && address >= kPopulationRegBase && address < kRuleRegBase) return true;
  if (address >= kLayerRegBase && address < kRuleRegBase) {
    return (address - kLayerRegBase) % kLayerRegStride <= kLayerRegLastBlock;
  }
  return address == kRegLastLayer || address == kRegLastInput || address == kRegLastClass ||
         address == kRegAlwaysReads;
}

bool is_schedule(Word address) { return std::ranges::count(kScheduleAddresses, address) > 0; }

// Zeros too, and not the Enable.
Writes writes_of(const RegisterFile& file, const std::function<bool(Word address)>& is_wanted) {
  Writes writes;
  for (const Word address : file.addresses()) {
    const std::optional<Word> value = file.read(address);
    if (value && address != spec::kRegEnable && is_wanted(address)) {
      writes.push_back({address, *value});
    }
  }
  return writes;
}

// Every register first gets junk, which its real value must replace. The core is not yet enabled.
Writes configuration(RegisterFile& file, const CoreVariant& variant, RandomWords& random) {
  const Writes settings = writes_of(file, [](Word) { return true; });
  Writes writes = settings;
  for (RegisterWrite& write : writes) write.data = random.uniform(32);
  std::ranges::copy(settings, std::back_inserter(writes));
  std::ranges::copy(
      table_writes(draw_tables(file.values(), variant, random), file.values(), variant),
      std::back_inserter(writes));
  for (Word index = 0; variant.has_constants() && index <= file.values().last_layer; ++index) {
    const LayerRegisters& layer = file.values().layers[index];
    std::vector<LeakyConstants> neurons(layer.last_neuron + 1);
    for (LeakyConstants& neuron : neurons) neuron = draw_leaky(variant.formats, random);
    std::ranges::copy(leaky_writes(neurons, layer.first_address, variant),
                      std::back_inserter(writes));
  }
  return writes;
}

RegisterWrite cell_write(RandomWords& random) {
  return {spec::kRegCellTarget, random.one_in(8)
                                    ? random.uniform(32)
                                    : (random.mostly_small(63) << spec::kCellTargetToleranceBit) |
                                          random.unsigned_word(spec::kSenseBits)};
}

// Whether the core takes one of these depends on the cycle, so none may alter a sample's course.
Writes stray_writes(const CoreVariant& variant, RandomWords& random) {
  RegisterFile file(variant);
  draw_constants(file.values(), variant, random);
  Writes writes =
      writes_of(file, [&](Word at) { return !is_shape(at, variant) && !is_schedule(at); });
  const Writes unchanged = writes;
  file.values().status.busy = 1;
  for (RegisterWrite& write : writes) {
    const bool is_nearly_full = random.one_in(2);
    if (!file.accepts(write)) continue;
    write.data = is_nearly_full ? power_of_2(32) - 1 - random.uniform(3) : random.uniform(32);
  }
  file.values().status.busy = 0;
  file.values().status.listening = 1;
  for (Word count = 0; count < std::ssize(unchanged) / 4; ++count) {
    RegisterWrite refused{random.uniform(spec::kRegAddressBits), random.uniform(32)};
    if (random.one_in(2))
      refused.address = unchanged[random.between(0, std::ssize(unchanged) - 1)].address;
    if (file.accepts(refused)) refused.strobes = random.between(0, kWholeWord - 1);
    writes.push_back(refused);
  }
  for (int left = variant.has_programmer ? 8 : 0; left > 0; --left)
    writes.push_back(cell_write(random));
  Writes shuffled;
  for (const int index : random.permutation(static_cast<int>(writes.size()))) {
    shuffled.push_back(writes[index]);
  }
  return shuffled;
}

// Flags are cleared, and counters set, so often that some writes meet their causes in one cycle.
Writes racing_writes(RandomWords& random) {
  using namespace spec;
  Writes writes{{kRegInterruptEnable, power_of_2(kInterruptBits) - 1}};
  for (const Word counter : {kRegSamples, kRegSaturations, kRegOutputSpikes}) {
    writes.insert(writes.end(), 4, {kRegInterruptStatus, power_of_2(kInterruptBits) - 1});
    writes.push_back({counter, random.uniform(32)});
  }
  return writes;
}

// Rows come in any order, often twice in a row, and sometimes beyond the last.
void add_frame(std::vector<InputEvent>& events, Word last_input, const CoreVariant& variant,
               RandomWords& random) {
  constexpr Word kMostEvents = 100;
  Word row = 0;
  for (Word left = random.mostly_small(std::min((2 * last_input) + 3, kMostEvents)); left >= 0;
       --left) {
    if (!random.one_in(3)) {
      row = random.one_in(10) ? last_input : random.between(0, last_input);
      if (random.one_in(30)) row = random.uniform(variant.row_bits);
    }
    events.push_back({row, random.signed_word(variant.dac_bits), left == 0});
  }
}

HostSample random_sample(const Registers& shape, const CoreVariant& variant, bool is_long,
                         RandomWords random) {
  RegisterFile file(variant);
  Registers& values = file.values();
  values.last_layer = shape.last_layer;
  values.rule.last_class = shape.rule.last_class;
  std::ranges::copy(shape.populations, values.populations.begin());
  draw_schedule(values, variant, random);
  if (is_long) lengthen_schedule(values, variant, random);
  HostSample sample{
      .events = {}, .writes = writes_of(file, is_schedule), .uses_bus = random.one_in(4)};
  // A write makes the core forget the rows, or the state, that the sample before has left.
  for (const Word address : {spec::kRegSkipRows, spec::kRegKeepState}) {
    if (random.one_in(2))
      std::erase_if(sample.writes, [&](const auto& write) { return write.address == address; });
  }
  sample.writes.insert(sample.writes.begin(), {spec::kRegEnable, 0});
  sample.writes.push_back({spec::kRegEnable, 1});
  // The sample's events then come while the last of these cells is programmed.
  for (Word left = variant.has_programmer ? random.uniform(2) : 0; left > 0; --left)
    sample.writes.push_back(cell_write(random));
  const Word frames = values.frames != 0 ? (values.last_step / (values.last_phase + 1)) + 1 : 1;
  constexpr Word kMostFrames = kMostCycles / 8;  // No step is quicker.
  for (Word frame = 0; frame < std::min(frames, kMostFrames); ++frame) {
    add_frame(sample.events, shape.last_input, variant, random);
  }
  return sample;
}

}  // namespace

BatchPlan random_case(const CoreVariant& variant, std::uint64_t seed, std::uint64_t index,
                      RandomTiles& tiles) {
  const auto stream = [=](std::uint64_t part, std::uint64_t sample = 0) {
    return Random(seed, StreamId::kRegression, {index, part, sample});
  };
  RandomWords random(stream(0));
  RegisterFile file(variant);
  Registers& values = file.values();
  // Rare corners take turns, so that a short regression reaches each of them.
  const auto corner = static_cast<Corner>(
      std::min<std::uint64_t>(index % 10, static_cast<std::uint64_t>(Corner::kNone)));
  const bool is_long = corner == Corner::kLongRun;
  Writes table;
  if (variant.has_router()) {
    table = draw_graph(values, variant, corner, random);
  } else {
    (variant.has_windows ? draw_windows : draw_shape)(values, variant, corner, random);
  }
  draw_constants(values, variant, random);

  std::vector<LayerColumns> columns;
  for (Word layer = 0; layer <= values.last_layer; ++layer) {
    const Word side = variant.has_windows ? values.windows[layer].side() : 1;
    const Word outputs = variant.has_router()
                             ? values.populations[layer + 1].last_column + 1
                             : (values.layers[layer].last_neuron + 1) / side / side;
    columns.push_back(
        {.outputs = static_cast<int>(outputs),
         .blocks = static_cast<int>(values.layers[layer].last_block) + 1,
         .conversion_cycles = static_cast<int>(random.mostly_small(is_long ? 3 : 63)) + 1});
  }
  tiles.become(std::move(columns), variant.adc_bits, stream(1));

  BatchPlan plan;
  plan.last_cycle = kMostCycles - 1;
  HostPlan& host = plan.host;
  host.configuration = configuration(file, variant, random);
  std::ranges::copy(table, std::back_inserter(host.configuration));
  host.stray_writes =
      corner == Corner::kRaces ? racing_writes(random) : stray_writes(variant, random);
  // A sample that repeats the one before it needs no writes, so it is offered during that one.
  const bool repeats = random.one_in(3);
  host.sample = [=, shape = values](int sample) {
    HostSample drawn =
        random_sample(shape, variant, is_long, RandomWords(stream(2, repeats ? 0 : sample)));
    if (repeats) drawn.writes.clear();
    return drawn;
  };
  const Writes last_writes =
      repeats ? random_sample(values, variant, is_long, RandomWords(stream(2))).writes
              : Writes{{spec::kRegEnable, 1}};
  std::ranges::copy(last_writes, std::back_inserter(host.configuration));
  host.first_sample = static_cast<int>(random.uniform(1));
  host.samples = static_cast<int>(random.between(2, 5));
  host.stalls = {seed, index, std::array{0.05, 0.3, 0.6, 0.85}[random.uniform(2)]};
  if (corner == Corner::kRaces) {
    host.samples = 12;
    host.stalls.fraction = 0.05;
  }
  host.test_enable = random.one_in(8);
  for (Word left = random.one_in(3) ? 3 : 0; left > 0; --left) {
    host.commands.push_back(
        {random.mostly_small(1023) + 1, random.one_in(3) ? random.uniform(32) : 1});
  }
  if (random.one_in(3)) host.resets = {random.mostly_small(2047) + 1, random.mostly_small(255) + 1};
  if (random.one_in(4)) host.resets_in_pulses = {random.mostly_small(255) + 1};
  return plan;
}

}  // namespace neuristor
