// One step of a synapse and its MIF neuron, for a new neuron on every clock. The synapse runs beside
// the two memristors, and the membrane follows both.
// Latency: UpdateLatency (16) cycles, cannot stall. Formats: sum_i is signed, in ADC steps; scale_i
// takes it to the unit of the current. The registers are held steady. With OwnSynapses, the synapse has
// the coefficients and the bias of constants_i, which follows the other inputs by 2 cycles.
module neuristor_mif_update #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [UpdateLatency-1:0]              stage_clk_i,
  input  logic        [SynapseRegsBits-1:0]            synapse_i,
  input  logic        [MifRegsBits-1:0]                regs_i,
  input  logic        [LeakyRegsBits-1:0]              constants_i,
  input  logic                                         direct_i,
  input  logic        [ScaleBits-1:0]                  scale_i,
  input  logic signed [SumBits-1:0]                    sum_i,
  input  logic        [StateBits-1:0]                  state_i,
  output logic        [StateBits-1:0]                  state_o,
  output logic        [neuristor_pkg::ClampedBits-1:0] clamped_o
);
  `include "neuristor_types.svh"

  synapse_regs_t synapse;
  mif_regs_t     regs;
  leaky_regs_t   own;
  state_t        state;

  assign synapse = synapse_i;
  assign regs    = regs_i;
  assign own     = constants_i;
  assign state   = state_i;

  // The cycles at which each part starts and ends.
  localparam int SynapseStart  = neuristor_pkg::ScalerLatency + OwnSynapses;
  localparam int SynapseEnd    = SynapseStart + neuristor_pkg::SynapseLatency;
  localparam int MembraneStart = 1 + neuristor_pkg::MemristorLatency;
  localparam int Done          = UpdateLatency;

  logic signed [CurrentBits-1:0] weight, old_a, old_current, new_a, new_current, membrane_current;
  logic                          direct, weight_clamped, a_clamped, current_clamped, unused_level;

  assign unused_level = ^regs.spike_level;

  logic signed [CurrentBits-1:0]     drive;
  logic        [CoefficientBits-1:0] a_leak, gain, current_leak;
  logic                              drive_clamped;

  neuristor_scaler #(.InBits(SumBits), .OutBits(CurrentBits), .GainBits(CoefficientBits)) u_drive (
    .stage_clk_i(stage_clk_i[1:0]), .value_i(sum_i), .scale_i, .value_o(drive), .clamped_o(drive_clamped)
  );

  if (OwnSynapses != 0) begin : gen_own_synapse
    logic signed [CurrentBits-1:0] bias, biased;
    logic signed [CurrentBits:0]   biased_wide;
    logic                          biased_clamped, unused_constants;

    assign bias             = own.leaky_bias;
    assign biased_wide      = (CurrentBits + 1)'(drive) + (CurrentBits + 1)'(bias);
    assign unused_constants = ^{own, synapse};

    neuristor_saturate #(.InBits(CurrentBits + 1), .OutBits(CurrentBits)) u_limit (
      .value_i(biased_wide), .value_o(biased), .clamped_o(biased_clamped)
    );

    neuristor_delay_line #(.Bits(CurrentBits + 1)) u_weight (
      .stage_clk_i(stage_clk_i[2]), .data_i({drive_clamped || biased_clamped, biased}), .data_o({weight_clamped, weight})
    );

    neuristor_delay_line #(.Bits(3 * CoefficientBits), .Cycles(2)) u_coefficients (
      .stage_clk_i(stage_clk_i[3:2]),
      .data_i     ({own.leaky_current_leak, own.leaky_gain, own.leaky_membrane_leak}),
      .data_o     ({a_leak, gain, current_leak})
    );
  end else begin : gen_shared_synapse
    logic unused_constants;
    assign unused_constants             = ^own;
    assign {weight_clamped, weight}     = {drive_clamped, drive};
    assign {a_leak, gain, current_leak} = {synapse.synapse_leak, synapse.synapse_gain, synapse.synapse_leak};
  end

  neuristor_delay_line #(.Bits(1 + 2 * CurrentBits), .Cycles(SynapseStart)) u_to_synapse (
    .stage_clk_i(stage_clk_i[SynapseStart-1:0]),
    .data_i({direct_i, state.a, state.current}), .data_o({direct, old_a, old_current})
  );
  neuristor_alpha_synapse #(.Bits(CurrentBits), .CoefficientBits(CoefficientBits)) u_synapse (
    .stage_clk_i      (stage_clk_i[SynapseEnd-1:SynapseStart]),
    .a_leak_i         (a_leak),
    .gain_i           (gain),
    .current_leak_i   (current_leak),
    .direct_i         (direct),
    .weight_i         (weight),
    .a_i              (old_a),
    .current_i        (old_current),
    .a_o              (new_a),
    .current_o        (new_current),
    .a_clamped_o      (a_clamped),
    .current_clamped_o(current_clamped)
  );

  logic signed [ZBits-1:0] z;
  logic        [XBits-1:0] old_x1, old_x2, new_x1, new_x2;
  logic                    x1_clamped, x2_clamped;

  neuristor_fraction_product #(
    .Bits (VBits), .FractionBits(CoefficientBits),
    .Shift(VFracBits + CoefficientBits - ZFracBits)
  ) u_z (
    .clk_i(stage_clk_i[0]), .value_i(state.v), .fraction_i(regs.slope), .product_o(z)
  );
  neuristor_delay_line #(.Bits(2 * XBits)) u_to_memristors (
    .stage_clk_i(stage_clk_i[0]), .data_i({state.x1, state.x2}), .data_o({old_x1, old_x2})
  );
  neuristor_memristor #(`NEURISTOR_PARAMETERS) u_memristor1 (
    .stage_clk_i(stage_clk_i[MembraneStart-1:1]), .on_i(regs.on1), .off_i(regs.off1), .rate_i(regs.rate),
    .z_i(z), .x_i(old_x1), .x_o(new_x1), .clamped_o(x1_clamped)
  );
  neuristor_memristor #(`NEURISTOR_PARAMETERS) u_memristor2 (
    .stage_clk_i(stage_clk_i[MembraneStart-1:1]), .on_i(regs.on2), .off_i(regs.off2), .rate_i(regs.rate),
    .z_i(z), .x_i(old_x2), .x_o(new_x2), .clamped_o(x2_clamped)
  );

  logic signed [VBits-1:0] old_v, v;
  logic                    v_clamped;

  neuristor_delay_line #(.Bits(VBits), .Cycles(MembraneStart)) u_v_to_membrane (
    .stage_clk_i(stage_clk_i[MembraneStart-1:0]), .data_i(state.v), .data_o(old_v)
  );
  neuristor_delay_line #(.Bits(CurrentBits), .Cycles(MembraneStart - SynapseEnd)) u_current_to_membrane (
    .stage_clk_i(stage_clk_i[MembraneStart-1:SynapseEnd]), .data_i(new_current), .data_o(membrane_current)
  );
  neuristor_membrane #(`NEURISTOR_PARAMETERS) u_membrane (
    .stage_clk_i(stage_clk_i[Done-1:MembraneStart]),
    .e1_i       (regs.e1),
    .e2_i       (regs.e2),
    .c_i        (regs.c),
    .g_off_i    (regs.g_off),
    .implicit_i (regs.implicit_step),
    .current_i  (membrane_current),
    .x1_i       (new_x1),
    .x2_i       (new_x2),
    .v_i        (old_v),
    .v_o        (v),
    .clamped_o  (v_clamped)
  );

  // Results that were ready early wait for the membrane.
  logic [CurrentBits-1:0] a, current;
  logic [2*XBits-1:0]     x;
  logic [1:0]             x_flags, synapse_flags;
  logic                   weight_flag;

  neuristor_delay_line #(.Cycles(Done - SynapseStart)) u_weight_done (
    .stage_clk_i(stage_clk_i[Done-1:SynapseStart]), .data_i(weight_clamped), .data_o(weight_flag)
  );
  neuristor_delay_line #(.Bits(2 + CurrentBits), .Cycles(Done - SynapseEnd)) u_a_done (
    .stage_clk_i(stage_clk_i[Done-1:SynapseEnd]),
    .data_i({current_clamped, a_clamped, new_a}), .data_o({synapse_flags, a})
  );
  neuristor_delay_line #(.Bits(CurrentBits), .Cycles(Done - MembraneStart)) u_current_done (
    .stage_clk_i(stage_clk_i[Done-1:MembraneStart]), .data_i(membrane_current), .data_o(current)
  );
  neuristor_delay_line #(.Bits(2 + 2 * XBits), .Cycles(Done - MembraneStart)) u_x_done (
    .stage_clk_i(stage_clk_i[Done-1:MembraneStart]),
    .data_i({x2_clamped, x1_clamped, new_x1, new_x2}), .data_o({x_flags, x})
  );

  assign state_o   = {a, current, x, v};
  assign clamped_o = {v_clamped, x_flags, synapse_flags, weight_flag};
endmodule
