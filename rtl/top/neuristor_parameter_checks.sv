// Stops elaboration if the parameters do not make a core.
`include "neuristor_macros.svh"

module neuristor_parameter_checks #(
  `include "neuristor_parameters.svh"
) ();
  `NEURISTOR_REQUIRE(bad_word_lengths,
                     VIntBits >= 7 && VIntBits <= 12 && VFracBits >= 2 && VFracBits <= 8 &&
                     XFracBits >= 10 && XFracBits <= 24 && SigmoidBits >= 6 && SigmoidBits <= 16 &&
                     ReciprocalBits >= 4 && ReciprocalBits <= 16 && CurrentIntBits >= 4 && CurrentIntBits <= 14 &&
                     CurrentFracBits >= 4 && CurrentFracBits <= 18 && CoefficientBits >= 12 && CoefficientBits <= 20,
                     "a word length is outside its range in docs/hardware/parameters.md")
  `NEURISTOR_REQUIRE(bad_CurrentFracBits, CurrentFracBits <= XFracBits + VFracBits,
                     "CurrentFracBits must be at most XFracBits + VFracBits")
  `NEURISTOR_REQUIRE(bad_converter_bits, DacBits >= 2 && DacBits <= 16 && AdcBits >= 2 && AdcBits <= 16,
                     "DacBits and AdcBits must be 2 to 16")
  `NEURISTOR_REQUIRE(bad_LaneBits, LaneBits >= 0 && LaneBits <= 3, "LaneBits must be 0 to 3")
  `NEURISTOR_REQUIRE(bad_LayerBits, LayerBits >= 1 && LayerBits <= 6, "LayerBits must be 1 to 6")
  `NEURISTOR_REQUIRE(bad_RowBits, RowBits >= LaneBits + 2, "RowBits must be at least LaneBits + 2")
  `NEURISTOR_REQUIRE(bad_TileRowBits, TileRowBits >= 5 && TileRowBits <= 9, "TileRowBits must be 5 to 9")
  `NEURISTOR_REQUIRE(bad_ClassBits, ClassBits > LaneBits, "ClassBits must be above LaneBits")
  `NEURISTOR_REQUIRE(bad_AddressBits, AddressBits > ClassBits, "AddressBits must be above ClassBits")
  `NEURISTOR_REQUIRE(bad_StepBits, StepBits >= 2 && StepBits <= 20, "StepBits must be 2 to 20")
  `NEURISTOR_REQUIRE(bad_CounterBits, CounterBits >= 8 && CounterBits <= 32, "CounterBits must be 8 to 32")
  `NEURISTOR_REQUIRE(bad_queue_depths,
                     RowQueueDepth >= 2 && RowQueueDepth <= 128 && 1 << $clog2(RowQueueDepth) == RowQueueDepth &&
                     SpikeQueueDepth >= 2 && SpikeQueueDepth <= 128 && 1 << $clog2(SpikeQueueDepth) == SpikeQueueDepth,
                     "RowQueueDepth and SpikeQueueDepth must be powers of two, from 2 to 128")
  `NEURISTOR_REQUIRE(bad_NeuronKind, NeuronKind >= 0 && NeuronKind <= neuristor_pkg::KindCustom,
                     "NeuronKind must be 0 to 4")
  `NEURISTOR_REQUIRE(bad_switches, ((Learning | Windows | RowSkipping | EarlyAnswer | Streaming | OwnSynapses) >> 1) == 0,
    "Learning, Windows, RowSkipping, EarlyAnswer, Streaming and OwnSynapses must be 0 or 1")
  `NEURISTOR_REQUIRE(bad_Learning, !(HasLearner && IsLeaky), "leaky neurons take no learner")
  `NEURISTOR_REQUIRE(bad_learner_capacity, !HasLearner || (LayerBits <= 5 && AddressBits <= 16 && ClassBits <= 8),
                     "a learner needs LayerBits up to 5, AddressBits up to 16 and ClassBits up to 8")
  `NEURISTOR_REQUIRE(bad_Windows,
                     Windows == 0 ||
                     (NeuronKind == neuristor_pkg::KindMif && !HasLearner && LaneBits == 0 && LayerBits <= 3),
                     "Windows needs MIF neurons, no learner, one lane and LayerBits up to 3")
  `NEURISTOR_REQUIRE(bad_MapBits, Windows == 0 || MapBits >= 12, "MapBits must be at least 12")
  `NEURISTOR_REQUIRE(bad_router_capacity,
    ProjectionBits >= 0 && ProjectionBits <= neuristor_pkg::MostProjectionBits && DelayBits >= 1
      && DelayBits <= neuristor_pkg::MostDelayBits && GridBits >= 1 && GridBits <= neuristor_pkg::MostGridBits,
    "ProjectionBits must be 0 to 10, DelayBits 1 to 12, and GridBits 1 to 10")
  `NEURISTOR_REQUIRE(bad_ProjectionBits,
    !HasRouter || (Windows == 0 && (IsThreshold || !HasLearner) && LayerBits <= neuristor_pkg::MostRoutedLayerBits
      && MapBits > LaneBits),
    "the router needs no window unit, no learner for MIF neurons, LayerBits up to 5, and MapBits above LaneBits")
  `NEURISTOR_REQUIRE(bad_OwnSynapses, OwnSynapses == 0 || (NeuronKind == neuristor_pkg::KindMif && HasRouter),
    "OwnSynapses needs MIF neurons and the router")
  `NEURISTOR_REQUIRE(bad_Programmer, Programmer == 0 || Programmer == 1, "Programmer must be 0 or 1")
  `NEURISTOR_REQUIRE(bad_WholePulses, WholePulses == 0 || (WholePulses == 1 && HasLearner),
    "WholePulses must be 0, or 1 in a core with a learner")
  `NEURISTOR_REQUIRE(bad_CarryBits,
    CarryBits == 0 || (WholePulses != 0 && CarryBits >= 2 && CarryBits <= neuristor_pkg::MostCarryBits),
    "CarryBits must be 0, or 2 to 12 with WholePulses")
  `NEURISTOR_REQUIRE(bad_carry_banks,
    CarryBits == 0 || (CarryBanks >= 1 && CarryBanks <= 1 << neuristor_pkg::BankIndexBits && CarryBankBits >= 1
      && CarryBankBits <= neuristor_pkg::MostCarryBankBits && CarryAddressBits >= RowGroupBits),
    "CarryBanks must be 1 to 16, and CarryBankBits 1 to 20 and at least RowBits - LaneBits - 4")
`ifndef NEURISTOR_CUSTOM_UPDATE
  `NEURISTOR_REQUIRE(no_custom_update, !IsCustom, "NeuronKind 4 needs a module, named by NEURISTOR_CUSTOM_UPDATE")
`endif
endmodule
