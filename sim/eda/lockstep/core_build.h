// One variant of the core, ready to be simulated: as RTL or as gates.
#pragma once

#include <memory>

#include "model/golden/core_variant.h"
#include "sim/eda/lockstep/rtl_plugin.h"

namespace neuristor {

class CoreBuild {
 public:
  explicit CoreBuild(const CoreVariant& variant) : variant_(variant) {}
  CoreBuild(const CoreBuild&) = delete;
  CoreBuild& operator=(const CoreBuild&) = delete;
  virtual ~CoreBuild() = default;

  [[nodiscard]] const CoreVariant& variant() const { return variant_; }
  [[nodiscard]] virtual std::unique_ptr<RtlCore> power_up(int seed) const = 0;

 private:
  CoreVariant variant_;
};

// The golden model then runs alone, with nothing to check.
class NoCoreBuild final : public CoreBuild {
 public:
  using CoreBuild::CoreBuild;

  [[nodiscard]] std::unique_ptr<RtlCore> power_up(int /*seed*/) const override { return nullptr; }
};

}  // namespace neuristor
