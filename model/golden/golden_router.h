// The golden model of the router, from docs/hardware/router.md. It has no RAM: each population has
// a list of its last maps, and a scan's rows are all worked out when the scan is taken.
#pragma once

#include <deque>
#include <vector>

#include "model/golden/golden_scans.h"
#include "model/golden/register_file.h"

namespace neuristor {

class GoldenRouter {
 public:
  static constexpr int kFetchToRows = 3;

  // Borrows both.
  GoldenRouter(const CoreVariant& variant, const Registers& registers);

  void load_projection(Word index) {
    table_[low_bits(index, variant_.projection_bits)] = registers_.projection;
  }
  // For a sample that starts from rest.
  void forget() { steps_done_ = 0; }
  void take_code(Word population, Word index, Word code);
  // After a population's last code of a step.
  void end_map(Word population);
  [[nodiscard]] std::vector<RowGroup> scan(const SlotOrder& slot) const;

 private:
  using Map = std::vector<Word>;  // By element.

  struct Source {
    std::vector<Word> codes;  // Of the step under way, by index.
    std::deque<Map> maps;     // The newest first.
  };

  [[nodiscard]] const Map* map_for(const ProjectionRegisters& projection,
                                   const SlotOrder& slot) const;
  void add_rows(const ProjectionRegisters& projection, const Map* map, Word y, Word x,
                std::vector<RowGroup>& groups) const;

  const CoreVariant& variant_;
  const Registers& registers_;
  std::vector<ProjectionRegisters> table_;
  std::vector<Source> sources_;
  Word steps_done_ = 0;  // Since it was at rest.
};

}  // namespace neuristor
