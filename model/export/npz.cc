#include "model/export/npz.h"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "model/data/npy.h"
#include "model/data/npz_archive.h"

namespace neuristor {
namespace {

void add_tile(NpzArrays& arrays, const std::string& prefix, const Tile& tile) {
  std::vector<int> plus_columns;
  std::vector<int> minus_columns;
  for (int slot = 0; slot < tile.slots(); ++slot) {
    plus_columns.push_back(tile.plus_column(slot));
    minus_columns.push_back(tile.minus_column(slot));
  }
  arrays[prefix + "conductance_uS"] = npy_bytes(tile.conductance_uS);
  arrays[prefix + "position"] = npy_bytes(std::array{tile.block_row, tile.block_column});
  arrays[prefix + "inputs"] = npy_bytes(tile.inputs);
  arrays[prefix + "outputs"] = npy_bytes(tile.outputs);
  arrays[prefix + "plus_columns"] = npy_bytes(plus_columns);
  arrays[prefix + "minus_columns"] = npy_bytes(minus_columns);
}

}  // namespace

std::string chip_to_npz(const std::vector<int>& layers, const MappedNetwork& chip,
                        const WireSettings& wires) {
  NpzArrays arrays{{"layers", npy_bytes(layers)},
                   {"row_ohm", npy_bytes(wires.row_ohm)},
                   {"column_ohm", npy_bytes(wires.column_ohm)},
                   {"driver_ohm", npy_bytes(wires.driver_ohm)},
                   {"access_ohm", npy_bytes(wires.access_ohm)}};
  std::vector<int> tile_counts;
  for (const MappedLayer& layer : chip.layers) {
    const std::string prefix = fmt::format("layer{}_", tile_counts.size());
    arrays[prefix + "uS_per_weight"] = npy_bytes(layer.tiles.uS_per_weight);
    arrays[prefix + "row_mV_per_input"] = npy_bytes(layer.row_mV_per_input);
    arrays[prefix + "transfer_uS"] = npy_bytes(layer.tiles.transfer_uS);
    if (!chip.digital.empty()) {
      arrays[prefix + "bias"] = npy_bytes(chip.digital[tile_counts.size()]);
      arrays[prefix + "log_tau"] = npy_bytes(chip.digital[chip.layers.size() + tile_counts.size()]);
    }
    int count = 0;
    for (const Tile& tile : layer.tiles.tiles) {
      add_tile(arrays, fmt::format("{}tile{}_", prefix, count++), tile);
    }
    tile_counts.push_back(count);
  }
  arrays["tiles"] = npy_bytes(tile_counts);
  return npz_bytes(arrays);
}

}  // namespace neuristor
