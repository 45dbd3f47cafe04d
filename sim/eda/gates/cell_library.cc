#include "sim/eda/gates/cell_library.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <span>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

constexpr std::size_t kLimitBytes = std::size_t{512} << 20;
constexpr double kUsualSlew_ns = 0.15;

// "10ps" is 1e-11, and "1V" is 1.
double size_of_unit(const LibertyGroup& library, const char* attribute) {
  const auto found = library.attributes.find(attribute);
  const std::string unit = found == library.attributes.end()
                               ? ""
                               : lower_case(fmt::to_string(fmt::join(found->second, "")));
  char* end = nullptr;
  const double number = std::strtod(unit.c_str(), &end);
  const std::string_view name = trim(end);
  const std::size_t thousands = name.size() == 2 ? std::string_view(" munpf").find(name[0]) : 0;
  if (number <= 0 || !std::isfinite(number) || thousands == std::string_view::npos) {
    throw Error("{}: {} is \"{}\", expected a number and a unit", library.place, attribute, unit);
  }
  return number * std::pow(1e-3, thousands);
}

// Along straight lines, and beyond the ends too.
double interpolate(std::span<const double> xs, std::span<const double> ys, double x) {
  if (xs.size() < 2) return ys.front();
  const auto right = std::upper_bound(xs.begin() + 1, xs.end() - 1, x) - xs.begin();
  return std::lerp(ys[right - 1], ys[right], (x - xs[right - 1]) / (xs[right] - xs[right - 1]));
}

const LibertyGroup* find_group(const LibertyGroup& parent, const char* kind,
                               const std::string& name) {
  auto groups = parent.all(kind);
  const auto found = std::ranges::find(groups, name, &LibertyGroup::name);
  return found == groups.end() ? nullptr : &*found;
}

auto pins_of(const LibertyGroup& cell, const char* direction) {
  return cell.all("pin") | std::views::filter([direction](const LibertyGroup& pin) {
           return pin.text("direction") == direction;
         });
}

bool is_buffer(const LibertyGroup& cell) {
  auto inputs = pins_of(cell, "input");
  auto outputs = pins_of(cell, "output");
  if (std::ranges::distance(inputs) != 1 || std::ranges::distance(outputs) != 1) return false;
  std::string function = outputs.front().text("function");
  std::erase_if(function, [](char sign) { return sign == '(' || sign == ')' || sign == ' '; });
  return function == inputs.front().name();
}

bool is_rising_flip_flop(const LibertyGroup& cell) {
  auto states = cell.all("ff");
  return !states.empty() &&
         states.front().text("clocked_on").find_first_of("!'") == std::string::npos;
}

std::string smallest_cell(const LibertyGroup& library, bool (*is_wanted)(const LibertyGroup&),
                          const char* kind) {
  const LibertyGroup* smallest = nullptr;
  for (const LibertyGroup& cell : library.all("cell")) {
    if (!is_wanted(cell)) continue;
    if (smallest == nullptr || cell.number("area", 0) < smallest->number("area", 0))
      smallest = &cell;
  }
  if (smallest == nullptr) throw Error("{}: the library has no {}", library.place, kind);
  return smallest->name();
}

}  // namespace

double EnergyCurve::at(double pin_load_pF) const {
  return interpolate(load_pF, energy_pJ, pin_load_pF);
}

double CellPin::edge_energy_pJ(double load_pF) const {
  double sum_pJ = 0;
  for (const EnergyCurve& curve : energies) sum_pJ += curve.at(load_pF);
  return energies.empty() ? 0 : std::max(0.0, sum_pJ / static_cast<double>(energies.size()));
}

int CellType::clock_pin() const {
  for (int pin = 0; flip_flop && pin < std::ssize(inputs); ++pin) {
    if (flip_flop->clock == variable_table(pin)) return pin;
  }
  return -1;
}

CellLibrary::CellLibrary(const fs::path& path)
    : text_(read_text_file(path, kLimitBytes)),
      library_(parse_liberty(text_, path.string())),
      supply_V_(library_.number("nom_voltage", 0) * size_of_unit(library_, "voltage_unit")),
      ns_per_time_unit_(size_of_unit(library_, "time_unit") * 1e9),
      pF_per_load_unit_(size_of_unit(library_, "capacitive_load_unit") * 1e12),
      mW_per_leakage_unit_(size_of_unit(library_, "leakage_power_unit") * 1e3) {
  if (supply_V_ <= 0) throw Error("{}: the library needs a nom_voltage above 0", library_.place);
}

