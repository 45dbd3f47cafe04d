// Generated from rtl/pkg and rtl/registers.toml by `make registers`. Do not edit.
// The parameter list of each module that depends on the core's parameters.
// `NEURISTOR_PARAMETERS hands them down to an instance.
`ifndef NEURISTOR_PARAMETERS
`define NEURISTOR_PARAMETERS \
  .VIntBits(VIntBits), \
  .VFracBits(VFracBits), \
  .XFracBits(XFracBits), \
  .SigmoidBits(SigmoidBits), \
  .ReciprocalBits(ReciprocalBits), \
  .CurrentIntBits(CurrentIntBits), \
  .CurrentFracBits(CurrentFracBits), \
  .CoefficientBits(CoefficientBits), \
  .DacBits(DacBits), \
  .AdcBits(AdcBits), \
  .LaneBits(LaneBits), \
  .LayerBits(LayerBits), \
  .RowBits(RowBits), \
  .AddressBits(AddressBits), \
  .ClassBits(ClassBits), \
  .NeuronKind(NeuronKind), \
  .Learning(Learning), \
  .Windows(Windows), \
  .MapBits(MapBits), \
  .StepBits(StepBits), \
  .CounterBits(CounterBits), \
  .RowQueueDepth(RowQueueDepth), \
  .SpikeQueueDepth(SpikeQueueDepth), \
  .RowSkipping(RowSkipping), \
  .EarlyAnswer(EarlyAnswer), \
  .Streaming(Streaming), \
  .ProjectionBits(ProjectionBits), \
  .DelayBits(DelayBits), \
  .GridBits(GridBits), \
  .OwnSynapses(OwnSynapses), \
  .TileRowBits(TileRowBits), \
  .WholePulses(WholePulses), \
  .CarryBits(CarryBits), \
  .CarryBankBits(CarryBankBits), \
  .CarryBanks(CarryBanks), \
  .Programmer(Programmer)
