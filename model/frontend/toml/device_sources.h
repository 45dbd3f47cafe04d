// Where device.preset and device.relaxation_file find their settings.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace neuristor {

[[nodiscard]] std::vector<std::string> device_presets();

// Throws an Error if there is no such preset.
[[nodiscard]] std::filesystem::path preset_file(const std::string& name);

// For device.relaxation, from a table of measurements. Warns of what it had to assume.
[[nodiscard]] std::vector<double> relaxation_in(const std::filesystem::path& path);

}  // namespace neuristor
