#include "sim/eda/gates/logic_cones.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>

namespace neuristor {

LogicCones::LogicCones(std::span<const Gate> gates, std::span<const int> sources)
    : places_(sources.size()), values_(sources.size()), toggles_(sources.size()) {
  std::vector<Sources> reaching(sources.size());
  for (Net net = 0; net < sources.size(); ++net) {
    source_bits_.push_back(static_cast<std::uint16_t>(sources[net] % changed_.size()));
    reaching[net].set(source_bits_.back());
  }
  // A gate has all the sources of its inputs, so cones with fewer sources can go first. Within a
  // cone, gates go by depth and then by their number of inputs, so that a loop has no branch.
  std::unordered_map<Sources, std::size_t> cone_numbers;
  std::vector<int> depths(sources.size());
  std::vector<std::tuple<std::size_t, std::size_t, int, int, const Gate*>> order;
  for (const Gate& gate : gates) {
    Sources all;
    for (const Net input : gate.function.inputs) all |= reaching[input];
    all |= reaching[0];  // Even a gate with no input needs its first update.
    for (const Net input : gate.function.inputs) {
      if (reaching[input] == all)
        depths[gate.output] = std::max(depths[gate.output], depths[input] + 1);
    }
    reaching[gate.output] = all;
    order.emplace_back(all.count(),
                       cone_numbers.try_emplace(all, cone_numbers.size()).first->second,
                       depths[gate.output], gate.input_count, &gate);
  }
  std::ranges::sort(order);

  std::vector<bool> is_driven(sources.size());
  for (const Gate& gate : gates) is_driven[gate.output] = true;
  auto next_place = static_cast<std::uint32_t>(gates.size());
  for (Net net = 0; net < sources.size(); ++net) {
    if (!is_driven[net]) places_[net] = next_place++;
  }
  for (const auto& entry : order) {
    const Gate& gate = *std::get<const Gate*>(entry);
    const auto place = static_cast<std::uint32_t>(gates_.size());
    if (cones_.empty() || cones_.back().sources != reaching[gate.output])
      cones_.push_back({reaching[gate.output], {}});
    std::vector<Stretch>& stretches = cones_.back().stretches;
    if (stretches.empty() || stretches.back().inputs != gate.input_count)
      stretches.push_back({gate.input_count, place});
    stretches.back().end = place + 1;
    places_[gate.output] = place;
    gates_.push_back(placed(gate.function));
  }
  changed_.set();
}

LogicCones::Function LogicCones::placed(Function function) const {
  for (Net& input : function.inputs) input = places_[input];
  return function;
}

template <int kInputs>
void LogicCones::update(Stretch stretch) {
  if constexpr (kInputs > 0) {
    if (stretch.inputs != kInputs) {
      update<kInputs - 1>(stretch);
      return;
    }
  }
  // Bytes may alias anything, so the members would be loaded again for each gate.
  const Function* gates = gates_.data();
  std::uint8_t* values = values_.data();
  std::uint32_t* toggles = toggles_.data();
  for (std::size_t gate = stretch.first; gate < stretch.end; ++gate) {
    const std::uint8_t value = evaluate<kInputs>(gates[gate], values);
    toggles[gate] += value ^ std::exchange(values[gate], value);
  }
}

void LogicCones::update() {
  const Sources changed = std::exchange(changed_, {});
  for (const Cone& cone : cones_) {
    if ((cone.sources & changed).none()) continue;
    for (const Stretch stretch : cone.stretches) update<kMostVariables>(stretch);
  }
}

}  // namespace neuristor
