// A program's tiles behind the core: DAC latches, cells, ADCs and write drivers.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/golden/tiles.h"
#include "model/golden/write_drivers.h"
#include "model/ir/core_program.h"

namespace neuristor {

class ProgramTiles : public Tiles {
 public:
  // Borrows the program and the plasticity. Without the latter, pulses change nothing.
  explicit ProgramTiles(const CoreProgram& program, ErrorTriggeredLearner* plasticity = nullptr);

  void set_conversion_cycles(std::span<const int> cycles);

  [[nodiscard]] std::vector<LayerColumns> layers() const override { return columns_; }
  void read(Word index) override;
  [[nodiscard]] Word code(Word layer, int output, int block) const override;
  void reset() override;
  void latch(Word layer, Word row, Word code, Word pulses) override;
  void drive_pulses(const CorePorts& core, bool accepted) override;
  void end_sample() override;
  void start_stream() override { restart_noise(); }

 private:
  struct Layer {
    std::vector<float> dac_codes;
    std::vector<double> adc_steps;
    Random noise;
  };

  void restart_noise();

  const CoreProgram& program_;
  std::vector<LayerColumns> columns_;
  std::vector<Layer> layers_;
  ErrorTriggeredLearner* plasticity_;
  std::optional<WriteDrivers> drivers_;
  SparseVector driven_rows_;
};

}  // namespace neuristor
