#include "neuristor/systemc/golden_core.h"

#include <algorithm>
#include <functional>

namespace neuristor {
namespace {

// In cycles, from docs/core.md.
constexpr int kIssueToMifTrace = 18;
constexpr int kIssueToThresholdTrace = 8;
constexpr int kInputToTrace = 4;
constexpr int kTraceToRow = 3;
constexpr int kTraceToDacClip = 2;
constexpr int kVoteToClass = 3;
constexpr int kInputToRow = 1;

Word flag(bool value) { return value ? 1 : 0; }

bool take_if_due(std::deque<Cycle>& cycles, Cycle cycle) {
  if (cycles.empty() || cycles.front() != cycle) return false;
  cycles.pop_front();
  return true;
}

}  // namespace

GoldenCore::GoldenCore(const sc_core::sc_module_name& name, CoreWires& wires,
                       const CoreVariant& variant)
    : ClockedModule(name, wires),
      variant_(variant),
      register_file_(variant),
      registers_(register_file_.values()),
      neurons_(power_of_2(variant.address_bits)),
      input_traces_(power_of_2(variant.row_bits)),
      learner_(variant, registers_) {}

void GoldenCore::on_edge() {
  const HostPorts& host = wires().host.read();
  place_ = now_.updates.empty() ? next_place() : now_.updates.front().place;
  if (host.rst_n == 0) {
    register_file_.reset();
    mif_.reset();
    learner_.reset();
    now_ = {};
    shown_ = {};
  } else {
    advance(host, wires().tiles.read());
  }
  ++cycle_;
  show();
  wires().core.write(shown_);
}

// Every handshake here is of the cycle that is ending, whose outputs are still in shown_.
void GoldenCore::advance(const HostPorts& host, const TilePorts& tiles) {
  shown_.reg_read_data = register_file_.read(host.reg_read_address);
  serve_tiles(tiles);
  learner_.advance(cycle_, tiles.pulse_ready != 0);
  retire();
  if (now_.can_issue) sequence(tiles);
  if ((host.reg_write_valid & shown_.reg_write_ready) != 0) {
    register_file_.write({host.reg_write_address, host.reg_write_data});
    if (host.reg_write_address == spec::kRegFeedback)
      learner_.load_table_entry(host.reg_write_data);
    mif_.reset();
  }
  if ((host.input_valid & shown_.input_ready) != 0) take_input(host.input_code);
  if ((host.class_ready & shown_.class_valid) != 0) {
    now_.running = false;
    now_.class_due.reset();
    now_.loaded_layers &= ~std::uint64_t{1};
  }
}

void GoldenCore::take_input(Word code) {
  const Word row = now_.inputs_taken++;
  if (variant_.is_threshold()) {
    const ThresholdConstants& constants = registers_.threshold;
    const NeuronUpdate traces = threshold().step_traces(
        now_.running ? input_traces_[row] : FixedState{}, code * constants.input_weight);
    input_traces_[row] = traces.state;
    if (traces.clamped != 0) now_.input_clamps.push_back(cycle_ + kInputToTrace);
    queue_row(cycle_ + kInputToTrace, 0, row,
              constants.input_dac_scale.apply(traces.state.current));
  } else {
    now_.rows.push_back({cycle_ + kInputToRow, 0, row, code});
  }
  if (row < registers_.last_input) return;
  now_.inputs_taken = 0;
  now_.has_frame = true;
  if (now_.running) return;
  now_.running = true;
  now_.issue_slot = now_.read_slot = SlotOrder(registers_);
  const Word last_class = variant_.is_threshold()
                              ? registers_.rule.last_class
                              : registers_.layers[registers_.last_layer].last_neuron;
  scores_.assign(last_class + 1, 0);
  if (!mif_ && !variant_.is_threshold()) mif_.emplace(variant_.formats, registers_.neuron);
}

void GoldenCore::sequence(const TilePorts& tiles) {
  if (now_.issue_slot.reads_tiles()) {
    if (tiles.column_valid == 0) return;
    now_.column_sum += tiles.column_code;
    if (now_.blocks_summed++ < registers_.layers[now_.issue_slot.layer()].last_block) return;
  }
  issue(now_.column_sum);
  now_.column_sum = now_.blocks_summed = 0;
}

void GoldenCore::issue(Word column_sum) {
  const NeuronPlace place = next_place();
  const LayerRegisters& layer = registers_.layers[place.layer];
  const bool is_threshold = variant_.is_threshold();
  const Cycle due = cycle_ + (is_threshold ? kIssueToThresholdTrace : kIssueToMifTrace);
  const Word address = address_of(place);
  const Word input = layer.input_scale.apply(column_sum);
  Neuron& neuron = neurons_[address];
  if (place.step == 0) neuron.state = is_threshold ? FixedState{} : registers_.neuron.rest;
  const NeuronUpdate result = is_threshold ? threshold().step(neuron.state, input)
                                           : mif_->step(neuron.state, input, place.layer > 0);
  neuron = {.state = result.state, .free_from = due + 1};
  now_.updates.push_back({due, place, result});
  if (variant_.has_learner) learner_.watch_update(place, address, result.u);

  if (place.layer != registers_.last_layer) {
    const Word output = is_threshold ? neuron.state.current : neuron.state.v;
    queue_row(due, place.layer + 1, place.neuron, layer.dac_scale.apply(output));
  } else if (!is_threshold) {
    scores_[place.neuron] += neuron.state.v;
  }
  if (now_.next_neuron++ == layer.last_neuron) end_slot(place, due);
}

void GoldenCore::queue_row(Cycle traced, Word layer, Word index, Word wanted_code) {
  const Word code = saturate(wanted_code, variant_.dac_bits);
  now_.rows.push_back({traced + kTraceToRow, layer, index, code});
  if (code != wanted_code) now_.dac_clips.push_back(traced + kTraceToDacClip);
}

void GoldenCore::end_slot(const NeuronPlace& place, Cycle traced) {
  Cycle last_vote = traced;
  if (learner_.judges(now_.issue_slot)) {
    const Cycle ready = learner_.judge(place.layer, traced);
    if (variant_.is_threshold() && place.layer == registers_.last_layer) {
      std::ranges::transform(scores_, learner_.votes(), scores_.begin(), std::plus());
      last_vote = ready;
    }
  }
  now_.next_neuron = 0;
  now_.has_frame = false;
  now_.issue_slot.advance();
  if (!now_.issue_slot.done()) return;
  const auto best = std::ranges::max_element(scores_);
  shown_.class_index = best - scores_.begin();
  shown_.class_score = *best;
  now_.class_due = last_vote + kVoteToClass;
}

void GoldenCore::retire() {
  bool clamped = take_if_due(now_.input_clamps, cycle_);
  if (shown_.trace_valid != 0) {
    clamped |= now_.updates.front().result.clamped != 0;
    now_.updates.pop_front();
  }
  if (clamped) count_up(registers_.saturations);
  if (take_if_due(now_.dac_clips, cycle_)) count_up(registers_.dac_clips);
}

void GoldenCore::serve_tiles(const TilePorts& tiles) {
  if ((shown_.row_valid & tiles.row_ready) != 0) {
    const Row& row = now_.rows.front();
    const Word last_row =
        row.layer == 0 ? registers_.last_input : registers_.layers[row.layer - 1].last_neuron;
    if (row.index == last_row) now_.loaded_layers |= std::uint64_t{1} << row.layer;
    if (variant_.has_learner) learner_.watch_row(row.layer, row.index, shown_.row_pulses);
    now_.rows.pop_front();
  }
  SlotOrder& slot = now_.read_slot;
  if ((shown_.read_valid & tiles.read_ready) != 0) {
    if (slot.layer() > 0 || registers_.frames != 0)
      now_.loaded_layers &= ~(std::uint64_t{1} << slot.layer());
    if (variant_.has_learner) learner_.watch_read(slot);
    slot.advance();
  } else if (!slot.done() && !slot.reads_tiles()) {
    slot.advance();
  }
}

void GoldenCore::show() {
  const bool row_room = now_.rows.size() < spec::kRowQueueDepth;
  registers_.busy = flag(now_.running || now_.inputs_taken > 0);
  shown_.reg_write_ready = 1 - registers_.busy;
  shown_.input_ready = flag(registers_.enable != 0 && row_room && wants_input());
  shown_.class_valid = flag(now_.class_due && *now_.class_due <= cycle_ && learner_.is_done());

  now_.can_issue = !now_.issue_slot.done() && !learner_.holds_updates() &&
                   neurons_[address_of(next_place())].free_from <= cycle_ &&
                   (row_room || now_.issue_slot.layer() == registers_.last_layer);
  shown_.column_ready = flag(now_.can_issue && now_.issue_slot.reads_tiles());
  show_tile_ports();
  show_trace();
}

void GoldenCore::show_tile_ports() {
  const SlotOrder& read = now_.read_slot;
  shown_.read_valid = flag(!read.done() && read.reads_tiles() && is_loaded(read.layer()) &&
                           !learner_.blocks_reads(read.layer()));
  shown_.read_layer = read.layer();

  shown_.row_valid = 0;
  if (!now_.rows.empty()) {
    const Row& row = now_.rows.front();
    shown_.row_valid = flag(row.due <= cycle_ && !is_loaded(row.layer));
    shown_.row_layer = row.layer;
    shown_.row_index = row.index;
    shown_.row_code = row.code;
    if (variant_.has_learner) shown_.row_pulses = learner_.pulses_for(row.layer, row.code);
  }
  learner_.show(cycle_, shown_);
}

void GoldenCore::show_trace() {
  shown_.trace_valid = flag(!now_.updates.empty() && now_.updates.front().due == cycle_);
  if (shown_.trace_valid == 0) return;
  const Update& update = now_.updates.front();
  shown_.trace_address = address_of(update.place);
  shown_.trace_a = update.result.state.a;
  shown_.trace_current = update.result.state.current;
  shown_.trace_x1 = update.result.state.x[0];
  shown_.trace_x2 = update.result.state.x[1];
  shown_.trace_v = update.result.state.v;
  shown_.trace_u = update.result.u;
  shown_.trace_clamped = update.result.clamped;
}

bool GoldenCore::wants_input() const {
  if (!now_.running) return true;
  const SlotOrder& slot = now_.issue_slot;
  if (registers_.frames == 0 || now_.has_frame || slot.done() || slot.layer() > 0 ||
      !slot.reads_tiles())
    return false;
  return now_.inputs_taken > 0 || now_.rows.empty() || now_.rows.back().due <= cycle_;
}

NeuronPlace GoldenCore::next_place() const {
  return {now_.issue_slot.layer(), now_.next_neuron, now_.issue_slot.step()};
}

Word GoldenCore::address_of(const NeuronPlace& place) const {
  return low_bits(registers_.layers[place.layer].first_address + place.neuron,
                  variant_.address_bits);
}

}  // namespace neuristor
