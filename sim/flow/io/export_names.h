// What each export is called in a run folder, unless the user names another place.
#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace neuristor {

inline constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kExportNames{
    {{"nir", "network.nir"},
     {"npz", "tiles.npz"},
     {"spice", "chip.cir"},
     {"rtl", "rtl"},
     {"vectors", "vectors"}}};

}  // namespace neuristor
