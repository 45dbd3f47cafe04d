#include "model/golden/golden_core.h"

#include <algorithm>
#include <functional>

namespace neuristor {
namespace {

// In cycles, from docs/hardware/timing.md.
constexpr std::array kIssueToTrace{18, 8, 9, 9, 9};  // By NeuronKind.
constexpr int kInputToTrace = 5;
constexpr int kTraceToRow = 3;
constexpr int kTraceToDacClip = 2;
constexpr int kVoteToClass = 4;  // And one more for each class after the first.
constexpr int kInputToRow = 1;

// Several lanes in one cycle count once.
void note(std::deque<Cycle>& cycles, Cycle cycle) {
  if (cycles.empty() || cycles.back() != cycle) cycles.push_back(cycle);
}

bool take_if_due(std::deque<Cycle>& cycles, Cycle cycle) {
  if (cycles.empty() || cycles.front() != cycle) return false;
  cycles.pop_front();
  return true;
}

bool is_event(const std::optional<RegisterWrite>& write) {
  return write && (write->address == spec::kRegEvent || write->address == spec::kRegLastEvent);
}

}  // namespace

GoldenCore::GoldenCore(const sc_core::sc_module_name& name, CoreWires& wires,
                       const CoreVariant& variant)
    : ClockedModule(name, wires),
      variant_(variant),
      register_file_(variant),
      registers_(register_file_.values()),
      neurons_(power_of_2(variant.address_bits)),
      leaky_(neurons_.size()),
      step_leaky_(variant.custom_model.empty()
                      ? step_leaky
                      : GoldenStepRegistration::find(variant.custom_model)),
      input_traces_(power_of_2(variant.row_bits)),
      frame_(variant, 0),
      learner_(variant, registers_),
      programmer_(registers_.cell),
      windows_(registers_),
      router_(variant_, registers_),
      scans_(variant.has_windows ? GoldenWindows::kFetchToRows : GoldenRouter::kFetchToRows) {}

void GoldenCore::on_edge() {
  const HostPorts& host = wires().host.read();
  if (host.rst_n == 0) {
    reset_registers();
    stop(cycle_);
    bus_ = {};
    shown_ = {};
  } else if (has_scans()) {
    advance(host, scans_.advance(cycle_, shown_.read_layer, wires().tiles.read()));
  } else {
    advance(host, wires().tiles.read());
  }
  ++cycle_;
  show();
  wires().place.write(now_.updates.empty() ? next_place() : now_.updates.front().place);
  if (!has_scans()) {
    wires().core.write(shown_);
    return;
  }
  CorePorts ports = shown_;
  scans_.show(cycle_, ports);
  for (int lane = 0; variant_.has_learner && ports.row_valid != 0 && lane < variant_.lanes();
       ++lane) {
    ports.row_pulses[lane] =
        static_cast<int>(learner_.pulses_for(ports.row_layer, ports.row_codes[lane]));
  }
  wires().core.write(ports);
}

void GoldenCore::reset_registers() {
  register_file_.reset();
  mif_.reset();
  learner_.forget_carries();
}

void GoldenCore::stop(Cycle last_cycle_in_reset) {
  frame_ = {variant_, last_cycle_in_reset + 1};
  learner_.reset();
  programmer_.reset();
  scans_.reset();
  for (Neuron& neuron : neurons_) neuron.free_from = 0;
  now_ = {};
}

void GoldenCore::command(Word data) {
  const bool resets = low_bits(data >> spec::kCommandResetBit, 1) != 0;
  if (!resets && low_bits(data >> spec::kCommandAbortBit, 1) == 0) return;
  stop(cycle_ + 1);
  shown_.abort = 1;
  if (!resets) return;
  reset_registers();
  shown_.irq = 0;
}

// Every handshake here is of the cycle that is ending, whose outputs are still in shown_.
void GoldenCore::advance(const HostPorts& host, const TilePorts& tiles) {
  Status& status = registers_.status;
  const std::optional<RegisterWrite> write = bus_.advance(host, register_file_);
  frame_.advance(cycle_, registers_);
  const bool takes_inputs = frame_.offers_rows(cycle_) && has_row_room() && wants_input();
  shown_.irq = flag((status.interrupts & status.interrupt_enable) != 0);
  shown_.abort = 0;
  interrupts_raised_ = 0;
  if (status.busy != 0) ++status.busy_cycles;

  if (now_.check_due == cycle_) check_lead();
  serve_tiles(tiles);
  learner_.advance(cycle_, tiles.pulse_ready != 0);
  programmer_.advance(cycle_, tiles);
  if (now_.spikes.advance(cycle_, host.spike_ready != 0)) ++status.output_spikes;
  retire();
  if (now_.can_issue) sequence(tiles);
  if (takes_inputs) take_inputs();
  if ((host.event_valid & shown_.event_ready) != 0) {
    take_event({host.event_row, host.event_value, host.event_last != 0});
  } else if (is_event(write)) {
    take_event({low_bits(write->data >> spec::kEventRowBit, variant_.row_bits),
                sign_extend(write->data, variant_.dac_bits),
                write->address == spec::kRegLastEvent});
  }
  if ((host.class_ready & shown_.class_valid) != 0) take_class();
  if (write) write_register(*write);
  status.interrupts |= interrupts_raised_;
  if (write && write->address == spec::kRegCommand && host.test_enable == 0) command(write->data);
}

void GoldenCore::write_register(const RegisterWrite& write) {
  register_file_.write(write);
  if (write.address == spec::kRegLastInput || write.address == spec::kRegSkipRows)
    frame_.forget_tiles();
  if (write.address == spec::kRegKeepState) now_.continues = false;
  if (write.address == spec::kRegProjectionLoad) router_.load_projection(write.data);
  if (write.address == spec::kRegFeedback) learner_.load_table_entry(write.data);
  if (write.address == spec::kRegCellTarget) programmer_.start(write.data, cycle_);
  if (write.address == spec::kRegLeakyLoad) {
    LeakyConstants& loaded = leaky_[low_bits(write.data, variant_.address_bits)];
    loaded = registers_.leaky;
    if (!variant_.has_rise()) loaded.rise_kept = 0;
  }
  if (write.address >= spec::kRegSynapseLeak && write.address <= spec::kRegRestX2) mif_.reset();
}

void GoldenCore::take_event(const InputEvent& event) {
  ++registers_.status.input_events;
  if (!frame_.add(event, registers_.last_input, cycle_)) {
    interrupts_raised_ |= power_of_2(spec::kInterruptStatusStrayEventBit);
  }
}

void GoldenCore::take_class() {
  Status& status = registers_.status;
  ++status.samples;
  status.class_index = shown_.class_index;
  status.score_low = shown_.class_score;
  status.score_high = shown_.class_score >> 32;
  interrupts_raised_ |= power_of_2(spec::kInterruptStatusClassBit);
  now_.running = false;
  now_.continues = registers_.keep_state != 0;
  now_.is_settled = false;
  now_.class_due.reset();
  now_.loaded_layers &= ~std::uint64_t{1};
}

void GoldenCore::take_inputs() {
  const Word first = frame_.group() * variant_.lanes();
  const Word end = std::min(first + variant_.lanes(), registers_.last_input + 1);
  for (Word row = first; row < end; ++row) take_input(row, frame_.take(row));
  end_row_group();
  frame_.end_group(cycle_);
  if (end <= registers_.last_input) return;
  now_.has_frame = true;
  if (!now_.running) start_sample();
}

void GoldenCore::take_input(Word row, Word code) {
  if (!variant_.is_threshold()) {
    now_.rows.push_back({cycle_ + kInputToRow, 0, row, code});
    return;
  }
  const ThresholdConstants& constants = registers_.threshold;
  const NeuronUpdate traces =
      threshold().step_traces(now_.running || now_.continues ? input_traces_[row] : FixedState{},
                              code * constants.input_weight);
  input_traces_[row] = traces.state;
  if (traces.clamped != 0) note(now_.input_clamps, cycle_ + kInputToTrace);
  queue_row(cycle_ + kInputToTrace, 0, row, constants.input_dac_scale.apply(traces.state.current));
}

void GoldenCore::start_sample() {
  now_.running = true;
  if (!now_.continues) router_.forget();
  now_.issue_slot = now_.read_slot = SlotOrder(registers_);
  const Word last_class = variant_.is_threshold()
                              ? registers_.rule.last_class
                              : registers_.layers[registers_.last_layer].last_neuron;
  scores_.assign(last_class + 1, 0);
  if (!mif_ && variant_.neuron_kind == NeuronKind::kMif) {
    mif_.emplace(variant_.formats, registers_.neuron);
  }
}

void GoldenCore::sequence(const TilePorts& tiles) {
  if (now_.issue_slot.reads_tiles()) {
    if (tiles.column_valid == 0) return;
    for (int lane = 0; lane < variant_.lanes(); ++lane) {
      now_.column_sums[lane] += tiles.column_codes[lane];
    }
    if (now_.blocks_summed++ < registers_.layers[now_.issue_slot.layer()].last_block) return;
  }
  issue_group();
  now_.column_sums = {};
  now_.blocks_summed = 0;
}

void GoldenCore::issue_group() {
  NeuronPlace place = next_place();
  const Word neurons = registers_.layers[place.layer].last_neuron + 1;
  const Cycle due = cycle_ + kIssueToTrace[static_cast<int>(variant_.neuron_kind)];
  Word end = neurons;
  if (variant_.has_router()) {  // Each position starts a group.
    const Word columns = registers_.populations[place.layer + 1].last_column + 1;
    end = place.neuron - (place.neuron % variant_.padded(columns)) + columns;
  }
  now_.next_neuron += variant_.lanes();
  for (int lane = 0; lane < variant_.lanes() && place.neuron < end; ++lane, ++place.neuron) {
    issue(place, now_.column_sums[lane], due);
  }
  if (sends_rows(place.layer)) end_row_group();
  if (is_watched(place.layer)) now_.spikes.end_group(due, place.neuron == neurons);
  if (place.neuron == neurons) end_slot(place, due);
}

// Only MIF neurons have registers for their resting state. That of the others is 0.
NeuronUpdate GoldenCore::update(const NeuronPlace& place, Word input) const {
  const Word address = address_of(place);
  const FixedState& old =
      place.step == 0 && !now_.continues ? registers_.neuron.rest : neurons_[address].state;
  if (variant_.is_threshold()) return threshold().step(old, input);
  if (variant_.is_leaky()) {
    const NeuronConstants& shared = registers_.neuron;
    return step_leaky_(
        old, input,
        {variant_.formats, leaky_[address], {shared.synapse_leak, shared.synapse_gain}});
  }
  NeuronUpdate result = variant_.has_own_synapses ? mif_->step(old, input, leaky_[address])
                                                  : mif_->step(old, input, place.layer > 0);
  result.spikes = result.state.u > registers_.spike_level && old.v <= registers_.spike_level;
  return result;
}

void GoldenCore::issue(const NeuronPlace& place, Word column_sum, Cycle due) {
  const LayerRegisters& layer = registers_.layers[place.layer];
  const bool is_threshold = variant_.is_threshold();
  const Word address = address_of(place);
  const NeuronUpdate result = update(place, layer.input_scale.apply(column_sum));
  if (is_watched(place.layer) && result.spikes) now_.spikes.add(due, place.neuron);
  Neuron& neuron = neurons_[address];
  neuron.state = result.state;
  neuron.free_from = due + 1;
  now_.updates.push_back({due, place, result});
  if (variant_.has_learner) learner_.watch_update(place, address, result.state.u);

  if (sends_rows(place.layer)) {
    const Word rest = variant_.has_own_synapses ? registers_.neuron.rest.v : 0;
    const Word output = is_threshold ? neuron.state.current
                                     : saturate(neuron.state.v - rest, variant_.formats.v_bits());
    queue_row(due, place.layer + 1, place.neuron, layer.dac_scale.apply(output));
    Row& row = now_.rows.back();
    row.is_repeated = registers_.skip_rows != 0 && place.step > 0 && row.code == neuron.code;
    neuron.code = row.code;
  }
  if (place.layer == registers_.last_layer && !is_threshold)
    scores_[place.neuron] += neuron.state.v;
}

void GoldenCore::queue_row(Cycle traced, Word layer, Word index, Word wanted_code) {
  const Word code = saturate(wanted_code, variant_.dac_bits);
  now_.rows.push_back({traced + kTraceToRow, layer, index, code});
  if (code != wanted_code) note(now_.dac_clips, traced + kTraceToDacClip);
}

void GoldenCore::end_row_group() {
  now_.rows.back().ends_group = true;
  ++now_.row_groups;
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
  const Cycle scanned = last_vote + kVoteToClass + std::ssize(scores_) - 1;
  if (now_.issue_slot.done()) {
    if (!now_.is_settled) choose_class();
    now_.class_due = scanned;
  } else if (is_checked(place)) {
    now_.check_due = scanned;
  }
}

void GoldenCore::choose_class() {
  const auto best = std::ranges::max_element(scores_);
  shown_.class_index = best - scores_.begin();
  shown_.class_score = *best;
}

bool GoldenCore::is_checked(const NeuronPlace& place) const {
  return registers_.early_margin != 0 && registers_.frames == 0 && !now_.is_settled &&
         place.layer == registers_.last_layer && (~place.step & registers_.early_mask) == 0;
}

void GoldenCore::check_lead() {
  now_.check_due.reset();
  std::vector<Word> ranked = scores_;
  std::ranges::sort(ranked, std::greater());
  if (ranked.size() > 1 && ranked[0] - ranked[1] < registers_.early_margin) return;
  now_.is_settled = true;
  choose_class();
  const Word last_step = now_.read_slot.head_step() + 1;
  now_.read_slot.end_with(last_step);
  now_.issue_slot.end_with(last_step);
}

void GoldenCore::retire() {
  bool clamped = take_if_due(now_.input_clamps, cycle_);
  for (; !now_.updates.empty() && now_.updates.front().due == cycle_; now_.updates.pop_front()) {
    clamped |= now_.updates.front().result.clamped != 0;
  }
  if (clamped) {
    ++registers_.status.saturations;
    interrupts_raised_ |= power_of_2(spec::kInterruptStatusSaturationBit);
  }
  if (take_if_due(now_.dac_clips, cycle_) || frame_.clips(cycle_)) {
    ++registers_.status.dac_clips;
  }
}

void GoldenCore::send_rows() {
  for (int lane = 0; (shown_.row_lanes >> lane) != 0; ++lane, now_.rows.pop_front()) {
    const Row& row = now_.rows.front();
    const Word last_row =
        row.layer == 0 ? registers_.last_input : registers_.layers[row.layer - 1].last_neuron;
    if (variant_.has_router()) router_.take_code(row.layer, row.index, row.code);
    if (row.index == last_row) end_rows(row.layer);
    if (variant_.has_windows) windows_.take_code(row.layer, row.index, row.code);
    if (variant_.has_learner) learner_.watch_row(row.layer, row.index, shown_.row_pulses[lane]);
  }
  --now_.row_groups;
}

void GoldenCore::end_rows(Word layer) {
  if (variant_.has_router()) router_.end_map(layer);
  if (variant_.has_router() && layer > 0) {
    --now_.unwritten_slots;
  } else {
    now_.loaded_layers |= std::uint64_t{1} << layer;
  }
}

void GoldenCore::serve_tiles(const TilePorts& tiles) {
  const bool waits = now_.unwritten_slots != 0;
  if (now_.skips_group || (shown_.row_valid & tiles.row_ready) != 0) send_rows();
  SlotOrder& slot = now_.read_slot;
  if ((shown_.read_valid & tiles.read_ready) != 0) {
    if (slot.layer() > 0 || registers_.frames != 0)
      now_.loaded_layers &= ~(std::uint64_t{1} << slot.layer());
    if (has_scans())
      scans_.take(variant_.has_windows ? windows_.scan(slot.layer()) : router_.scan(slot));
    if (variant_.has_learner) learner_.watch_read(slot);
  } else if (slot.done() || slot.reads_tiles() || waits) {
    return;
  }
  slot.advance();
  if (variant_.has_router()) ++now_.unwritten_slots;
}

void GoldenCore::show() {
  registers_.status.busy = flag(now_.running || frame_.is_busy() || programmer_.is_busy());
  bus_.show(shown_);
  registers_.status.listening = flag(registers_.enable != 0 && frame_.listens(cycle_));
  const std::optional<RegisterWrite> write = bus_.due_write();
  shown_.event_ready =
      is_event(write) && write->strobes == kWholeWord ? 0 : registers_.status.listening;
  now_.spikes.show(cycle_, shown_);
  shown_.class_valid = flag(now_.class_due && *now_.class_due <= cycle_ && learner_.is_done() &&
                            now_.spikes.is_empty());

  const SlotOrder& slot = now_.issue_slot;
  now_.can_issue = !slot.done() && !learner_.holds_updates() && !now_.check_due &&
                   neurons_[address_of(next_place())].free_from <= cycle_ &&
                   (has_row_room() || !sends_rows(slot.layer())) &&
                   (now_.spikes.groups() < variant_.spike_queue_depth || !is_watched(slot.layer()));
  shown_.column_ready = flag(now_.can_issue && slot.reads_tiles());

  const SlotOrder& read = now_.read_slot;
  shown_.read_valid = flag(!read.done() && read.reads_tiles() && may_read(read) &&
                           !learner_.blocks_reads(read.layer()) && !programmer_.is_busy());
  shown_.read_layer = read.layer();
  learner_.show(cycle_, shown_);
  programmer_.show(cycle_, shown_);
  show_rows();
  show_trace();
}

void GoldenCore::show_rows() {
  shown_.row_valid = flag(!now_.rows.empty() && now_.rows.front().due <= cycle_ &&
                          !is_loaded(now_.rows.front().layer));
  now_.skips_group = false;
  if (shown_.row_valid == 0) return;
  bool is_repeated = true;
  shown_.row_layer = now_.rows.front().layer;
  shown_.row_group = now_.rows.front().index >> variant_.lane_bits;
  int lane = 0;
  for (const Row& row : now_.rows) {
    shown_.row_codes[lane] = static_cast<int>(row.code);
    if (variant_.has_learner) {
      shown_.row_pulses[lane] = static_cast<int>(learner_.pulses_for(row.layer, row.code));
    }
    shown_.row_lanes = power_of_2(++lane) - 1;
    is_repeated &= row.is_repeated;
    if (row.ends_group) break;
  }
  now_.skips_group = is_repeated;
  shown_.row_valid = flag(!is_repeated);
}

void GoldenCore::show_trace() {
  int lane = 0;
  for (const auto& [due, place, result] : now_.updates) {
    if (due != cycle_) break;
    shown_.trace_group = address_of(place) >> variant_.lane_bits;
    shown_.trace_a[lane] = static_cast<int>(result.state.a);
    shown_.trace_current[lane] = static_cast<int>(result.state.current);
    shown_.trace_x1[lane] = static_cast<int>(result.state.x[0]);
    shown_.trace_x2[lane] = static_cast<int>(result.state.x[1]);
    shown_.trace_v[lane] = static_cast<int>(result.state.v);
    shown_.trace_u[lane] = static_cast<int>(result.state.u);
    shown_.trace_clamped[lane++] = static_cast<int>(result.clamped);
  }
  shown_.trace_lanes = power_of_2(lane) - 1;
}

bool GoldenCore::may_read(const SlotOrder& slot) const {
  if (!variant_.has_router()) return is_loaded(slot.layer());
  return now_.unwritten_slots == 0 && (slot.layer() > 0 || !slot.injects() || is_loaded(0));
}

bool GoldenCore::wants_input() const {
  if (!now_.running) return true;
  const SlotOrder& slot = now_.issue_slot;
  if (registers_.frames == 0 || now_.has_frame || slot.done() || slot.layer() > 0 ||
      !slot.injects())
    return false;
  return !frame_.is_at_first() || now_.rows.empty() || now_.rows.back().due <= cycle_;
}

NeuronPlace GoldenCore::next_place() const {
  return {now_.issue_slot.layer(), now_.next_neuron, now_.issue_slot.step()};
}

Word GoldenCore::address_of(const NeuronPlace& place) const {
  return low_bits(registers_.layers[place.layer].first_address + place.neuron,
                  variant_.address_bits);
}

}  // namespace neuristor
