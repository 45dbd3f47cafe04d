#include "neuristor/systemc/golden_core.h"

#include <algorithm>

namespace neuristor {
namespace {

// In cycles, from docs/core.md.
constexpr int kIssueToTrace = 18;
constexpr int kTraceToRow = 3;
constexpr int kTraceToDacClip = 2;
constexpr int kTraceToClass = 3;
constexpr int kInputToRow = 1;

void count_up(Word& counter) { counter = std::min(counter + 1, power_of_2(32) - 1); }

}  // namespace

GoldenCore::GoldenCore(const sc_core::sc_module_name& name, CoreWires& wires,
                       const CoreVariant& variant)
    : ClockedModule(name, wires),
      variant_(variant),
      register_file_(variant),
      registers_(register_file_.values()),
      neurons_(power_of_2(variant.address_bits)) {}

void GoldenCore::on_edge() {
  const HostPorts& host = wires().host.read();
  place_ = now_.updates.empty() ? next_place() : now_.updates.front().place;
  if (host.rst_n == 0) {
    register_file_.reset();
    arithmetic_.reset();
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
  if (shown_.trace_valid != 0) retire();
  if (!now_.dac_clips.empty() && now_.dac_clips.front() == cycle_) {
    count_up(registers_.dac_clips);
    now_.dac_clips.pop_front();
  }
  if (now_.can_issue) sequence(tiles);
  if ((host.reg_write_valid & shown_.reg_write_ready) != 0) {
    register_file_.write({host.reg_write_address, host.reg_write_data});
    arithmetic_.reset();
  }
  if ((host.input_valid & shown_.input_ready) != 0) take_input(host.input_code);
  if ((host.class_ready & shown_.class_valid) != 0) {
    now_.running = false;
    now_.class_due.reset();
    now_.loaded_layers &= ~std::uint64_t{1};
  }
}

void GoldenCore::take_input(Word code) {
  now_.rows.push_back({cycle_ + kInputToRow, 0, now_.inputs_taken, code});
  if (now_.inputs_taken++ < registers_.last_input) return;
  now_.inputs_taken = 0;
  now_.running = true;
  now_.issue_slot = now_.read_slot = SlotOrder(registers_);
  scores_.assign(registers_.layers[registers_.last_layer].last_neuron + 1, 0);
  if (!arithmetic_) arithmetic_.emplace(variant_.formats, registers_.neuron);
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
  const Cycle due = cycle_ + kIssueToTrace;
  Neuron& neuron = neurons_[address_of(place)];
  const GoldenNeuron::Result result =
      arithmetic_->step(place.step == 0 ? registers_.neuron.rest : neuron.state,
                        layer.input_scale.apply(column_sum), place.layer > 0);
  neuron = {.state = result.state, .free_from = due + 1};
  now_.updates.push_back({due, place, result});

  if (place.layer == registers_.last_layer) {
    scores_[place.neuron] += neuron.state.v;
  } else {
    const Word wanted = layer.dac_scale.apply(neuron.state.v);
    const Word code = saturate(wanted, variant_.dac_bits);
    now_.rows.push_back({due + kTraceToRow, place.layer + 1, place.neuron, code});
    if (code != wanted) now_.dac_clips.push_back(due + kTraceToDacClip);
  }

  if (now_.next_neuron++ < layer.last_neuron) return;
  now_.next_neuron = 0;
  now_.issue_slot.advance();
  if (now_.issue_slot.done()) {
    const auto best = std::ranges::max_element(scores_);
    shown_.class_index = best - scores_.begin();
    shown_.class_score = *best;
    now_.class_due = due + kTraceToClass;
  }
}

void GoldenCore::retire() {
  if (now_.updates.front().result.clamped != 0) count_up(registers_.saturations);
  now_.updates.pop_front();
}

void GoldenCore::serve_tiles(const TilePorts& tiles) {
  if ((shown_.row_valid & tiles.row_ready) != 0) {
    const Row& row = now_.rows.front();
    const Word last_row =
        row.layer == 0 ? registers_.last_input : registers_.layers[row.layer - 1].last_neuron;
    if (row.index == last_row) now_.loaded_layers |= std::uint64_t{1} << row.layer;
    now_.rows.pop_front();
  }
  SlotOrder& slot = now_.read_slot;
  if ((shown_.read_valid & tiles.read_ready) != 0) {
    if (slot.layer() > 0) now_.loaded_layers &= ~(std::uint64_t{1} << slot.layer());
    slot.advance();
  } else if (!slot.done() && !slot.reads_tiles()) {
    slot.advance();
  }
}

void GoldenCore::show() {
  const auto flag = [](bool value) { return value ? 1 : 0; };
  const bool row_room = now_.rows.size() < spec::kRowQueueDepth;
  registers_.busy = flag(now_.running || now_.inputs_taken > 0);
  shown_.reg_write_ready = 1 - registers_.busy;
  shown_.input_ready = flag(registers_.enable != 0 && !now_.running && row_room);
  shown_.class_valid = flag(now_.class_due && *now_.class_due <= cycle_);

  now_.can_issue = !now_.issue_slot.done() &&
                   neurons_[address_of(next_place())].free_from <= cycle_ &&
                   (row_room || now_.issue_slot.layer() == registers_.last_layer);
  shown_.column_ready = flag(now_.can_issue && now_.issue_slot.reads_tiles());

  const SlotOrder& read = now_.read_slot;
  shown_.read_valid = flag(!read.done() && read.reads_tiles() && is_loaded(read.layer()));
  shown_.read_layer = read.layer();

  shown_.row_valid = 0;
  if (!now_.rows.empty()) {
    const Row& row = now_.rows.front();
    shown_.row_valid = flag(row.due <= cycle_ && !is_loaded(row.layer));
    shown_.row_layer = row.layer;
    shown_.row_index = row.index;
    shown_.row_code = row.code;
  }

  shown_.trace_valid = flag(!now_.updates.empty() && now_.updates.front().due == cycle_);
  if (shown_.trace_valid != 0) {
    const Update& update = now_.updates.front();
    shown_.trace_address = address_of(update.place);
    shown_.trace_a = update.result.state.a;
    shown_.trace_current = update.result.state.current;
    shown_.trace_x1 = update.result.state.x[0];
    shown_.trace_x2 = update.result.state.x[1];
    shown_.trace_v = update.result.state.v;
    shown_.trace_clamped = update.result.clamped;
  }
}

NeuronPlace GoldenCore::next_place() const {
  return {now_.issue_slot.layer(), now_.next_neuron, now_.issue_slot.step()};
}

Word GoldenCore::address_of(const NeuronPlace& place) const {
  return low_bits(registers_.layers[place.layer].first_address + place.neuron,
                  variant_.address_bits);
}

}  // namespace neuristor