`ifdef __ICARUS__
`define NEURISTOR_DERIVED parameter
`else
`define NEURISTOR_DERIVED localparam
`endif
`endif
// verilator lint_off UNUSEDPARAM
parameter int VIntBits = neuristor_pkg::VIntBits,
parameter int VFracBits = neuristor_pkg::VFracBits,
parameter int XFracBits = neuristor_pkg::XFracBits,
parameter int SigmoidBits = neuristor_pkg::SigmoidBits,
parameter int ReciprocalBits = neuristor_pkg::ReciprocalBits,
parameter int CurrentIntBits = neuristor_pkg::CurrentIntBits,
parameter int CurrentFracBits = neuristor_pkg::CurrentFracBits,
parameter int CoefficientBits = neuristor_pkg::CoefficientBits,
parameter int DacBits = neuristor_pkg::DacBits,
parameter int AdcBits = neuristor_pkg::AdcBits,
parameter int LaneBits = neuristor_pkg::LaneBits,
parameter int LayerBits = neuristor_pkg::LayerBits,
parameter int RowBits = neuristor_pkg::RowBits,
parameter int AddressBits = neuristor_pkg::AddressBits,
parameter int ClassBits = neuristor_pkg::ClassBits,
parameter int NeuronKind = neuristor_pkg::NeuronKind,
parameter int Learning = neuristor_pkg::Learning,
parameter int Windows = neuristor_pkg::Windows,
parameter int MapBits = neuristor_pkg::MapBits,
parameter int StepBits = neuristor_pkg::StepBits,
parameter int CounterBits = neuristor_pkg::CounterBits,
parameter int RowQueueDepth = neuristor_pkg::RowQueueDepth,
parameter int SpikeQueueDepth = neuristor_pkg::SpikeQueueDepth,
parameter int RowSkipping = neuristor_pkg::RowSkipping,
parameter int EarlyAnswer = neuristor_pkg::EarlyAnswer,
parameter int Streaming = neuristor_pkg::Streaming,
parameter int ProjectionBits = neuristor_pkg::ProjectionBits,
parameter int DelayBits = neuristor_pkg::DelayBits,
parameter int GridBits = neuristor_pkg::GridBits,
parameter int OwnSynapses = neuristor_pkg::OwnSynapses,
parameter int TileRowBits = neuristor_pkg::TileRowBits,
parameter int WholePulses = neuristor_pkg::WholePulses,
parameter int CarryBits = neuristor_pkg::CarryBits,
parameter int CarryBankBits = neuristor_pkg::CarryBankBits,
parameter int CarryBanks = neuristor_pkg::CarryBanks,
parameter int Programmer = neuristor_pkg::Programmer,
`NEURISTOR_DERIVED bit IsThreshold = NeuronKind == neuristor_pkg::KindThreshold,
`NEURISTOR_DERIVED bit IsCustom = NeuronKind == neuristor_pkg::KindCustom,
`NEURISTOR_DERIVED bit HasRise = NeuronKind == neuristor_pkg::KindLeakyRise || IsCustom,
`NEURISTOR_DERIVED bit IsLeaky = NeuronKind == neuristor_pkg::KindLeaky || HasRise,
`NEURISTOR_DERIVED bit HasLearner = Learning != 0 || IsThreshold,
`NEURISTOR_DERIVED bit HasRouter = ProjectionBits != 0,
`NEURISTOR_DERIVED bit HasConstants = IsLeaky || OwnSynapses != 0,
`NEURISTOR_DERIVED bit HasRowSkipping = RowSkipping != 0 && !HasLearner && Windows == 0 && !HasRouter,
`NEURISTOR_DERIVED bit HasEarlyAnswer = EarlyAnswer != 0 && !HasLearner,
`NEURISTOR_DERIVED int VBits = VIntBits + VFracBits,
`NEURISTOR_DERIVED int XBits = XFracBits,
`NEURISTOR_DERIVED int CurrentBits = CurrentIntBits + CurrentFracBits,
`NEURISTOR_DERIVED int ZFracBits = SigmoidBits - 2,
`NEURISTOR_DERIVED int ZBits = VIntBits + ZFracBits,
`NEURISTOR_DERIVED int CBits = neuristor_pkg::CapacitanceIntBits + XBits,
`NEURISTOR_DERIVED int BlockBits = RowBits > TileRowBits ? RowBits - TileRowBits : 1,
`NEURISTOR_DERIVED int SumBits = AdcBits + BlockBits,
`NEURISTOR_DERIVED int OutputBits = IsThreshold ? CurrentBits : VBits,
`NEURISTOR_DERIVED int VoteBits = IsThreshold ? AddressBits + 2 : VBits,
`NEURISTOR_DERIVED int DeltaBits = IsThreshold ? VoteBits + 1 : ClassBits + 1,
`NEURISTOR_DERIVED int ScoreBits = VoteBits + StepBits,
`NEURISTOR_DERIVED int MarginBits = ScoreBits < 32 ? ScoreBits : 32,
`NEURISTOR_DERIVED int ColumnBits = RowBits > AddressBits ? RowBits : AddressBits,
`NEURISTOR_DERIVED int TableBits = HasRouter ? ProjectionBits : 1,
`NEURISTOR_DERIVED int DepthShiftBits = DelayBits < 2 ? 1 : DelayBits < 4 ? 2 : DelayBits < 8 ? 3 : 4,
`NEURISTOR_DERIVED int PulseCycleBits = WholePulses != 0 ? neuristor_pkg::LongPulseBits : neuristor_pkg::PulseWidthBits,
`NEURISTOR_DERIVED int CarryAddressBits = CarryBits != 0 ? CarryBankBits + neuristor_pkg::BankIndexBits : 1,
`NEURISTOR_DERIVED int SeedBits = WholePulses != 0 ? 32 : 1,
`NEURISTOR_DERIVED int Lanes = 1 << LaneBits,
`NEURISTOR_DERIVED int GroupBits = AddressBits - LaneBits,
`NEURISTOR_DERIVED int RowGroupBits = RowBits - LaneBits,
`NEURISTOR_DERIVED int VoteLanes = IsThreshold ? 1 : Lanes,
`NEURISTOR_DERIVED int MaxClasses = 1 << ClassBits,
`NEURISTOR_DERIVED int MaxLayers = 1 << LayerBits,
`NEURISTOR_DERIVED int UpdateLatency = IsThreshold ? neuristor_pkg::ScalerLatency + 1 + neuristor_pkg::SynapseLatency : IsLeaky ? neuristor_pkg::ScalerLatency + 2 + neuristor_pkg::SynapseLatency : 1 + neuristor_pkg::MemristorLatency + neuristor_pkg::MembraneLatency,
`NEURISTOR_DERIVED int LaneLatency = 2 + UpdateLatency,
`NEURISTOR_DERIVED int StateBits = 2 * CurrentBits + 2 * XBits + VBits,
`NEURISTOR_DERIVED int LeakyBits = 4 * CoefficientBits + 3 * CurrentBits + 2,
`NEURISTOR_DERIVED int TagBits = LayerBits + GroupBits + Lanes + 5,
`NEURISTOR_DERIVED int ShapeBits = 2 * AddressBits + BlockBits,
`NEURISTOR_DERIVED int WindowBits = RowBits + 5 * neuristor_pkg::SideBits + 2 * MapBits + neuristor_pkg::PoolShiftBits + 1,
`NEURISTOR_DERIVED int RingBits = MapBits - LaneBits + DepthShiftBits + DelayBits,
`NEURISTOR_DERIVED int ScaleBits = CoefficientBits + neuristor_pkg::ShiftBits,
`NEURISTOR_DERIVED int TableWriteBits = AddressBits + ClassBits + neuristor_pkg::FeedbackBits + 2,
`NEURISTOR_DERIVED int BallotBits = VoteLanes * VoteBits + 4,
`NEURISTOR_DERIVED int BoxBits = 2 * VBits,
`NEURISTOR_DERIVED int VisitBits = LayerBits + 2 * AddressBits + 1,
`NEURISTOR_DERIVED int EventBits = LayerBits + AddressBits + neuristor_pkg::ThetaIntBits,
`NEURISTOR_DERIVED int ScheduleRegsBits = LayerBits + StepBits + StepBits + 1,
`NEURISTOR_DERIVED int WatchRegsBits = 1 + LayerBits,
`NEURISTOR_DERIVED int SynapseRegsBits = CoefficientBits + CoefficientBits,
`NEURISTOR_DERIVED int MifRegsBits = VBits + CoefficientBits + CoefficientBits + ZBits + ZBits + ZBits + ZBits + VBits + VBits + CBits + XBits + 1,
`NEURISTOR_DERIVED int RestRegsBits = VBits + XBits + XBits,
`NEURISTOR_DERIVED int ThresholdRegsBits = CoefficientBits + CoefficientBits + VBits + CoefficientBits,
`NEURISTOR_DERIVED int InputRegsBits = CoefficientBits + CoefficientBits + neuristor_pkg::ShiftBits,
`NEURISTOR_DERIVED int LeakyRegsBits = CoefficientBits + CoefficientBits + CoefficientBits + CoefficientBits + CurrentBits + CurrentBits + CurrentBits + 2,
`NEURISTOR_DERIVED int JudgingRegsBits = 1 + StepBits,
`NEURISTOR_DERIVED int LossRegsBits = ClassBits + ClassBits + VoteBits - 1,
`NEURISTOR_DERIVED int TriggerRegsBits = 2 + neuristor_pkg::EventRateBits + neuristor_pkg::ThetaShiftBits,
`NEURISTOR_DERIVED int ShapeRegsBits = AddressBits + AddressBits + BlockBits,
`NEURISTOR_DERIVED int InputScaleRegsBits = CoefficientBits + neuristor_pkg::ShiftBits,
`NEURISTOR_DERIVED int DacScaleRegsBits = CoefficientBits + neuristor_pkg::ShiftBits,
`NEURISTOR_DERIVED int WindowRegsBits = RowBits + neuristor_pkg::SideBits + MapBits + MapBits + neuristor_pkg::PoolShiftBits + 1 + neuristor_pkg::SideBits + neuristor_pkg::SideBits + neuristor_pkg::SideBits + neuristor_pkg::SideBits,
`NEURISTOR_DERIVED int ProjectionRegsBits = LayerBits + DelayBits + RowBits + MapBits + RowBits + GridBits + RowBits + GridBits + GridBits + GridBits + GridBits + GridBits + 1,
`NEURISTOR_DERIVED int PopulationRegsBits = ColumnBits + GridBits + GridBits + 3 + MapBits + MapBits - LaneBits + DepthShiftBits + TableBits,
`NEURISTOR_DERIVED int WidthScaleRegsBits = CoefficientBits + neuristor_pkg::ShiftBits,
`NEURISTOR_DERIVED int BoxRegsBits = VBits + VBits
// verilator lint_on UNUSEDPARAM
