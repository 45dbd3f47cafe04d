// One step of a leaky integrate-and-fire neuron, for a new neuron on every clock. Its synaptic current
// and its membrane are the two states of the alpha synapse's filter, with coefficients of its own.
// With HasRise, a third state carries a part of each input over to the next step.
// Latency: UpdateLatency (7) cycles, cannot stall; constants_i follows the other inputs by 2 cycles.
// Formats: sum_i is signed, in ADC steps; scale_i takes it to the unit of the states, which have a
// current's format and clamp. output_o is 1 for a spike or, in a neuron that never spikes, the
// membrane's top bits.
module neuristor_leaky_update #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [UpdateLatency-1:0]              stage_clk_i,
  input  logic        [LeakyRegsBits-1:0]              constants_i,
  input  logic        [ScaleBits-1:0]                  scale_i,
  input  logic signed [SumBits-1:0]                    sum_i,
  input  logic signed [CurrentBits-1:0]                rise_i,
  input  logic signed [CurrentBits-1:0]                current_i,
  input  logic signed [CurrentBits-1:0]                membrane_i,
  output logic signed [CurrentBits-1:0]                rise_o,
  output logic signed [CurrentBits-1:0]                current_o,
  output logic signed [CurrentBits-1:0]                membrane_o,
  output logic signed [VBits-1:0]                      output_o,
  output logic                                         spike_o,
  output logic        [neuristor_pkg::ClampedBits-1:0] clamped_o
);
  `include "neuristor_types.svh"

  leaky_regs_t constants;

  assign constants = constants_i;

  localparam int Bits        = CurrentBits;
  localparam int FilterStart = neuristor_pkg::ScalerLatency + 1;

  logic signed [Bits-1:0] drive, bias, old_rise, weight_d, weight_q;
  logic signed [Bits+1:0] weight_wide;
  logic                   drive_clamped, weight_clamped, input_flag;

  neuristor_scaler #(.InBits(SumBits), .OutBits(Bits), .GainBits(CoefficientBits)) u_drive (
    .stage_clk_i(stage_clk_i[1:0]), .value_i(sum_i), .scale_i, .value_o(drive), .clamped_o(drive_clamped)
  );

  assign bias        = constants.leaky_bias;
  assign weight_wide = (Bits + 2)'(drive) + (Bits + 2)'(bias) + (Bits + 2)'(old_rise);

  neuristor_saturate #(.InBits(Bits + 2), .OutBits(Bits)) u_weight_limit (
    .value_i(weight_wide), .value_o(weight_d), .clamped_o(weight_clamped)
  );

  logic clk2, clk6;

  assign {clk2, clk6} = {stage_clk_i[2], stage_clk_i[6]};
  if (HasRise) begin : gen_rise
    logic        [CoefficientBits-1:0] rise_kept_q;
    logic signed [Bits-1:0]            rise;

    always_ff @(posedge clk2) rise_kept_q <= constants.leaky_rise_kept;

    neuristor_delay_line #(.Bits(Bits), .Cycles(neuristor_pkg::ScalerLatency)) u_to_rise (
      .stage_clk_i(stage_clk_i[1:0]), .data_i(rise_i), .data_o(old_rise)
    );

    neuristor_fraction_product #(.Bits(Bits), .FractionBits(CoefficientBits)) u_rise (
      .clk_i(stage_clk_i[3]), .value_i(weight_q), .fraction_i(rise_kept_q), .product_o(rise)
    );

    neuristor_delay_line #(.Bits(Bits), .Cycles(neuristor_pkg::SynapseLatency)) u_from_rise (
      .stage_clk_i(stage_clk_i[6:4]), .data_i(rise), .data_o(rise_o)
    );
  end else begin : gen_no_rise
    logic unused_rise;
    assign unused_rise = ^{rise_i, constants.leaky_rise_kept};
    assign old_rise    = '0;
    assign rise_o      = '0;
  end

  logic signed [Bits-1:0]            old_current, old_membrane, current, membrane;
  logic        [CoefficientBits-1:0] current_leak, gain, membrane_leak;
  logic                              current_flag, membrane_flag;

  neuristor_delay_line #(.Bits(2 * Bits), .Cycles(FilterStart)) u_to_filter (
    .stage_clk_i(stage_clk_i[2:0]), .data_i({current_i, membrane_i}), .data_o({old_current, old_membrane})
  );

  neuristor_delay_line #(.Bits(3 * CoefficientBits), .Cycles(2)) u_coefficients (
    .stage_clk_i(stage_clk_i[3:2]),
    .data_i     ({constants.leaky_current_leak, constants.leaky_gain, constants.leaky_membrane_leak}),
    .data_o     ({current_leak, gain, membrane_leak})
  );

  neuristor_alpha_synapse #(.Bits(CurrentBits), .CoefficientBits(CoefficientBits)) u_filter (
    .stage_clk_i      (stage_clk_i[5:3]),
    .a_leak_i         (current_leak),
    .gain_i           (gain),
    .current_leak_i   (membrane_leak),
    .direct_i         (1'b0),
    .weight_i         (weight_q),
    .a_i              (old_current),
    .current_i        (old_membrane),
    .a_o              (current),
    .current_o        (membrane),
    .a_clamped_o      (current_flag),
    .current_clamped_o(membrane_flag)
  );

  logic signed [Bits-1:0] threshold, reset, kept, after_spike;
  logic signed [Bits:0]   reset_wide;
  logic        [1:0]      mode;
  logic                   may_spike, spike, reset_clamped;

  neuristor_delay_line #(.Bits(2 * Bits + 3), .Cycles(1 + neuristor_pkg::SynapseLatency)) u_to_firing (
    .stage_clk_i(stage_clk_i[5:2]),
    .data_i({constants.leaky_threshold, constants.leaky_reset, constants.leaky_mode,
             drive_clamped || weight_clamped}),
    .data_o({threshold, reset, mode, input_flag})
  );

  assign may_spike  = mode[neuristor_pkg::LeakyModeSpikesBit];
  assign spike      = may_spike && membrane > threshold;
  assign kept       = mode[neuristor_pkg::LeakyModeAddsResetBit] ? membrane : Bits'(0);
  assign reset_wide = (Bits + 1)'(kept) + (Bits + 1)'(reset);

  neuristor_saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_reset_limit (
    .value_i(reset_wide), .value_o(after_spike), .clamped_o(reset_clamped)
  );

  always_ff @(posedge clk2) weight_q <= weight_d;
  always_ff @(posedge clk6) begin
    current_o  <= current;
    membrane_o <= spike ? after_spike : membrane;
    output_o   <= may_spike ? {{VBits - 1{1'b0}}, spike} : VBits'({membrane, VBits'(0)} >> Bits);
    spike_o    <= spike;
    clamped_o  <= {spike && reset_clamped, 2'b00, membrane_flag, current_flag, input_flag};
  end
endmodule
