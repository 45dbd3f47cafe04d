// The widths and latencies that follow from the parameters, at their defaults. `make registers` copies the
// formulas into neuristor_parameters.svh. (The sources are included rather than packages, because Yosys 0.23
// lets no package refer to another.)
package neuristor_pkg;
  // Each variant uses only a part of these.
  // verilator lint_off UNUSEDPARAM
  `include "neuristor_config.svh"
  `include "neuristor_defaults.svh"
  `include "neuristor_spec.svh"
  `include "neuristor_registers.svh"

  localparam bit IsThreshold = NeuronKind == KindThreshold;
  localparam bit IsCustom = NeuronKind == KindCustom;
  localparam bit HasRise = NeuronKind == KindLeakyRise || IsCustom;
  localparam bit IsLeaky = NeuronKind == KindLeaky || HasRise;
  localparam bit HasLearner = Learning != 0 || IsThreshold;  // Their classifier is a part of it.
  localparam bit HasRouter = ProjectionBits != 0;
  localparam bit HasConstants = IsLeaky || OwnSynapses != 0;  // for each neuron
  // A learner, the window unit and the router need every row, and a learner every step.
  localparam bit HasRowSkipping = RowSkipping != 0 && !HasLearner && Windows == 0 && !HasRouter;
  localparam bit HasEarlyAnswer = EarlyAnswer != 0 && !HasLearner;

  localparam int VBits = VIntBits + VFracBits;
  localparam int XBits = XFracBits;
  localparam int CurrentBits = CurrentIntBits + CurrentFracBits;
  localparam int ShiftBits = ScaleShiftBits;

  // z is a voltage divided by k_th. The sigmoid's slope is at most 1/4, so z needs two bits fewer.
  localparam int ZFracBits = SigmoidBits - 2;
  localparam int ZBits = VIntBits + ZFracBits;
  localparam int CBits = CapacitanceIntBits + XBits;
  localparam int BlockBits = RowBits > TileRowBits ? RowBits - TileRowBits : 1;
  localparam int SumBits = AdcBits + BlockBits;
  localparam int OutputBits = IsThreshold ? CurrentBits : VBits;  // P or v
  localparam int VoteBits = IsThreshold ? AddressBits + 2 : VBits;
  localparam int DeltaBits = IsThreshold ? VoteBits + 1 : ClassBits + 1;
  localparam int ScoreBits = VoteBits + StepBits;
  localparam int MarginBits = ScoreBits < 32 ? ScoreBits : 32;
  localparam int ThetaBits = ThetaIntBits + ThetaFracBits;
  localparam int ColumnBits = RowBits > AddressBits ? RowBits : AddressBits;
  localparam int TableBits = HasRouter ? ProjectionBits : 1;  // of the table of projections
  localparam int DepthShiftBits = DelayBits < 2 ? 1 : DelayBits < 4 ? 2 : DelayBits < 8 ? 3 : 4;
  localparam int LevelBits = PulseCountBits + 1;
  localparam int PulseCycleBits = WholePulses != 0 ? LongPulseBits : PulseWidthBits;
  localparam int CarryAddressBits = CarryBits != 0 ? CarryBankBits + BankIndexBits : 1;
  localparam int SeedBits = WholePulses != 0 ? 32 : 1;
  localparam int RegWordBits = RegAddressBits - 2;

  // A group is the neurons, or the rows, that go through the lanes together.
  localparam int Lanes = 1 << LaneBits;
  localparam int GroupBits = AddressBits - LaneBits;
  localparam int RowGroupBits = RowBits - LaneBits;
  localparam int VoteLanes = IsThreshold ? 1 : Lanes;
  localparam int MaxClasses = 1 << ClassBits;
  localparam int MaxLayers = 1 << LayerBits;

  // In cycles.
  localparam int ScalerLatency = 2;
  localparam int SynapseLatency = 3;
  localparam int SigmoidLatency = 4;
  localparam int MemristorLatency = SigmoidLatency + 4;
  localparam int ReciprocalLatency = 3;
  localparam int MembraneLatency = ReciprocalLatency + 4;
  localparam int UpdateLatency =
      IsThreshold ? ScalerLatency + 1 + SynapseLatency :
      IsLeaky     ? ScalerLatency + 2 + SynapseLatency : 1 + MemristorLatency + MembraneLatency;
  localparam int LaneLatency = 2 + UpdateLatency;
  localparam int TraceLatency = 2 + SynapseLatency;

  // The curves that curve_table holds.
  localparam int CurveSigmoidTail = 0;
  localparam int CurveReciprocal = 1;

  // The sizes of the types in neuristor_types.svh.
  localparam int StateBits = 2 * CurrentBits + 2 * XBits + VBits;
  localparam int LeakyBits = 4 * CoefficientBits + 3 * CurrentBits + 2;
  localparam int ClampedBits = 6;
  localparam int TagBits = LayerBits + GroupBits + Lanes + 5;
  localparam int ShapeBits = 2 * AddressBits + BlockBits;
  localparam int WindowBits = RowBits + 5 * SideBits + 2 * MapBits + PoolShiftBits + 1;
  localparam int RingBits = MapBits - LaneBits + DepthShiftBits + DelayBits;
  localparam int ScaleBits = CoefficientBits + ShiftBits;
  localparam int BusBits = 2 * RegWordBits + 34;
  localparam int ReplyBits = 34;
  localparam int TableWriteBits = AddressBits + ClassBits + FeedbackBits + 2;
  localparam int BallotBits = VoteLanes * VoteBits + 4;
  localparam int BoxBits = 2 * VBits;
  localparam int VisitBits = LayerBits + 2 * AddressBits + 1;
  localparam int EventBits = LayerBits + AddressBits + ThetaIntBits;
  // verilator lint_on UNUSEDPARAM
endpackage