std::string CellLibrary::buffer() const { return smallest_cell(library_, is_buffer, "buffer"); }

std::string CellLibrary::flip_flop() const {
  return smallest_cell(library_, is_rising_flip_flop, "flip-flop");
}

CellType CellLibrary::cell(const std::string& name) const {
  const LibertyGroup* group = find_group(library_, "cell", name);
  if (group == nullptr) throw Error("{}: the library has no cell for {}", library_.place, name);
  CellType type;
  type.name = name;
  type.area_um2 = group->number("area", 0);
  type.leakage_mW = group->number("cell_leakage_power", 0) * mW_per_leakage_unit_;
  auto states = group->all("ff");
  if (std::ranges::distance(pins_of(*group, "input")) + (states.empty() ? 0 : 1) > kMostVariables) {
    throw Error("{}: {} has too many inputs; mark it dont_use", group->place, name);
  }
  TruthTables variables;
  for (const LibertyGroup& pin : pins_of(*group, "input")) {
    variables[pin.name()] = variable_table(static_cast<int>(type.inputs.size()));
    type.inputs.push_back(read_pin(pin));
  }
  const auto function = [&](const LibertyGroup& holder, const char* attribute) {
    const std::string text = holder.text(attribute);
    return text.empty() ? 0 : evaluate_function(text, variables, holder.place);
  };
  for (const LibertyGroup& state : states) {
    TruthTable value = variable_table(static_cast<int>(type.inputs.size()));
    for (const std::string& variable : state.names)
      variables[variable] = std::exchange(value, ~value);
    type.flip_flop = {function(state, "clocked_on"), function(state, "next_state"),
                      function(state, "clear"), function(state, "preset")};
  }
  for (const LibertyGroup& pin : pins_of(*group, "output")) {
    type.outputs.push_back(read_pin(pin));
    type.outputs.back().function = function(pin, "function");
  }
  return type;
}

CellPin CellLibrary::read_pin(const LibertyGroup& pin) const {
  CellPin read{.name = pin.name(),
               .capacitance_pF = pin.number("capacitance", 0) * pF_per_load_unit_,
               .energies = {}};
  for (const LibertyGroup& power : pin.all("internal_power")) {
    for (const LibertyGroup& table : power.groups) read.energies.push_back(read_energy(table));
  }
  return read;
}

EnergyCurve CellLibrary::read_energy(const LibertyGroup& table) const {
  const LibertyGroup* found = find_group(library_, "power_lut_template", table.name());
  const LibertyGroup& shape = found != nullptr ? *found : table;
  std::vector<double> loads{0};
  std::vector<double> slews{0};
  for (const std::string axis : {"1", "2"}) {
    const std::string variable = shape.text("variable_" + axis);
    if (variable.empty()) continue;
    const std::string index = "index_" + axis;
    (variable.ends_with("capacitance") ? loads : slews) =
        (table.attributes.contains(index) ? table : shape).numbers(index);
  }
  const std::vector<double> values = table.numbers("values");
  const auto rises = [](const std::vector<double>& axis) {
    return std::ranges::adjacent_find(axis, std::greater_equal()) == axis.end();
  };
  if (values.empty() || values.size() != loads.size() * slews.size() || !rises(loads) ||
      !rises(slews)) {
    throw Error("{}: expected rising indices, and a value for each pair of them", table.place);
  }

  const bool loads_first = shape.text("variable_1").ends_with("capacitance");
  const double pJ_per_unit =
      pF_per_load_unit_ * std::pow(size_of_unit(library_, "voltage_unit"), 2);
  EnergyCurve curve;
  for (std::size_t load = 0; load < loads.size(); ++load) {
    std::vector<double> by_slew;
    by_slew.reserve(slews.size());
    for (std::size_t slew = 0; slew < slews.size(); ++slew) {
      by_slew.push_back(
          values[loads_first ? (load * slews.size()) + slew : (slew * loads.size()) + load]);
    }
    curve.load_pF.push_back(loads[load] * pF_per_load_unit_);
    curve.energy_pJ.push_back(interpolate(slews, by_slew, kUsualSlew_ns / ns_per_time_unit_) *
                              pJ_per_unit);
  }
  return curve;
}

}  // namespace neuristor
