// The widths, latencies and bundles that follow from the configuration. (Its two sources are
// included rather than packages, because Yosys 0.23 lets no package refer to another.)
// Yosys 0.23 loses the sign of a struct member, so members are plain vectors. Those marked "signed"
// go through a signed port or variable before any arithmetic.
package neuristor_pkg;
  `include "neuristor_config.svh"
  // verilator lint_off UNUSEDPARAM
  `include "neuristor_spec.svh"  // A few of its constants are only for the host.
  // verilator lint_on UNUSEDPARAM

  localparam bit IsThreshold = NeuronKind == KindThreshold;
  localparam bit HasLearner = Learning != 0 || IsThreshold;  // Their classifier is a part of it.

  localparam int VBits = VIntBits + VFracBits;
  localparam int XBits = XFracBits;
  localparam int CurrentBits = CurrentIntBits + CurrentFracBits;
  localparam int ShiftBits = ScaleShiftBits;

  // z is a voltage divided by k_th. The sigmoid's slope is at most 1/4, so z needs two bits fewer.
  localparam int ZFracBits = SigmoidBits - 2;
  localparam int ZBits = VIntBits + ZFracBits;
  localparam int CBits = CapacitanceIntBits + XBits;
  localparam int BlockBits = RowBits - TileRowBits;
  localparam int SumBits = AdcBits + BlockBits;
  localparam int OutputBits = IsThreshold ? CurrentBits : VBits;  // P or v
  localparam int VoteBits = IsThreshold ? AddressBits + 2 : VBits;
  localparam int DeltaBits = IsThreshold ? VoteBits + 1 : ClassBits + 1;
  localparam int ScoreBits = VoteBits + StepBits;
  localparam int ThetaBits = ThetaIntBits + ThetaFracBits;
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
      IsThreshold ? ScalerLatency + 1 + SynapseLatency : 1 + MemristorLatency + MembraneLatency;

  // The curves that curve_table holds.
  localparam int CurveSigmoidTail = 0;
  localparam int CurveReciprocal = 1;

  // A threshold neuron keeps Q in a, P in current, and R in v.
  typedef struct packed {
    logic [CurrentBits-1:0] a;        // signed
    logic [CurrentBits-1:0] current;  // signed
    logic [XBits-1:0]       x1;
    logic [XBits-1:0]       x2;
    logic [VBits-1:0]       v;        // signed
  } state_t;
  localparam int StateBits = 2 * CurrentBits + 2 * XBits + VBits;

  // Which signals of an update were clamped.
  typedef struct packed {
    logic v;
    logic x2;
    logic x1;
    logic current;
    logic a;
    logic input_current;
  } clamped_t;
  localparam int ClampedBits = 6;

  // Travels down the pipeline beside an update.
  typedef struct packed {
    logic [LayerBits-1:0]   layer;
    logic [AddressBits-1:0] address;
    logic                   first_step;
    logic                   last_step;
    logic                   last_neuron;
    logic                   judged;
    logic                   first_vote;
  } tag_t;
  localparam int TagBits = LayerBits + AddressBits + 5;

  typedef struct packed {
    logic [LayerBits-1:0] last_layer;
    logic [StepBits-1:0]  last_step;
    logic [StepBits-1:0]  last_phase;
    logic                 frames;
  } schedule_regs_t;

  typedef struct packed {
    logic [CoefficientBits-1:0] synapse_leak;
    logic [CoefficientBits-1:0] synapse_gain;
    logic [CoefficientBits-1:0] slope;
    logic [CoefficientBits-1:0] rate;
    logic [ZBits-1:0]           on1;   // signed
    logic [ZBits-1:0]           on2;   // signed
    logic [ZBits-1:0]           off1;  // signed
    logic [ZBits-1:0]           off2;  // signed
    logic [VBits-1:0]           e1;    // signed
    logic [VBits-1:0]           e2;    // signed
    logic [CBits-1:0]           c;
    logic [XBits-1:0]           g_off;
    logic                       implicit_step;
  } neuron_regs_t;

  typedef struct packed {
    logic [AddressBits-1:0] last_neuron;
    logic [AddressBits-1:0] first_address;
    logic [BlockBits-1:0]   last_block;
  } shape_t;
  localparam int ShapeBits = 2 * AddressBits + BlockBits;

  // The factor gain * 2^(ScaleHeadroomBits - shift).
  typedef struct packed {
    logic [CoefficientBits-1:0] gain;
    logic [ShiftBits-1:0]       shift;
  } scale_t;
  localparam int ScaleBits = CoefficientBits + ShiftBits;

  // The register port, after the handshake.
  typedef struct packed {
    logic                      write;
    logic [RegAddressBits-1:0] write_address;
    logic [31:0]               data;
    logic [RegAddressBits-1:0] read_address;
  } reg_bus_t;

  typedef struct packed {
    logic [CoefficientBits-1:0] trace_leak;
    logic [CoefficientBits-1:0] refractory_leak;
    logic [VBits-1:0]           refractory_step;  // signed
    logic [CoefficientBits-1:0] spike_weight;
    logic [CoefficientBits-1:0] input_weight;
    logic [CoefficientBits-1:0] input_dac_gain;
    logic [ShiftBits-1:0]       input_dac_shift;
  } threshold_regs_t;

  // Which slots are judged.
  typedef struct packed {
    logic                learn;
    logic [StepBits-1:0] first_vote_step;
  } judging_regs_t;

  typedef struct packed {
    logic [ClassBits-1:0] label;
    logic [ClassBits-1:0] last_class;
    logic [VoteBits-2:0]  target;
  } loss_regs_t;

  typedef struct packed {
    logic [1:0]                form;
    logic [EventRateBits-1:0]  event_rate;
    logic [ThetaShiftBits-1:0] theta_shift;
  } trigger_regs_t;

  typedef struct packed {
    logic [VBits-1:0] low;   // signed
    logic [VBits-1:0] high;  // signed
  } box_t;
  localparam int BoxBits = 2 * VBits;

  // One entry of J and of H.
  typedef struct packed {
    logic                    write;
    logic [AddressBits-1:0]  address;
    logic [ClassBits-1:0]    class_index;
    logic                    readout;   // 1 for +1, and 0 for -1
    logic [FeedbackBits-1:0] feedback;  // signed
  } table_write_t;

  // One class's part of its score, in one step.
  typedef struct packed {
    logic                first_step;
    logic                last_step;
    logic                last_class;
    logic [VoteBits-1:0] value;  // signed
  } vote_t;

  // Travels beside a neuron's error.
  typedef struct packed {
    logic [LayerBits-1:0]   layer;
    logic [AddressBits-1:0] neuron;
    logic [AddressBits-1:0] address;
    logic                   last;  // of the pass
  } visit_t;
  localparam int VisitBits = LayerBits + 2 * AddressBits + 1;

  typedef struct packed {
    logic [LayerBits-1:0]    layer;
    logic [AddressBits-1:0]  neuron;
    logic [ThetaIntBits-1:0] size;
  } event_t;
  localparam int EventBits = LayerBits + AddressBits + ThetaIntBits;
endpackage
