// Reads a sound file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

struct Sound {
  double rate_Hz = 0;
  std::vector<float> samples;  // The mean of its channels.
  bool is_cut_short = false;   // Its header promises more.
};

[[nodiscard]] bool has_sound_name(const std::filesystem::path& path);

// `name` is for messages. Throws an Error unless it has at least one sample, and all are finite.
[[nodiscard]] Sound decode_sound(std::string_view bytes, const std::string& name);

}  // namespace neuristor
