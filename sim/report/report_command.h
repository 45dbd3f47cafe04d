// A run, or a sweep, as one HTML page that needs no network.
#pragma once

#include "sim/flow/io/output_file.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

// Measures whatever the run's stored results lack, or the query changes. By default the page is
// report.html in the folder.
[[nodiscard]] Json report_command(const RunQuery& query, OutputFile out, const Context& context);

// Makes the report of a run that has just ended, and adds its path to the results.
[[nodiscard]] Json with_report(Json results, const Context& context);

}  // namespace neuristor
