// One step of a synapse and its MIF neuron, for a new neuron on every clock. The synapse runs beside
// the two memristors, and the membrane follows both.
// Latency: UpdateLatency (16) cycles, cannot stall. Formats: sum_i is signed, in ADC steps; scale_i
// takes it to the unit of the current. The registers are held steady.
module mif_update (
  input  logic                                     clk_i,
  input  synapse_regs_t                            synapse_i,
  input  mif_regs_t                                regs_i,
  input  logic                                     direct_i,
  input  scale_t                                   scale_i,
  input  logic signed [neuristor_pkg::SumBits-1:0] sum_i,
  input  state_t                                   state_i,
  output state_t                                   state_o,
  output clamped_t                                 clamped_o
);
  localparam int VBits       = neuristor_pkg::VBits;
  localparam int XBits       = neuristor_pkg::XBits;
  localparam int CurrentBits = neuristor_pkg::CurrentBits;

  // The cycles at which each part starts and ends.
  localparam int SynapseStart  = neuristor_pkg::ScalerLatency;
  localparam int SynapseEnd    = SynapseStart + neuristor_pkg::SynapseLatency;
  localparam int MembraneStart = 1 + neuristor_pkg::MemristorLatency;
  localparam int Done          = neuristor_pkg::UpdateLatency;

  logic signed [CurrentBits-1:0] weight, old_a, old_current, new_a, new_current, membrane_current;
  logic                          direct, weight_clamped, a_clamped, current_clamped, unused_level;

  assign unused_level = ^regs_i.spike_level;

  scaler #(.InBits(neuristor_pkg::SumBits), .OutBits(CurrentBits)) u_weight (
    .clk_i, .value_i(sum_i), .scale_i, .value_o(weight), .clamped_o(weight_clamped)
  );
  delay_line #(.Bits(1 + 2 * CurrentBits), .Cycles(SynapseStart)) u_to_synapse (
    .clk_i, .data_i({direct_i, state_i.a, state_i.current}), .data_o({direct, old_a, old_current})
  );
  alpha_synapse u_synapse (
    .clk_i,
    .a_leak_i         (synapse_i.synapse_leak),
    .gain_i           (synapse_i.synapse_gain),
    .current_leak_i   (synapse_i.synapse_leak),
    .direct_i         (direct),
    .weight_i         (weight),
    .a_i              (old_a),
    .current_i        (old_current),
    .a_o              (new_a),
    .current_o        (new_current),
    .a_clamped_o      (a_clamped),
    .current_clamped_o(current_clamped)
  );

  logic signed [neuristor_pkg::ZBits-1:0] z;
  logic        [XBits-1:0]                old_x1, old_x2, new_x1, new_x2;
  logic                                   x1_clamped, x2_clamped;

  fraction_product #(
    .Bits (VBits),
    .Shift(neuristor_pkg::VFracBits + neuristor_pkg::CoefficientBits - neuristor_pkg::ZFracBits)
  ) u_z (
    .clk_i, .value_i(state_i.v), .fraction_i(regs_i.slope), .product_o(z)
  );
  delay_line #(.Bits(2 * XBits)) u_to_memristors (
    .clk_i, .data_i({state_i.x1, state_i.x2}), .data_o({old_x1, old_x2})
  );
  memristor u_memristor1 (
    .clk_i, .on_i(regs_i.on1), .off_i(regs_i.off1), .rate_i(regs_i.rate),
    .z_i(z), .x_i(old_x1), .x_o(new_x1), .clamped_o(x1_clamped)
  );
  memristor u_memristor2 (
    .clk_i, .on_i(regs_i.on2), .off_i(regs_i.off2), .rate_i(regs_i.rate),
    .z_i(z), .x_i(old_x2), .x_o(new_x2), .clamped_o(x2_clamped)
  );

  logic signed [VBits-1:0] old_v, v;
  logic                    v_clamped;

  delay_line #(.Bits(VBits), .Cycles(MembraneStart)) u_v_to_membrane (
    .clk_i, .data_i(state_i.v), .data_o(old_v)
  );
  delay_line #(.Bits(CurrentBits), .Cycles(MembraneStart - SynapseEnd)) u_current_to_membrane (
    .clk_i, .data_i(new_current), .data_o(membrane_current)
  );
  membrane u_membrane (
    .clk_i,
    .e1_i      (regs_i.e1),
    .e2_i      (regs_i.e2),
    .c_i       (regs_i.c),
    .g_off_i   (regs_i.g_off),
    .implicit_i(regs_i.implicit_step),
    .current_i (membrane_current),
    .x1_i      (new_x1),
    .x2_i      (new_x2),
    .v_i       (old_v),
    .v_o       (v),
    .clamped_o (v_clamped)
  );

  // Results that were ready early wait for the membrane.
  logic [CurrentBits-1:0] a, current;
  logic [2*XBits-1:0]     x;
  logic [1:0]             x_flags, synapse_flags;
  logic                   weight_flag;

  delay_line #(.Cycles(Done - SynapseStart)) u_weight_done (
    .clk_i, .data_i(weight_clamped), .data_o(weight_flag)
  );
  delay_line #(.Bits(2 + CurrentBits), .Cycles(Done - SynapseEnd)) u_a_done (
    .clk_i, .data_i({current_clamped, a_clamped, new_a}), .data_o({synapse_flags, a})
  );
  delay_line #(.Bits(CurrentBits), .Cycles(Done - MembraneStart)) u_current_done (
    .clk_i, .data_i(membrane_current), .data_o(current)
  );
  delay_line #(.Bits(2 + 2 * XBits), .Cycles(Done - MembraneStart)) u_x_done (
    .clk_i, .data_i({x2_clamped, x1_clamped, new_x1, new_x2}), .data_o({x_flags, x})
  );

  assign state_o   = {a, current, x, v};
  assign clamped_o = {v_clamped, x_flags, synapse_flags, weight_flag};
endmodule
