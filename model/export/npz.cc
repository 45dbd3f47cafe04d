#include "neuristor/export/npz.h"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <map>
#include <memory>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/data/npy.h"

namespace neuristor {
namespace {

using Arrays = std::map<std::string, std::string>;

std::string zip(const Arrays& arrays) {
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
  const auto check = [&](la_ssize_t status) {
    if (status < 0) {
      throw Error("cannot make the npz archive: {}", archive_error_string(writer.get()));
    }
  };
  const auto append = [](archive* /*writer*/, void* target, const void* block, std::size_t size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(block), size);
    return static_cast<la_ssize_t>(size);
  };
  check(archive_write_set_format_zip(writer.get()));
  check(archive_write_set_bytes_per_block(writer.get(), 0));
  check(archive_write_open(writer.get(), &bytes, nullptr, append, nullptr));
  for (const auto& [name, npy] : arrays) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    archive_entry_set_pathname(entry.get(), (name + ".npy").c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
    archive_entry_set_size(entry.get(), std::ssize(npy));
    check(archive_write_header(writer.get(), entry.get()));
    check(archive_write_data(writer.get(), npy.data(), npy.size()));
  }
  check(archive_write_close(writer.get()));
  return bytes;
}

void add_tile(Arrays& arrays, const std::string& prefix, const Tile& tile) {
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

std::string chip_to_npz(const Chip& chip, const WireSettings& wires) {
  Arrays arrays{{"layers", npy_bytes(chip.circuit.layers)},
                {"row_ohm", npy_bytes(wires.row_ohm)},
                {"column_ohm", npy_bytes(wires.column_ohm)},
                {"driver_ohm", npy_bytes(wires.driver_ohm)}};
  std::vector<int> tile_counts;
  for (const ChipLayer& layer : chip.layers) {
    const std::string prefix = fmt::format("layer{}_", tile_counts.size());
    arrays[prefix + "uS_per_weight"] = npy_bytes(layer.tiles.uS_per_weight);
    arrays[prefix + "row_mV_per_input"] = npy_bytes(layer.row_mV_per_input);
    arrays[prefix + "transfer_uS"] = npy_bytes(layer.tiles.transfer_uS);
    int count = 0;
    for (const Tile& tile : layer.tiles.tiles) {
      add_tile(arrays, fmt::format("{}tile{}_", prefix, count++), tile);
    }
    tile_counts.push_back(count);
  }
  arrays["tiles"] = npy_bytes(tile_counts);
  return zip(arrays);
}

}  // namespace neuristor
