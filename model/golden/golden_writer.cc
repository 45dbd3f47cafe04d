#include "model/golden/golden_writer.h"

namespace neuristor {

void GoldenWriter::take(const ErrorEvent& event, Word width, CountRange counts, Cycle cycle) {
  constexpr int kEventToPulse = 3;
  event_ = event;
  width_ = width;
  polarity_ = 0;
  free_from_ = cycle + kEventToPulse;
  if (width_ == 0) return;
  for (Word level = 1; level <= counts.highest; ++level) levels_.push_back(level);
  for (Word level = -1; level >= counts.lowest; --level) levels_.push_back(level);
}

std::optional<Word> GoldenWriter::advance(Cycle cycle, bool pulse_ready, Word& pulse_counter) {
  if (!event_) return std::nullopt;
  if (offers(cycle) && pulse_ready) {
    polarity_ = levels_.front() * event_->size;
    levels_.pop_front();
    free_from_ = cycle + 1 + width_;
    ++pulse_counter;
  }
  if (!levels_.empty() || cycle + 1 < free_from_) return std::nullopt;
  const Word layer = event_->layer;
  event_.reset();
  return layer;
}

void GoldenWriter::show(Cycle cycle, CorePorts& ports) const {
  ports.pulse_up = cycle < free_from_ && polarity_ > 0 ? 1 : 0;
  ports.pulse_down = cycle < free_from_ && polarity_ < 0 ? 1 : 0;
  ports.pulse_valid = offers(cycle) ? 1 : 0;
  if (ports.pulse_valid == 0) return;
  ports.pulse_layer = event_->layer;
  ports.pulse_neuron = event_->neuron;
  ports.pulse_level = levels_.front();
  ports.pulse_width = width_;
  ports.pulse_last = levels_.size() == 1 ? 1 : 0;
}

}  // namespace neuristor
