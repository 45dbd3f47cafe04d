#include "model/store/run_tensors.h"

#include <algorithm>
#include <string>
#include <string_view>

#include "model/base/checksum.h"
#include "model/base/error.h"
#include "model/store/json.h"

namespace neuristor {
namespace {

constexpr const char* kOutputRanges = "output_ranges";

std::string layer_name(std::size_t layer, std::string_view part) {
  return fmt::format("layers.{}.{}", layer, part);
}

std::string tile_name(std::size_t layer, const Tile& tile) {
  return layer_name(layer,
                    fmt::format("tiles.{}.{}.conductance_uS", tile.block_row, tile.block_column));
}

// What the optimiser keeps of "layers.0.weight" is "layers.0.PART", and of the rest "NAME.PART".
std::string slot_name(const WeightSlot& slot, std::string_view part) {
  if (part.empty()) return slot.name;
  const bool is_matrix = slot.name.ends_with(".weight");
  return fmt::format("{}.{}", is_matrix ? slot.name.substr(0, slot.name.rfind('.')) : slot.name,
                     part);
}

void add_layers(TensorFile& file, const Weights& matrices, std::span<const WeightSlot> slots,
                std::string_view part = "") {
  for (std::size_t index = 0; index < slots.size(); ++index) {
    if (slots[index].is_used) file.tensors[slot_name(slots[index], part)] = matrices[index];
  }
}

Weights take_layers(const TensorFile& file, std::span<const WeightSlot> slots,
                    std::string_view part = "") {
  Weights matrices;
  for (const WeightSlot& slot : slots) {
    if (slot.is_used) {
      matrices.push_back(file.tensor(slot_name(slot, part), slot.rows, slot.columns));
    } else {
      matrices.emplace_back(Eigen::MatrixXf::Zero(slot.rows, slot.columns));
    }
  }
  return matrices;
}

// Takes the stored order of a tile's inputs or outputs, if the file has one.
void reorder(std::vector<int>& in_order, const Json& layer, const char* name, std::size_t tile,
             const TensorFile& file) {
  if (!layer.contains(name)) return;
  const auto stored = layer[name].at(tile).get<std::vector<int>>();
  if (!std::ranges::is_permutation(stored, in_order)) {
    throw Error("{}: {} does not fit the tiles", file.path.string(), name);
  }
  in_order = stored;
}

WriteReport writes_from_json(const Json& json) {
  const auto count = [&](const char* name) { return json.value(name, std::int64_t{0}); };
  return {count("pulses"),      json.value("write_energy_uJ", 0.0),
          count("cells"),       count("missed_cells"),
          count("stuck_cells"), count("worn_cells")};
}

}  // namespace

Json writes_to_json(const WriteReport& report) {
  return {{"pulses", report.pulses},
          {"write_energy_uJ", report.energy_uJ},
          {"cells", report.cells},
          {"missed_cells", report.missed_cells},
          {"stuck_cells", report.stuck_cells},
          {"worn_cells", report.worn_cells}};
}

std::vector<WeightSlot> weight_slots(const Experiment& experiment) {
  const NetworkConfig& circuit = experiment.circuit;
  const bool has_more = experiment.is_sequence_network();
  const std::vector<LayerShape> shapes =
      has_more ? circuit.matrix_shapes() : experiment.layer_shapes();
  const std::size_t layers = shapes.size();
  std::vector<WeightSlot> slots(has_more ? 3 * layers : layers);
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const LayerShape& shape = shapes[layer];
    slots[layer] = {layer_name(layer, "weight"), shape.columns, shape.rows()};
    if (!has_more) continue;
    slots[layers + layer] = {layer_name(layer, "bias"), shape.neurons(), 1,
                             circuit.sequence.biases};
    slots[(2 * layers) + layer] = {layer_name(layer, "log_tau"), shape.neurons(), 2,
                                   circuit.sequence.learnt_tau};
  }
  return slots;
}

TensorFile weights_to_tensors(const Weights& weights, std::span<const WeightSlot> slots) {
  TensorFile file;
  add_layers(file, weights, slots);
  return file;
}

std::string weights_checksum(const Weights& weights) {
  TensorFile file;
  for (const Eigen::MatrixXf& matrix : weights)
    file.tensors.emplace(layer_name(file.tensors.size(), "weight"), matrix);
  const std::string bytes = serialise(file);
  return std::to_string(checksum(std::as_bytes(std::span(bytes))));
}

Weights weights_from_tensors(const TensorFile& file, std::span<const WeightSlot> slots) {
  return take_layers(file, slots);
}

void add_classifiers(TensorFile& file, std::span<const FeedbackTables> tables) {
  for (std::size_t layer = 0; layer < tables.size(); ++layer) {
    if (tables[layer].readout.size() == 0) continue;
    file.tensors[layer_name(layer, "classifier")] = tables[layer].readout.cast<float>();
  }
}

void take_classifiers(const TensorFile& file, std::span<FeedbackTables> tables) {
  for (std::size_t layer = 0; layer < tables.size(); ++layer) {
    FeedbackTables::Table& readout = tables[layer].readout;
    const std::string name = layer_name(layer, "classifier");
    const Eigen::MatrixXf& stored = file.tensor(name, readout.rows(), readout.cols());
    if ((stored.array().abs() != 1).any()) {
      throw Error("{}: {} has an entry that is neither 1 nor -1", file.path.string(), name);
    }
    readout = stored.cast<std::int8_t>();
  }
}

void check_data(const TensorFile& file, const Json& note, std::uint32_t data_checksum) {
  if (note.at("data_crc32") != data_checksum) {
    throw Error("{}: was made with other training data", file.path.string());
  }
}

