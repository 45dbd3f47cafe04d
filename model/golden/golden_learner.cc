#include "model/golden/golden_learner.h"

#include <algorithm>

#include "model/learning/triggered/error_events.h"

namespace neuristor {
namespace {

// In cycles, from docs/hardware/learner.md.
constexpr int kTraceToVotes = 2;
constexpr int kVotesToVisit = 1;
constexpr int kVisitToDecision = 3;

}  // namespace

GoldenLearner::GoldenLearner(const CoreVariant& variant, Registers& registers)
    : variant_(variant),
      registers_(registers),
      layers_(power_of_2(variant.layer_bits)),
      rounder_(variant, registers) {
  if (!variant.has_learner) return;
  neurons_.resize(power_of_2(variant.address_bits));
  tables_.feedback = tables_.readout.setZero(power_of_2(variant.class_bits), std::ssize(neurons_));
}

void GoldenLearner::reset() {
  now_ = {};
  rounder_.reset();
  std::ranges::fill(layers_, Layer{});
}

void GoldenLearner::load_table_entry(Word data) {
  if (!variant_.has_learner) return;
  const Word address = low_bits(data >> spec::kFeedbackAddressBit, variant_.address_bits);
  const Word index = low_bits(data >> spec::kFeedbackClassBit, variant_.class_bits);
  tables_.readout(index, address) = low_bits(data >> spec::kFeedbackReadoutBit, 1) != 0 ? 1 : -1;
  tables_.feedback(index, address) =
      static_cast<std::int8_t>(sign_extend(data, spec::kFeedbackBits));
  neurons_[address].accumulator = 0;
}

void GoldenLearner::watch_update(const NeuronPlace& place, Word address, Word u) {
  neurons_[address].is_in_box = is_in_box(u, registers_.rule.layers[place.layer]);
  if (place.neuron == 0) votes_.assign(registers_.rule.last_class + 1, 0);
  if (!variant_.is_threshold()) {
    if (place.neuron < std::ssize(votes_)) votes_[place.neuron] = u;
  } else if (u > 0) {
    for (Word index = 0; index < std::ssize(votes_); ++index)
      votes_[index] += tables_.readout(index, address);
  }
}

void GoldenLearner::watch_row(Word layer, Word index, Word pulses) {
  CountRange& counts = layers_[layer].latched_counts;
  if (index == 0) counts = {};
  counts.widen_to(pulses);
  if (variant_.has_whole_pulses) rounder_.watch_row(layer, index, pulses);
}

void GoldenLearner::watch_read(const SlotOrder& slot) {
  Layer& layer = layers_[slot.layer()];
  layer.read_counts = layer.latched_counts;
  rounder_.watch_read(slot.layer());
  layer.awaits_pass = registers_.rule.learn != 0 && judges(slot);
}

bool GoldenLearner::judges(const SlotOrder& slot) const {
  const bool is_last_step = slot.step() == registers_.last_step;
  if (variant_.is_threshold())
    return is_last_step || slot.step() >= registers_.rule.first_vote_step;
  return registers_.rule.learn != 0 && is_last_step && slot.layer() == registers_.last_layer;
}

Cycle GoldenLearner::judge(Word layer, Cycle last_trace) {
  const RuleRegisters& rule = registers_.rule;
  const bool is_threshold = variant_.is_threshold();
  const bool passes_votes_on = is_threshold && layer == registers_.last_layer;
  now_.holds_updates = true;
  now_.judged_layer = layer;
  now_.votes_ready = last_trace + kTraceToVotes + (passes_votes_on ? rule.last_class : 0);
  if (rule.learn != 0) {
    deltas_ = is_threshold ? squared_deltas(votes_, rule) : hinge_deltas(votes_, rule);
    now_.next_visit = {now_.votes_ready + kVotesToVisit, is_threshold ? layer : 0, 0};
  }
  return now_.votes_ready;
}

// The order matters: a place that is given back, or an event that is queued, counts from the next
// cycle.
void GoldenLearner::advance(Cycle cycle, bool pulse_ready) {
  if (now_.next_visit && now_.next_visit->due <= cycle) visit(cycle);
  if (!rounder_.is_idle()) {
    rounder_.advance(cycle, now_.writer);
  } else if (now_.writer.is_idle()) {
    arbitrate(cycle);
  } else if (const std::optional<Word> layer =
                 now_.writer.advance(cycle, pulse_ready, registers_.counters.pulses)) {
    --layers_[*layer].unwritten_events;
  }
  if (!now_.decisions.empty() && now_.decisions.front().due == cycle) {
    decide(now_.decisions.front());
    now_.decisions.pop_front();
  }
  if (registers_.rule.learn == 0 && cycle == now_.votes_ready) now_.holds_updates = false;
}

void GoldenLearner::show(Cycle cycle, CorePorts& ports) const {
  rounder_.show(ports);
  now_.writer.show(cycle, ports);
}

void GoldenLearner::visit(Cycle cycle) {
  if (now_.decisions.size() + now_.up_events.size() + now_.down_events.size() ==
      spec::kEventQueueDepth) {
    ++registers_.counters.queue_full_cycles;
    return;
  }
  Visit& next = *now_.next_visit;
  now_.decisions.push_back({cycle + kVisitToDecision, next.layer, next.neuron});
  if (is_last(next)) {
    now_.next_visit.reset();
  } else if (next.neuron++ == registers_.layers[next.layer].last_neuron) {
    next = {cycle, next.layer + 1, 0};
  }
}

void GoldenLearner::arbitrate(Cycle cycle) {
  if (now_.up_events.empty() && now_.down_events.empty()) return;
  now_.last_was_up = now_.down_events.empty() || (!now_.up_events.empty() && !now_.last_was_up);
  std::deque<ErrorEvent>& queue = now_.last_was_up ? now_.up_events : now_.down_events;
  const ErrorEvent& event = queue.front();
  if (variant_.has_whole_pulses) {
    rounder_.take(event, cycle);
  } else {
    const Word ticks = pulse_ticks(event.size, registers_.rule.layers[event.layer]);
    now_.writer.take(event, std::min(ticks, kWidestPulseTicks), layers_[event.layer].read_counts,
                     cycle);
  }
  queue.pop_front();
}

void GoldenLearner::decide(const Visit& visit) {
  const Word address =
      low_bits(registers_.layers[visit.layer].first_address + visit.neuron, variant_.address_bits);
  Neuron& neuron = neurons_[address];
  Layer& layer = layers_[visit.layer];
  Word& theta = registers_.rule.layers[visit.layer].theta;
  if (variant_.has_whole_pulses && visit.neuron == 0) rounder_.draw_for(visit.layer);
  Word size = 0;
  if (neuron.is_in_box) {
    size = trigger(registers_.rule, local_error(&tables_.feedback(0, address), deltas_),
                   neuron.accumulator, theta, layer.credit);
  } else {
    pass_quietly(registers_.rule, 1, theta, layer.credit);
  }
  if (size != 0) {
    (size > 0 ? now_.up_events : now_.down_events).push_back({visit.layer, visit.neuron, size});
    ++(size > 0 ? registers_.counters.up_events : registers_.counters.down_events);
    ++layer.unwritten_events;
  }
  if (is_last(visit)) now_.holds_updates = layer.awaits_pass = false;
}

bool GoldenLearner::is_last(const Visit& visit) const {
  return visit.layer == now_.judged_layer &&
         visit.neuron == registers_.layers[visit.layer].last_neuron;
}

Word GoldenLearner::pulses_for(Word layer, Word dac_code) const {
  return pulse_count(static_cast<float>(dac_code), registers_.rule.layers[layer]);
}

bool GoldenLearner::is_done() const {
  return !now_.holds_updates && rounder_.is_idle() && now_.writer.is_idle() &&
         now_.up_events.empty() && now_.down_events.empty();
}

}  // namespace neuristor
