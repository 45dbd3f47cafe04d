#include "model/store/learning_checkpoint.h"

#include "model/base/error.h"
#include "model/base/state_arrays.h"
#include "model/store/run_tensors.h"

namespace neuristor {

TensorFile learning_to_tensors(ErrorTriggeredLearner& plasticity, const LearningRecord& record,
                               std::uint32_t data_checksum) {
  StateArrays state;
  plasticity.keep_state(state);
  TensorFile file;
  file.arrays = state.arrays();
  file.metadata["learning"] = Json{
      {"lessons", record.training_steps},
      {"data_crc32", data_checksum},
      {"elapsed_s", record.elapsed_s},
      {"epochs", record.epochs},
      {"lockstep",
       record.lockstep}}.dump();
  return file;
}

LearningRecord learning_from_tensors(const TensorFile& file, ErrorTriggeredLearner& plasticity,
                                     std::uint32_t data_checksum) {
  LearningRecord record;
  visit_json(file.note("learning"), file.path, [&](const Json& note) {
    check_data(file, note, data_checksum);
    record = {note.at("lessons").get<int>(), note.at("elapsed_s").get<double>(), note.at("epochs"),
              note.at("lockstep")};
  });
  if (record.training_steps < 0) throw Error("{}: lessons is negative", file.path.string());
  StateArrays state(file.arrays, file.path.string());
  plasticity.keep_state(state);
  return record;
}

}  // namespace neuristor
