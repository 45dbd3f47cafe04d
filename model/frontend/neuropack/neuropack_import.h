// Makes an experiment from NeuroPack's three files. docs/reference/neuropack.md has the rules.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/frontend/toml/experiment.h"

namespace neuristor {

struct NeuroPackFiles {
  std::filesystem::path config;
  std::filesystem::path connectivity;
  std::filesystem::path stimuli;
  std::filesystem::path test_stimuli;  // May be empty.
};

struct NeuroPackImport {
  Experiment experiment;
  std::vector<std::string> notes;
  int synapses = 0;
  int spikes = 0;
  int steps = 0;
};

// Throws an Error that names the file and the line of a fault.
[[nodiscard]] NeuroPackImport import_neuropack(const NeuroPackFiles& files);

}  // namespace neuristor
