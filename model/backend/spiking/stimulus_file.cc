#include "model/backend/spiking/stimulus_file.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <memory>

#include "model/base/checksum.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

constexpr std::size_t kLimitBytes = std::size_t{1} << 28;
constexpr int kLastStep = 9'999'999;
constexpr std::string_view kSeparators = " \t,;\"";

bool is_digit(char letter) { return std::isdigit(static_cast<unsigned char>(letter)) != 0; }

void skip_separators(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSeparators), text.size()));
}

class StimulusLine {
 public:
  StimulusLine(std::string_view text, const std::filesystem::path& path, int number)
      : rest_(text), path_(path), number_(number) {
    skip_separators(rest_);
  }

  [[nodiscard]] bool is_done() const { return rest_.empty() || rest_[0] == '#'; }
  [[nodiscard]] bool is_title() const { return !is_digit(rest_[0]) && rest_[0] != '-'; }

  [[nodiscard]] int take_step() {
    const int step = take("step", 0, kLastStep, "-");
    if (!rest_.starts_with('-')) {
      throw Error("{}:{}: expected a - between the step and its neurons", path_.string(), number_);
    }
    rest_.remove_prefix(1);
    skip_separators(rest_);
    return step;
  }

  // A number ends at a separator, or at one of `ends`.
  [[nodiscard]] int take(const char* name, int lowest, int highest, std::string_view ends) {
    const std::string_view word =
        rest_.substr(0, std::min(rest_.find_first_of(kSeparators), rest_.find_first_of(ends, 1)));
    double value = -1;
    const bool is_number = std::from_chars(word.begin(), word.end(), value).ptr == word.end();
    if (!is_number || value < lowest || value > highest || value != std::floor(value)) {
      throw Error("{}:{}: {} {} is {}, expected a whole number from {} to {}", path_.string(),
                  number_, name, word.substr(0, 40), is_number ? "out of range" : "not a number",
                  lowest, highest);
    }
    rest_.remove_prefix(word.size());
    skip_separators(rest_);
    return static_cast<int>(value);
  }

 private:
  std::string_view rest_;
  const std::filesystem::path& path_;
  int number_;
};

Stimuli cut_into_samples(const SpikingNetwork& network, std::vector<Spike> spikes, bool has_targets,
                         int most_samples) {
  const int steps = network.circuit.steps;
  const int first_output = network.outputs().front();
  const int samples = (spikes.back().step / steps) + 1;
  const auto shared = std::make_shared<const std::vector<Spike>>(std::move(spikes));
  return {most_samples > 0 ? std::min(samples, most_samples) : samples,
          [=](int sample, int /*round*/) {
            const int start = sample * steps;
            Stimulus stimulus;
            for (auto spike = std::ranges::lower_bound(*shared, Spike{start, 0});
                 spike != shared->end() && spike->step < start + steps; ++spike) {
              if (!has_targets || spike->neuron < first_output) {
                stimulus.spikes.push_back({spike->step - start, spike->neuron});
              } else if (std::ranges::count(stimulus.wanted, spike->neuron - first_output) == 0) {
                stimulus.wanted.push_back(spike->neuron - first_output);
              }
            }
            return stimulus;
          }};
}

}  // namespace

std::vector<Spike> read_stimulus_file(const std::filesystem::path& path, int neurons) {
  std::string text = read_text_file(path, kLimitBytes);
  for (const char* dash : {"\u2013", "\u2014", "\u2212"}) replace_all(text, dash, "-");
  replace_all(text, "\u00A0", " ");
  std::vector<Spike> spikes;
  for (int number = 1; const std::string_view words : lines_of(text)) {
    StimulusLine line(words, path, number++);
    if (line.is_done() || (spikes.empty() && line.is_title())) continue;
    const int step = line.take_step();
    while (!line.is_done()) spikes.push_back({step, line.take("neuron", 1, neurons, "#") - 1});
  }
  if (spikes.empty()) {
    throw Error("{}: has no line of the form: step - neuron, neuron", path.string());
  }
  std::ranges::sort(spikes);
  spikes.erase(std::ranges::unique(spikes).begin(), spikes.end());
  return spikes;
}

Task file_task(const SpikingNetwork& network, const std::filesystem::path& training,
               bool has_targets, int samples) {
  const int neurons = network.outputs().back() + 1;
  const std::string& test_path = network.settings.test_stimuli;
  std::vector<Spike> training_steps = read_stimulus_file(training, neurons);
  std::vector<Spike> tests =
      test_path.empty() ? training_steps : read_stimulus_file(test_path, neurons);
  const std::uint32_t test_checksum = checksum(std::as_bytes(std::span(tests)));
  return {.training = cut_into_samples(network, std::move(training_steps), has_targets, samples),
          .test = cut_into_samples(network, std::move(tests), has_targets, samples),
          .classes = has_targets ? network.circuit.classes() : 0,
          .test_checksum = test_checksum,
          .tests_on_training = test_path.empty()};
}

}  // namespace neuristor
