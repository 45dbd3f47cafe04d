// The nominal behaviour of a resistive cell. A new model is one file in this folder that implements
// Device and registers it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "model/base/random.h"
#include "model/device/device_settings.h"

namespace neuristor {

// `count` equal pulses, one after another.
struct Pulse {
  double volt = 0;
  double seconds = 0;
  int count = 1;
  double aim_uS = 0;  // For cells that a compliance limit sets directly.

  [[nodiscard]] double energy_uJ(double load_uS) const {
    return volt * volt * load_uS * seconds * count;
  }
};

class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  // The conductances that writing can reach.
  [[nodiscard]] virtual ConductanceRange reach() const = 0;
  // The conductance that the cell can hold nearest to the target.
  [[nodiscard]] virtual double nearest_state_uS(double target_uS) const { return target_uS; }
  // False for a cell that only goes where a pulse aims it, and so cannot learn from open-loop ones.
  [[nodiscard]] virtual bool is_incremental() const { return true; }

  // The write that comes nearest to the target. Its count is 0 if none comes nearer than now.
  [[nodiscard]] virtual Pulse plan(double now_uS, double target_uS) const = 0;
  [[nodiscard]] virtual double respond_uS(double now_uS, const Pulse& pulse) const = 0;

  // One outcome of a pulse. Over many, their mean is respond_uS().
  [[nodiscard]] virtual double draw_uS(double now_uS, const Pulse& pulse, Random& /*luck*/) const {
    return respond_uS(now_uS, pulse);
  }
  // Where no write comes nearer: one that opens another try, such as an abrupt SET before a gradual
  // RESET. Its count is 0 if there is none.
  [[nodiscard]] virtual Pulse plan_retry(double /*now_uS*/, double /*target_uS*/) const {
    return {.count = 0};
  }
  // True if a pulse's amplitude decides where the cell ends, wherever it began.
  [[nodiscard]] virtual bool is_set_by_amplitude() const { return false; }

 protected:
  // plan(), for a device with a list of pulses. One that may overshoot always gets a pulse, of the
  // polarity that leads towards the target.
  [[nodiscard]] Pulse best_of(std::span<const Pulse> pulses, double now_uS, double target_uS,
                              bool may_overshoot = false) const;
};

// One pulse at the voltage and the width that the device is written with.
[[nodiscard]] Pulse whole_pulse(const DeviceSettings& settings, Direction direction);
// The same part of that pulse as `seconds` is of pulse_us.
[[nodiscard]] Pulse part_of_pulse(const DeviceSettings& settings, Direction direction,
                                  double seconds);
// By the sign of the voltage or, if SET and RESET share that, by the nearer amplitude.
[[nodiscard]] Direction direction_of(const DeviceSettings& settings, double volt);
[[nodiscard]] inline Direction direction_to(double target_uS, double now_uS) {
  return target_uS > now_uS ? Direction::kSet : Direction::kReset;
}

// From pairs of a conductance and a value: linear between them, level beyond, and 0 with none.
[[nodiscard]] double value_at(std::span<const double> pairs, double g_uS);

// How much of a write's effect is left at a lower voltage, such as on a half-selected cell.
[[nodiscard]] double relative_rate(double volt, double write_V, double nonlinearity_V);

// Models without limits of their own span `range`.
using DeviceRegistration =
    Registration<std::unique_ptr<Device> (*)(const DeviceSettings&, ConductanceRange range)>;

template <typename Model>
std::unique_ptr<Device> make_model(const DeviceSettings& settings, ConductanceRange range) {
  return std::make_unique<Model>(settings, range);
}

// Throws an Error for an unknown model, or parameters that it cannot work with.
[[nodiscard]] std::unique_ptr<Device> make_device(const DeviceSettings& settings,
                                                  ConductanceRange range);

}  // namespace neuristor
