#include "sim/eda/liberty/cell_library.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/sorting.h"
#include "sim/eda/liberty/ram_reader.h"

namespace neuristor {

void CellLibrary::add(LibertyFile file) {
  const CellReader& reader = *files_.emplace_back(std::make_shared<CellReader>(std::move(file)));
  for (const LibertyGroup& group : reader.library().all("cell")) {
    if (is_for_synthesis(group) && std::ranges::count(usable_, group.name(), &CellType::name) == 0)
      usable_.push_back(reader.cell(group));
  }
  sort_by(usable_, [](const CellType& type) { return type.area_um2; });
}

std::vector<const CellReader*> CellLibrary::files_with(std::span<const CellType> types) const {
  std::vector<const CellReader*> used;
  for (const auto& file : files_) {
    const auto is_here = [&](const CellType& type) {
      return file->library().find("cell", type.name) != nullptr;
    };
    if (used.empty() || std::ranges::any_of(types, is_here)) used.push_back(file.get());
  }
  return used;
}

CellType CellLibrary::cell(const std::string& name) const {
  for (const auto& file : files_) {
    if (const LibertyGroup* group = file->library().find("cell", name))
      return is_two_port_ram(*group) ? read_ram(*file, *group) : file->cell(*group);
  }
  throw Error("{}: the library has no cell for {}", first().library().place, name);
}

std::vector<CellType> CellLibrary::buffers() const {
  constexpr double kAsQuick = 2;
  std::vector<CellType> all;
  std::ranges::copy_if(usable_, std::back_inserter(all), &CellType::is_buffer);
  if (all.empty()) throw Error("{}: the library has no buffer", first().library().place);
  const double load_pF = all.front().inputs[0].capacitance_pF[0];
  const auto delay_ns = [&](const CellType& type) {
    return type.outputs[0].worst(&Arc::delay_ns, 0, load_pF);
  };
  const double limit_ns = kAsQuick * delay_ns(std::ranges::min(all, {}, delay_ns));
  std::erase_if(all, [&](const CellType& type) { return delay_ns(type) > limit_ns; });
  return all;
}

std::optional<CellType> CellLibrary::clock_gate() const {
  std::optional<CellType> smallest;
  for (const auto& file : files_) {
    for (const LibertyGroup& group : file->library().all("cell")) {
      if (is_clock_gate(group) && (!smallest || group.number("area", 0) < smallest->area_um2))
        smallest = file->cell(group);
    }
  }
  return smallest;
}

std::vector<RamMacro> CellLibrary::rams() const {
  std::vector<RamMacro> macros;
  for (const auto& file : files_) {
    for (const LibertyGroup& group : file->library().all("cell")) {
      if (!is_two_port_ram(group)) continue;
      const CellType type = read_ram(*file, group);
      const RamPins& pins = type.ram.value();
      macros.push_back({type.name, std::int64_t{1} << pins.read.address.size(),
                        static_cast<int>(pins.data.size()), type.area_um2,
                        (pins.read.access_pJ + pins.write.access_pJ) / 2, type.leakages.back().mW,
                        type.outputs[0].worst(&Arc::delay_ns, 0, 0)});
    }
  }
  return macros;
}

}  // namespace neuristor
