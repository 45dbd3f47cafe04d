// One step of a threshold neuron and of the traces that its spikes leave, for a new neuron on every
// clock:  U = drive - R;  S = [U > 0];  R += S * refractory_step - leak * R;  then S feeds Q and P.
// Latency: UpdateLatency (6) cycles, cannot stall. Formats: sum_i is signed, in ADC steps; scale_i
// takes it to the unit of U and R. Q and P have a current's format. All clamp. The registers are
// held steady.
module neuristor_threshold_update #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [UpdateLatency-1:0]              stage_clk_i,
  input  logic        [SynapseRegsBits-1:0]            synapse_i,
  input  logic        [ThresholdRegsBits-1:0]          regs_i,
  input  logic        [ScaleBits-1:0]                  scale_i,
  input  logic signed [SumBits-1:0]                    sum_i,
  input  logic signed [CurrentBits-1:0]                q_i,
  input  logic signed [CurrentBits-1:0]                p_i,
  input  logic signed [VBits-1:0]                      r_i,
  output logic signed [CurrentBits-1:0]                q_o,
  output logic signed [CurrentBits-1:0]                p_o,
  output logic signed [VBits-1:0]                      r_o,
  output logic signed [VBits-1:0]                      u_o,
  output logic        [neuristor_pkg::ClampedBits-1:0] clamped_o
);
  `include "neuristor_types.svh"

  synapse_regs_t   synapse;
  threshold_regs_t regs;

  assign synapse = synapse_i;
  assign regs    = regs_i;

  localparam int WeightBits = CurrentBits + CoefficientBits;
  localparam int Fired      = neuristor_pkg::ScalerLatency + 1;  // the cycle that knows S
  localparam logic [WeightBits-1:0] MostWeight = WeightBits'({(CurrentBits - 1) {1'b1}});

  logic signed [VBits-1:0]       drive, old_r, r_q, r_leak, r_step, u_d, u_q, new_r;
  logic signed [VBits:0]         u_wide;
  logic signed [VBits+1:0]       r_wide;
  logic signed [CurrentBits-1:0] old_q, old_p, spike_weight;
  logic                          drive_clamped, drive_clamped_q, u_clamped, u_clamped_q, r_clamped, spike;
  logic                          drive_flag, u_flag, r_flag, q_flag, p_flag;

  neuristor_scaler #(.InBits(SumBits), .OutBits(VBits), .GainBits(CoefficientBits)) u_drive (
    .stage_clk_i(stage_clk_i[1:0]), .value_i(sum_i), .scale_i, .value_o(drive), .clamped_o(drive_clamped)
  );
  neuristor_delay_line #(.Bits(VBits), .Cycles(neuristor_pkg::ScalerLatency)) u_old_r (
    .stage_clk_i(stage_clk_i[1:0]), .data_i(r_i), .data_o(old_r)
  );
  assign u_wide = (VBits + 1)'(drive) - (VBits + 1)'(old_r);
  neuristor_saturate #(.InBits(VBits + 1), .OutBits(VBits)) u_u_limit (
    .value_i(u_wide), .value_o(u_d), .clamped_o(u_clamped)
  );
  neuristor_fraction_product #(.Bits(VBits), .FractionBits(CoefficientBits)) u_r_leak (
    .clk_i(stage_clk_i[2]), .value_i(old_r), .fraction_i(regs.refractory_leak), .product_o(r_leak)
  );

  logic clk2;

  assign clk2 = stage_clk_i[2];
  always_ff @(posedge clk2) begin
    u_q             <= u_d;
    r_q             <= old_r;
    u_clamped_q     <= u_clamped;
    drive_clamped_q <= drive_clamped;
  end

  assign spike  = !u_q[VBits-1] && u_q != '0;
  assign r_step = spike ? regs.refractory_step : '0;
  assign r_wide = (VBits + 2)'(r_q) - (VBits + 2)'(r_leak) + (VBits + 2)'(r_step);
  neuristor_saturate #(.InBits(VBits + 2), .OutBits(VBits)) u_r_limit (
    .value_i(r_wide), .value_o(new_r), .clamped_o(r_clamped)
  );

  // verilator lint_off CMPCONST
  assign spike_weight = WeightBits'(regs.spike_weight) > MostWeight ? CurrentBits'(MostWeight)
                                                                      : CurrentBits'(regs.spike_weight);
  // verilator lint_on CMPCONST
  neuristor_delay_line #(.Bits(2 * CurrentBits), .Cycles(Fired)) u_to_traces (
    .stage_clk_i(stage_clk_i[2:0]), .data_i({q_i, p_i}), .data_o({old_q, old_p})
  );
  neuristor_alpha_synapse #(.Bits(CurrentBits), .CoefficientBits(CoefficientBits)) u_traces (
    .stage_clk_i      (stage_clk_i[5:3]),
    .a_leak_i         (synapse.synapse_leak),
    .gain_i           (synapse.synapse_gain),
    .current_leak_i   (regs.trace_leak),
    .direct_i         (1'b0),
    .weight_i         (spike ? spike_weight : CurrentBits'(0)),
    .a_i              (old_q),
    .current_i        (old_p),
    .a_o              (q_o),
    .current_o        (p_o),
    .a_clamped_o      (q_flag),
    .current_clamped_o(p_flag)
  );

  neuristor_delay_line #(.Bits(2 * VBits + 3), .Cycles(neuristor_pkg::SynapseLatency)) u_done (
    .stage_clk_i(stage_clk_i[5:3]),
    .data_i     ({u_q, new_r, u_clamped_q, r_clamped, drive_clamped_q}),
    .data_o     ({u_o, r_o, u_flag, r_flag, drive_flag})
  );
  assign clamped_o = {u_flag, 1'b0, r_flag, p_flag, q_flag, drive_flag};
endmodule
