// Runs from before the record of a user's data.
#pragma once

#include "model/store/run_folder.h"

namespace neuristor {

// Gives the experiment such a record, from its data or the run's, whichever matches the checksum in
// the run's checkpoint. Warns if neither does.
void recover_data_record(const RunFolder& run, Experiment& experiment);

}  // namespace neuristor
