// Everything that decides a result.
#pragma once

#include <cstdint>

#include "neuristor/crossbar/converter.h"
#include "neuristor/crossbar/tile_settings.h"
#include "neuristor/data/image_folder.h"
#include "neuristor/events/event_settings.h"
#include "neuristor/fixed/formats.h"
#include "neuristor/learning/train_settings.h"
#include "neuristor/network/circuit.h"

namespace neuristor {

struct VerifySettings {
  int samples = 20;
  double stall_fraction = 0.1;
  int wave_cycles = 5000;
};

struct Experiment {
  std::int64_t seed = 1;
  DataSettings data;  // The key data.kind is kept as circuit.has_frames.
  EventSettings events;
  Circuit circuit;
  TrainSettings train;
  TileSettings tiles;
  ConverterSettings converters;
  Formats fixed;
  VerifySettings verify;
};

}  // namespace neuristor
