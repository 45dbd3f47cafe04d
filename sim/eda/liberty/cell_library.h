// The cells and macros of one corner, from one Liberty file or several.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/cost/ram_macros.h"
#include "sim/eda/liberty/cell_reader.h"

namespace neuristor {

// Each call throws an Error that names the file and the line of a fault.
class CellLibrary {
 public:
  // The first file gives the name and the supply. Of two cells with one name, the first counts.
  void add(LibertyFile file);

  [[nodiscard]] const CellReader& first() const { return *files_.front(); }
  [[nodiscard]] std::string name() const { return first().library().name(); }
  [[nodiscard]] double supply_V() const { return first().supply_V(); }
  // Each that has one of these cells, and always the first.
  [[nodiscard]] std::vector<const CellReader*> files_with(std::span<const CellType> types) const;

  [[nodiscard]] CellType cell(const std::string& name) const;
  // Those that synthesis may use, from the smallest.
  [[nodiscard]] const std::vector<CellType>& usable() const { return usable_; }
  // From the smallest, without those that are made to be slow. There is at least one.
  [[nodiscard]] std::vector<CellType> buffers() const;
  // The smallest, if it has any. Libraries bar these from mapping, since designers put them in.
  [[nodiscard]] std::optional<CellType> clock_gate() const;
  [[nodiscard]] std::vector<RamMacro> rams() const;

 private:
  std::vector<std::shared_ptr<const CellReader>> files_;
  std::vector<CellType> usable_;
};

}  // namespace neuristor