TensorFile checkpoint_to_tensors(const TrainingState& state, std::span<const WeightSlot> slots,
                                 std::uint32_t data_checksum) {
  TensorFile file = weights_to_tensors(state.weights, slots);
  add_layers(file, state.optimiser.mean, slots, "gradient_mean");
  add_layers(file, state.optimiser.mean_square, slots, "gradient_mean_square");
  file.metadata["training"] = Json{{"batches_done", state.optimiser.updates},
                                   {"data_crc32", data_checksum},
                                   {"epoch_loss_sum", state.epoch_loss_sum},
                                   {"epochs", epochs_to_json(state.epochs)}}
                                  .dump();
  return file;
}

TrainingState checkpoint_from_tensors(const TensorFile& file, std::span<const WeightSlot> slots,
                                      std::uint32_t data_checksum) {
  TrainingState state;
  state.weights = weights_from_tensors(file, slots);
  state.optimiser.mean = take_layers(file, slots, "gradient_mean");
  state.optimiser.mean_square = take_layers(file, slots, "gradient_mean_square");
  visit_json(file.note("training"), file.path, [&](const Json& training) {
    check_data(file, training, data_checksum);
    training.at("batches_done").get_to(state.optimiser.updates);
    if (state.optimiser.updates < 0) {
      throw Error("{}: batches_done is negative", file.path.string());
    }
    training.at("epoch_loss_sum").get_to(state.epoch_loss_sum);
    for (const Json& epoch : training.at("epochs")) {
      EpochRecord& record = state.epochs.emplace_back();
      epoch.at("loss").get_to(record.loss);
      if (epoch.contains("validation_accuracy")) {
        record.validation_accuracy = epoch["validation_accuracy"].get<double>();
      }
    }
  });
  return state;
}

Json epochs_to_json(const std::vector<EpochRecord>& epochs) {
  Json list = Json::array();
  for (const EpochRecord& epoch : epochs) {
    list.push_back({{"loss", epoch.loss}});
    if (epoch.validation_accuracy) list.back()["validation_accuracy"] = *epoch.validation_accuracy;
  }
  return list;
}

TensorFile tiles_to_tensors(const MappedNetwork& chip) {
  TensorFile file;
  Json layers = Json::array();
  for (const MappedLayer& layer : chip.layers) {
    Json entry{{"uS_per_weight", layer.tiles.uS_per_weight},
               {"row_mV_per_input", layer.row_mV_per_input},
               {"dac_range_mV", layer.dac_range_mV},
               {"adc_range_uA", layer.adc_range_uA}};
    entry.update(writes_to_json(layer.tiles.writes));
    for (const Tile& tile : layer.tiles.tiles) {
      file.tensors[tile_name(layers.size(), tile)] = tile.conductance_uS;
      entry["tile_inputs"].push_back(tile.inputs);
      entry["tile_outputs"].push_back(tile.outputs);
    }
    layers.push_back(entry);
  }
  file.metadata["layers"] = layers.dump();
  Json ranges = Json::array();
  for (const auto& [peak, is_whole] : chip.output_ranges)
    ranges.push_back({{"peak", peak}, {"is_whole", is_whole}});
  if (!ranges.empty()) file.metadata[kOutputRanges] = ranges.dump();
  return file;
}

MappedNetwork tiles_from_tensors(const TensorFile& file, const Experiment& experiment,
                                 const Weights& weights) {
  const TileSettings& settings = experiment.tiles;
  MappedNetwork chip{.noise = {static_cast<std::uint64_t>(experiment.seed),
                               static_cast<std::uint64_t>(settings.chip)}};
  const auto matrices =
      experiment.is_sequence_network() ? experiment.circuit.layer_count() : std::ssize(weights);
  chip.digital.assign(weights.begin() + matrices, weights.end());
  visit_json(file.note("layers"), file.path, [&](const Json& layers) {
    for (int index = 0; index < matrices; ++index) {
      const auto positive = [&](const char* name) {
        const auto value = layers.at(index).at(name).get<double>();
        if (value <= 0) throw Error("{}: {} is not positive", file.path.string(), name);
        return value;
      };
      TiledMatrix tiles =
          blank_tiles(static_cast<int>(weights[index].cols()),
                      static_cast<int>(weights[index].rows()), settings.mapping, settings.size);
      tiles.uS_per_weight = positive("uS_per_weight");
      tiles.writes = writes_from_json(layers.at(index));
      for (std::size_t number = 0; number < tiles.tiles.size(); ++number) {
        Tile& tile = tiles.tiles[number];
        tile.conductance_uS = file.tensor(tile_name(index, tile), tile.rows(), tile.columns());
        if (tile.conductance_uS.minCoeff() < 0) {
          throw Error("{}: {} has a negative conductance", file.path.string(),
                      tile_name(index, tile));
        }
        reorder(tile.inputs, layers.at(index), "tile_inputs", number, file);
        reorder(tile.outputs, layers.at(index), "tile_outputs", number, file);
      }
      tiles.solve(settings.wires, settings.device.imperfections, 1);
      chip.layers.push_back({.tiles = std::move(tiles),
                             .row_mV_per_input = positive("row_mV_per_input"),
                             .dac_range_mV = positive("dac_range_mV"),
                             .adc_range_uA = positive("adc_range_uA")});
    }
  });
  if (!file.metadata.contains(kOutputRanges)) return chip;
  visit_json(file.note(kOutputRanges), file.path, [&](const Json& ranges) {
    for (std::size_t population = 0; population <= chip.layers.size(); ++population) {
      const Json& range = ranges.at(population);
      chip.output_ranges.push_back(
          {range.at("peak").get<double>(), range.at("is_whole").get<bool>()});
      if (chip.output_ranges.back().peak <= 0)
        throw Error("{}: a peak is not positive", file.path.string());
    }
  });
  return chip;
}

}  // namespace neuristor
