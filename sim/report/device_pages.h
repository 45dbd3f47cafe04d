// The pages of `device fit` and `device report`. Each returns the object that --json prints.
#pragma once

#include "sim/flow/device/fit_command.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

// The page goes beside the device file.
[[nodiscard]] Json fit_with_plot(const FitRequest& request);

// By default the page is DEVICE-report.html, in this folder.
[[nodiscard]] Json device_report_command(const std::string& device, const RunQuery& query,
                                         OutputFile out, const Context& context);

}  // namespace neuristor
