#include "tb/fuzz/readers/readers.h"

#include <fmt/ranges.h>

#include <map>
#include <ranges>
#include <stdexcept>
#include <tuple>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/array_file.h"
#include "model/data/byte_source.h"
#include "model/data/matrix_file.h"
#include "model/data/own_data.h"
#include "model/events/event_file.h"
#include "model/events/event_set.h"
#include "model/frontend/neuropack/neuropack_import.h"
#include "model/frontend/nir/nir_import.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/measure/device_fit.h"
#include "model/measure/measurement_files.h"
#include "model/store/run_folder.h"
#include "model/store/technology_file.h"
#include "model/store/weight_file.h"
#include "sim/eda/gates/mapping_files.h"
#include "sim/eda/pdk/pdk.h"
#include "sim/flow/sweep/sweep_grid.h"
#include "sim/flow/sweep/sweep_journal.h"
#include "tb/fuzz/readers/tree_text.h"

namespace neuristor {
namespace {

constexpr std::size_t kInputLimitBytes = 1 << 20;

fs::path first_file(const fs::path& folder) {
  if (fs::is_empty(folder)) throw Error("there is no file");
  return fs::directory_iterator(folder)->path();
}

void matrix(const fs::path& folder) {
  std::ignore = read_floats(first_file(folder));
  std::ignore = read_matrix(first_file(folder));
}

// As a run reads it: to be trained, to be tested, and as inputs with no labels.
void read_as_run(const fs::path& place, const fs::path& inputs) {
  DataSettings settings{.path = place};
  fit_to_own_data(settings);
  for (const Split split : {Split::kTrain, Split::kTest}) {
    std::ignore = load_own_data(settings, split).checksum();
  }
  settings.input = inputs;
  std::ignore = load_unlabelled(settings).checksum();
}

void own_data(const fs::path& folder) { read_as_run(first_file(folder), first_file(folder)); }

void pictures(const fs::path& folder) { read_as_run(folder, first_file(folder)); }

void version_1_data(const fs::path& folder) {
  DataSettings settings{.path = first_file(folder),
                        .scale = {1},
                        .record = std::make_shared<DataRecord>(DataRecord{.is_version_1 = true})};
  std::ignore = load_own_data(std::move(settings), Split::kTest).checksum();
}

void images(const fs::path& folder) {
  const Dataset set = load_images({.path = folder}, Split::kTrain);
  std::ignore = set.inputs(set.size() - 1);
}

void archive(const fs::path& folder) {
  for_each_file(
      first_file(folder), [](const fs::path&) { return true; },
      [](const fs::path&, ByteSource& source) { std::ignore = source.read_all(kInputLimitBytes); });
}

void recording(const fs::path& folder) { std::ignore = read_recording(first_file(folder)); }

void event_set(const fs::path& folder) {
  const EventSet set = load_events({.path = folder}, Split::kTrain, {.bins = 4, .pool = 2});
  for (int sample = 0; sample < set.size(); ++sample) std::ignore = set.spikes(sample);
}

void pulses(const fs::path& folder) {
  Measurements measurements = read_measurements({&folder, 1});
  std::ignore = fit_device(measurements);
}

void neuropack(const fs::path& folder) {
  std::ignore =
      import_neuropack({folder / "net.json", folder / "connmat.txt", folder / "stim.txt", {}});
}

// What a run stores must read back as it was.
void experiment(const fs::path& folder) {
  const Experiment read = read_experiment(first_file(folder));
  check_experiment(read);
  const fs::path stored = folder / "stored.toml";
  const std::string text = to_toml(read);
  write_file_atomically(stored, text);
  if (to_toml(read_experiment(stored)) != text) {
    throw std::logic_error("the experiment changed when it was stored");
  }
}

// Each line is an argument of --over, and each value on it one of --set.
void overrides(const fs::path& folder) {
  const std::string text = read_file(first_file(folder), kInputLimitBytes);
  if (lower_case(text).find("file") != std::string::npos) return;  // It would read outside.
  const std::vector<std::string_view> lines = lines_of(text);
  const std::vector<SweepPoint> grid = grid_of({lines.begin(), lines.end()});
  Experiment changed;
  for (const std::string& assignment : grid.back()) apply_override(changed, assignment);
  check_experiment(changed);
}

void technology(const fs::path& folder) {
  Technology constants;
  read_technology(first_file(folder), constants);
}

void liberty(const fs::path& folder) {
  const Pdk pdk = load_pdk(first_file(folder), {});
  std::ignore = logic_library(pdk.slow) + sequential_map(pdk.slow);
}

void lef(const fs::path& folder) {
  Outlines outlines;
  read_lef(first_file(folder), outlines);
}

void sequences(const fs::path& folder) {
  const DataSettings settings{.path = folder, .are_sequences = true};
  std::ignore = load_own_data(settings, Split::kTest).inputs(0);
}

void weights(const fs::path& folder) {
  Experiment experiment;
  experiment.circuit.layers = {16, 9, 4};
  std::ignore = read_weights(first_file(folder), weight_slots(experiment));
}

void run(const fs::path& folder) {
  const RunFolder opened = RunFolder::open(folder);
  const Experiment settings = opened.mapped_experiment();
  check_experiment(settings);
  std::ignore = opened.load_results();
  std::ignore = opened.load_cell_pulses();
  std::ignore = opened.load_tiles(settings, opened.load_weights());
  std::ignore = opened.load_checkpoint(0);
}

void sweep(const fs::path& folder) { SweepJournal(folder, "", Communicator::solo()).finish(); }

void graph(const fs::path& folder) {
  std::ignore = import_nir(tree_from_text(read_file(first_file(folder), kInputLimitBytes)), "");
}

}  // namespace

Reader reader_named(const std::string& name) {
  const std::map<std::string, Reader> readers{
      {"archive", archive},       {"event_set", event_set},
      {"experiment", experiment}, {"graph", graph},
      {"images", images},         {"lef", lef},
      {"liberty", liberty},       {"matrix", matrix},
      {"neuropack", neuropack},   {"overrides", overrides},
      {"own_data", own_data},     {"pulses", pulses},
      {"recording", recording},   {"run", run},
      {"sweep", sweep},           {"technology", technology},
      {"weights", weights},       {"heidelberg", event_set},
      {"pictures", pictures},     {"sequences", sequences},
      {"workbook", own_data},     {"version_1_data", version_1_data}};
  if (!readers.contains(name)) {
    throw Error("set NEURISTOR_READER to one of: {}", fmt::join(std::views::keys(readers), ", "));
  }
  return readers.at(name);
}

}  // namespace neuristor
