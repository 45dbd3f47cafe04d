#include "sim/eda/estimate/quick_estimate.h"

#include <sstream>

#include "model/base/bundled.h"
#include "model/base/text.h"
#include "sim/eda/estimate/core_rams.h"

namespace neuristor {
namespace {

// The widths of one lane.
struct LaneShape {
  explicit LaneShape(const CoreVariant& variant)
      : c(variant.formats.current_bits()),
        k(variant.formats.coefficient_bits),
        v(variant.formats.v_bits()),
        x(variant.formats.x_frac_bits),
        s(variant.formats.sigmoid_bits),
        r(variant.formats.reciprocal_bits),
        sum(variant.adc_bits + variant.block_bits()),
        is_mif(variant.neuron_kind == NeuronKind::kMif),
        filters(variant.has_rise() || variant.has_own_synapses ? 2 : 1) {}

  // Each word, times the stages that hold it.
  [[nodiscard]] double flip_flops() const {
    return is_mif ? (45 * c) + (41 * x) + (28 * v) + (31 * s) + (8 * r)
                  : ((14 + (10 * filters)) * c) + (8 * v) + (4 * k);
  }
  // The products of one bit and another, in all its multipliers.
  [[nodiscard]] double products() const {
    const double shared = k * ((3 * c) + sum + v);
    return shared + (is_mif ? (k * v) + (2 * x * (s + k + v)) + (c * r) : k * c * (filters - 1));
  }

  double c, k, v, x, s, r, sum;
  bool is_mif;
  double filters;
};

double weighted_sum(const Terms& terms, std::string_view kind) {
  constexpr std::size_t kLimitBytes = 1 << 16;
  const std::string fit = read_text_file(bundled("model/cost/quick_fit.txt"), kLimitBytes);
  double sum = 0;
  for (const std::string_view line : lines_of(fit)) {
    std::istringstream words{std::string(line)};
    std::string first;
    std::string term;
    double weight = 0;
    if (words >> first >> term >> weight && first == kind) sum += weight * terms.at(term);
  }
  return sum;
}

Terms area_terms(const CoreVariant& variant) {
  const LaneShape lane(variant);
  return {{"core", 1},
          {"flip_flops", variant.lanes() * lane.flip_flops()},
          {"products", variant.lanes() * lane.products()},
          {"queue_bits", variant.lanes() * variant.row_queue_depth * variant.dac_bits},
          {"router", variant.has_router() || variant.has_windows ? 1 : 0},
          {"learner_classes", variant.has_learner ? 1 << variant.class_bits : 0},
          {"ram_flip_flops", 0},
          {"bank_bits", 0}};
}

Terms energy_terms(const CoreVariant& variant, const GoldenRun& run) {
  const LaneShape lane(variant);
  const CoreTraffic& traffic = run.traffic;
  const double slots = traffic.update_groups * variant.lanes();
  const double rows = (traffic.input_row_groups + traffic.hidden_row_groups) * variant.lanes();
  return {
      {"cycles", run.mean_cycles()},
      {"events", traffic.events},
      {"routed_rows", variant.has_router() || variant.has_windows ? rows : 0},
      {"column_bits", traffic.column_groups * variant.lanes() * variant.adc_bits},
      {"flip_flops", slots * lane.flip_flops()},
      {"filter_products",
       ((2 * traffic.a_toggles) + traffic.current_toggles) * lane.k * lane.filters},
      {"membrane_products",
       lane.is_mif ? traffic.v_toggles * ((2 * lane.x) + lane.k + (4 * lane.s)) : 0},
      {"traces", variant.is_threshold() ? traffic.input_row_groups * variant.lanes() * lane.c : 0},
      {"learner_updates", variant.has_learner ? slots : 0}};
}

}  // namespace

QuickEstimate estimate_quickly(const CoreVariant& variant, const CoreProgram& program,
                               const GoldenRun& run, const Technology& technology,
                               double clock_MHz) {
  QuickEstimate estimate{{}, area_terms(variant), energy_terms(variant, run)};
  const Spreads& spreads = technology.spreads;
  const RamCatalogue macros(technology.ram.macros(true), clock_MHz);
  Part memory{"memory", 0, 0, "estimated: a model of RAM macros, and their accesses",
              spreads.ram * spreads.quick};
  for (const RamUse& use : core_rams(variant, program, run.traffic)) {
    if (static_cast<double>(use.words * use.word_bits) <= technology.ram.flip_flop_bits) {
      estimate.area_terms["ram_flip_flops"] += static_cast<double>(use.bits());
      continue;
    }
    if (use.words > macros.bank_words())
      estimate.area_terms["bank_bits"] +=
          static_cast<double>(use.bits()) / static_cast<double>(macros.bank_words());
    const RamMacro ram = macros.whole(use.words, use.word_bits);
    memory.area_mm2 += use.copies * ram.area_um2 * 1e-6 / kMacroUtilisation;
    memory.energy_uJ += (use.accesses * ram.access_pJ * 1e-6) +
                        (use.copies * ram.leakage_mW * run.mean_cycles() / clock_MHz * 1e-3);
  }
  estimate.parts = {{"logic", weighted_sum(estimate.area_terms, "area_um2") * 1e-6,
                     weighted_sum(estimate.energy_terms, "energy_pJ") * 1e-6,
                     "estimated: a fit to synthesized cores, and the simulated activity",
                     spreads.logic * spreads.quick},
                    memory};
  return estimate;
}

}  // namespace neuristor
