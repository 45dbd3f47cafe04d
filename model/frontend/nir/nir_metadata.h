// What a NIR file says beside its nodes: its step, and what an export left there.
#pragma once

#include <optional>

#include "model/hdf5/hdf5_tree.h"

namespace neuristor {

// The `dt` in the graph's metadata or, with none there, the shortest in that of its nodes. Adds to
// `guesses` if one is no step, or if they differ.
[[nodiscard]] std::optional<double> stated_step_s(const Hdf5Tree& tree,
                                                  std::vector<std::string>& guesses);
void state_step(Hdf5Tree& tree, double dt_s);

// Values as in TOML, by their keys. They are the metadata's `neuristor`.
using StatedSettings = std::map<std::string, std::string>;

[[nodiscard]] StatedSettings stated_settings(const Hdf5Tree& tree);
void state_settings(Hdf5Tree& tree, const StatedSettings& settings);

// Which samples the network was trained on, as the metadata's `neuristor_samples`.
[[nodiscard]] Hdf5Datasets stated_samples(const Hdf5Tree& tree);
void state_samples(Hdf5Tree& tree, Hdf5Datasets samples);

// Removes the datasets that could not be written again as they were, and gives their paths.
[[nodiscard]] std::vector<std::string> drop_unwritable(Hdf5Tree& tree);

}  // namespace neuristor
