#include "model/store/record_tensors.h"

#include <utility>

#include "model/base/state_arrays.h"
#include "model/base/unicode.h"
#include "model/store/json.h"

namespace neuristor {
namespace {

void keep_splits(StateArrays& state, DataRecord& record) {
  state.keep("training.rows", std::span(record.training.rows));
  state.keep("training.fingerprints", std::span(record.training.fingerprints));
  state.keep("test.rows", std::span(record.test.rows));
  state.keep("test.fingerprints", std::span(record.test.fingerprints));
}

}  // namespace

TensorFile record_to_tensors(const DataRecord& record) {
  DataRecord copy = record;
  StateArrays state;
  keep_splits(state, copy);
  TensorFile file;
  file.arrays = state.arrays();
  file.metadata["data"] = Json{
      {"path", escape_stray_bytes(record.path)},
      {"crc32", record.checksum},
      {"test_fraction",
       record.test_fraction}}.dump();
  return file;
}

DataRecord record_from_tensors(TensorFile file) {
  DataRecord record;
  visit_json(file.note("data"), file.path, [&](const Json& note) {
    record.path = restore_stray_bytes(note.at("path").get<std::string>());
    note.at("crc32").get_to(record.checksum);
    note.at("test_fraction").get_to(record.test_fraction);
  });
  for (const auto& [split, name] :
       {std::pair(&record.training, "training.rows"), std::pair(&record.test, "test.rows")}) {
    split->rows.resize(file.arrays[name].size());
    split->fingerprints.resize(split->rows.size());
  }
  StateArrays state(std::move(file.arrays), file.path.string());
  keep_splits(state, record);
  return record;
}

}  // namespace neuristor
