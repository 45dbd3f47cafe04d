// The periphery model against the RRAM macros of UIUC-IMC's survey. In the order of its index,
// every second paper is held out.
#include "model/cost/periphery.h"

#include <cstdlib>
#include <iostream>

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/delimited_text.h"
#include "model/store/technology_file.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// The survey has no conductances, so one current for every cell is fitted too. A run has its own.
constexpr double kSurveyCell_uA = 0.233;

struct SurveyedRead {
  double node_nm;
  double supply_V;
  double rows;
  double row_cells;
  double sensed_columns;
  double sensing_circuits;
  double us;
  double published_pJ;

  [[nodiscard]] double ratio(const PeripheryModel& model, double cell_uA = kSurveyCell_uA) const {
    const ArrayWork work{rows, rows * row_cells, rows * sensed_columns * cell_uA * us,
                         sensing_circuits * us, us};
    const auto [word_lines, drivers, sensing, rest] = array_energy(work, model, node_nm, supply_V);
    return (word_lines + drivers + sensing + rest) / published_pJ;
  }
};

using Papers = std::map<int, std::vector<SurveyedRead>>;

class MacroSurvey : public testing::Test {
 protected:
  void SetUp() override {
    const char* data = std::getenv("NEURISTOR_TEST_DATA");
    const fs::path file =
        fs::path(data != nullptr ? data : "") / "surveys/imc/Benchmarking_Data.csv";
    if (!fs::exists(file)) GTEST_SKIP() << "needs $NEURISTOR_TEST_DATA/surveys/imc";
    const WarningLog hidden;
    const CellGrid grid = parse_delimited(read_text_file(file, 1 << 20));
    const Cells names = grid.cells(0);
    Papers all;
    for (int row = 1; row < grid.rows(); ++row) {
      const auto text = [&](const char* name) {
        return grid.cell(row, static_cast<int>(std::ranges::find(names, name) - names.begin()));
      };
      const auto number = [&](const char* name, double otherwise = 0) {
        return number_in_cell(text(name)).value_or(otherwise);
      };
      const std::string_view cell = text("Cell Type");
      if (!cell.starts_with("ReRAM") && !cell.starts_with("RRAM") && cell != "1T1R") continue;
      const double columns = number("N_ADC") * number("C_C", 1);
      all[static_cast<int>(number("Index"))].push_back(
          {number("Tech (nm)"), number("Supply V(V)", 1.2), number("R_C"), number("N_col", columns),
           columns, number("N_ADC"), number("T_core(ns)") / 1e3, number("E_core (pJ)")});
    }
    ASSERT_EQ(all.size(), 13);
    for (int place = 0; const auto& paper : all)
      (place++ % 2 == 0 ? fitted_ : held_out_).insert(paper);
  }

  // Each paper weighs the same, however many modes it lists.
  [[nodiscard]] double misfit(const PeripheryModel& model, double cell_uA) const {
    double sum = 0;
    for (const auto& [index, reads] : fitted_) {
      for (const SurveyedRead& read : reads)
        sum +=
            std::pow(std::log(read.ratio(model, cell_uA)), 2) / static_cast<double>(reads.size());
    }
    return sum;
  }

  Technology technology_ = load_technology({});
  Papers fitted_;
  Papers held_out_;
};

TEST_F(MacroSurvey, the_constants_are_the_best_fit_to_the_other_papers) {
  const PeripheryModel& model = technology_.periphery;
  const double best = misfit(model, kSurveyCell_uA);
  for (const double factor : {0.95, 1.05}) {
    EXPECT_GT(misfit(model, kSurveyCell_uA * factor), best);
    for (const auto constant : {&PeripheryModel::driver_fF, &PeripheryModel::sensing_uA}) {
      PeripheryModel other = model;
      other.*constant *= factor;
      EXPECT_GT(misfit(other, kSurveyCell_uA), best);
    }
  }
}

TEST_F(MacroSurvey, the_range_holds_for_two_in_three_of_those_held_out) {
  std::vector<double> factors;
  for (const auto& [index, reads] : held_out_) {
    double log_ratio = 0;
    for (const SurveyedRead& read : reads) {
      const double ratio = read.ratio(technology_.periphery);
      std::cout << fmt::format(
          "paper {}, {:g} nm: published {:g} pJ, and ours is {:.2f} times that\n", index,
          read.node_nm, read.published_pJ, ratio);
      log_ratio += std::log(ratio) / static_cast<double>(reads.size());
    }
    factors.push_back(std::exp(std::abs(log_ratio)));
  }
  std::ranges::sort(factors);
  ASSERT_EQ(factors.size(), 6);
  EXPECT_LE(std::sqrt(factors[2] * factors[3]), 2);
  EXPECT_LE(factors[3], technology_.spreads.analog);
  EXPECT_LE(std::pow(technology_.spreads.analog, 2), 6);
}

}  // namespace
}  // namespace neuristor
