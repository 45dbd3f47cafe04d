#include "sim/report/stored_sections.h"

#include <set>

#include "model/base/warning.h"
#include "model/data/npy.h"
#include "model/data/npy_array.h"
#include "model/frontend/toml/experiment_text.h"
#include "sim/flow/sweep/sweep_journal.h"
#include "sim/report/packed_array.h"

namespace neuristor {
namespace {

// The lowest and the highest of every `stride` steps, one after the other, so no spike is lost.
Eigen::MatrixXf envelope(const Eigen::MatrixXf& values, Eigen::Index stride) {
  if (stride == 1 || values.cols() == 0) return values;
  Eigen::MatrixXf bounds(2 * ((values.rows() + stride - 1) / stride), values.cols());
  for (Eigen::Index first = 0, row = 0; first < values.rows(); first += stride) {
    const auto span = values.middleRows(first, std::min(stride, values.rows() - first));
    bounds.row(row++) = span.colwise().minCoeff();
    bounds.row(row++) = span.colwise().maxCoeff();
  }
  return bounds;
}

}  // namespace

Json tiles_section(const MappedNetwork& chip, std::span<const double> cell_pulses) {
  constexpr std::int64_t kMostCells = 32 << 14;
  const std::int64_t cells_each = kMostCells / std::max<std::int64_t>(1, std::ssize(chip.layers));
  Json layers;
  for (const MappedLayer& layer : chip.layers) {
    Json shown = Json::array();
    std::int64_t cells = 0;
    for (const Tile& tile : layer.tiles.tiles) {
      const Eigen::MatrixXf& cells_uS = tile.conductance_uS;
      const std::size_t count = std::min<std::size_t>(cells_uS.size(), cell_pulses.size());
      const double* pulses = std::exchange(cell_pulses, cell_pulses.subspan(count)).data();
      cells += cells_uS.size();
      if (cells > cells_each) continue;
      shown.push_back({{"row", tile.block_row},
                       {"column", tile.block_column},
                       {"conductance_uS", packed(cells_uS, 1)}});
      if (std::cmp_less(count, cells_uS.size())) continue;
      shown.back()["pulses"] =
          packed(Eigen::MatrixXd::Map(pulses, tile.rows(), tile.columns()).cast<float>(), 1);
    }
    layers.push_back({{"count", layer.tiles.tiles.size()}, {"tiles", shown}});
  }
  return layers;
}

Json probes_section(const RunFolder& run) {
  constexpr Eigen::Index kMostValues = 1'000'000;
  constexpr Eigen::Index kMostProbes = 1000;
  const NpzArrays arrays = run.load_probes();
  if (arrays.empty()) return {};
  const auto read = [&](const std::string& name) {
    const std::string place = fmt::format("{}: probe {}", run.path().string(), name);
    if (!arrays.contains(name) || NpyArray(arrays.at(name), place).size() == 0) {
      return Eigen::MatrixXd();
    }
    const Eigen::MatrixXd all = parse_npy(arrays.at(name), place);
    return Eigen::MatrixXd(all.leftCols(std::min(all.cols(), kMostProbes)));
  };

  Json section;
  for (const char* name :
       {"step_ms", "steps_per_sample", "first_test_step", "neurons", "pre", "post"}) {
    const Eigen::MatrixXd list = read(name);
    section[name] = std::vector(list.data(), list.data() + list.size());
  }
  std::map<std::string, Eigen::MatrixXf> series;
  Eigen::Index values = 0;
  for (const char* name : {"v_mV", "spikes", "weight_uA", "resistance_ohm"}) {
    values += (series[name] = read(name).cast<float>()).size();
  }
  const Eigen::Index stride = values <= kMostValues ? 1 : (2 * values / kMostValues) + 1;
  section["stride"] = stride;
  section["steps"] = std::max(series["v_mV"].rows(), series["weight_uA"].rows());
  for (const auto& [name, steps] : series) {
    for (const auto& probe : steps.colwise())
      section["series"][name].push_back(packed(envelope(probe, stride), 2));
  }
  return section;
}

Json sweeps_section(const fs::path& folder, const std::optional<std::string>& weights) {
  constexpr std::size_t kMostPoints = 2000;
  constexpr std::size_t kLimitBytes = std::size_t{1} << 30;
  std::set<fs::path> places{fs::directory_iterator(folder), {}};
  places.insert(folder);
  Json sweeps;
  std::size_t shown = 0;
  for (const fs::path& place : places) {
    const fs::path file = place / SweepJournal::kPointsFile;
    if (!fs::is_directory(place) || !fs::exists(file)) continue;
    const std::optional<std::string> identity = SweepJournal::identity_in(place);
    if (!identity) continue;
    if (weights && identity != weights) {
      warn("{}: is not a sweep of this run's weights, so the report leaves it out", place.string());
      continue;
    }
    visit_json(read_file(file, kLimitBytes), file, [&](const Json& points) {
      Json sweep{{"name", fs::canonical(place).filename().string()},
                 {"count", points.size()},
                 {"points", Json::array()}};
      // An exploration has no test accuracy, and an old sweep no cost.
      const auto copy = [](const Json& from, Json& to, std::initializer_list<const char*> keys) {
        for (const char* key : keys) {
          if (from.contains(key)) to[key] = from[key];
        }
      };
      copy(points.at(0), sweep,
           {"level", "chips", "samples", "interval_over", "validation_samples"});
      for (const Json& point : points) {
        if (shown++ >= kMostPoints) break;
        copy(point, sweep["points"].emplace_back(Json{{"settings", point.at("settings")}}),
             {"accuracy", "ci95_low", "ci95_high", "validation_accuracy", "energy_uJ", "area_mm2",
              "latency_ms", "meets_budget", "is_chosen"});
      }
      sweeps.push_back(sweep);
    });
  }
  return sweeps;
}

Json settings_section(const Experiment& experiment) {
  const std::vector<Entry> changes = changes_from({}, experiment);
  Json settings = Json::array();
  for (const Entry& entry : entries_of(experiment)) {
    settings.push_back({{"key", entry.key},
                        {"value", entry.value},
                        {"is_changed", std::ranges::count(changes, entry) > 0}});
  }
  return settings;
}

}  // namespace neuristor
