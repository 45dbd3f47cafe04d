// The traces Q and P of one lane of the first layer's rows. Each input is one row's count of spikes in
// a step. A sample's first frame starts from 0 instead of the RAM, so nothing needs clearing.
// Latency: TraceLatency (5) cycles, cannot stall. Formats: count_i is signed; p_o has a current's format,
// and clamps. The coefficients are held steady.
module neuristor_input_traces #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                          clk_i,
  input  logic        [neuristor_pkg::TraceLatency-1:0] stage_clk_i,
  input  logic        [SynapseRegsBits-1:0]             synapse_i,
  input  logic        [CoefficientBits-1:0]             weight_i,
  input  logic        [CoefficientBits-1:0]             p_leak_i,
  input  logic                                          first_frame_i,
  input  logic                                          read_i,
  input  logic        [RowGroupBits-1:0]                read_group_i,
  input  logic signed [DacBits-1:0]                     count_i,
  input  logic                                          write_i,
  input  logic        [RowGroupBits-1:0]                write_group_i,
  output logic signed [CurrentBits-1:0]                 p_o,
  output logic                                          clamped_o
);
  `include "neuristor_types.svh"

  synapse_regs_t synapse;

  assign synapse = synapse_i;

  localparam int Bits        = CurrentBits;
  localparam int ProductBits = DacBits + CoefficientBits;
  localparam int WideBits    = ProductBits > Bits ? ProductBits : Bits;

  logic signed [ProductBits-1:0] product;
  logic signed [WideBits-1:0]    wide;
  logic signed [Bits-1:0]        weight, old_q, old_p, q;
  logic        [2*Bits-1:0]      stored;
  logic                          first_frame_q, q_clamped, p_clamped, unused_weight_clamped;

  neuristor_ram #(.Bits(2 * Bits), .AddressBits(RowGroupBits)) u_trace_ram (
    .clk_i, .write_i, .read_i,
    .write_address_i(write_group_i),
    .write_data_i   ({q, p_o}),
    .read_address_i (read_group_i),
    .read_data_o    (stored)
  );

  // The count comes from a RAM too, so it is not multiplied until the next cycle.
  logic signed [DacBits-1:0] count_q;
  logic                      clk1, clk0;

  assign {clk1, clk0} = stage_clk_i[1:0];
  always_ff @(posedge clk0) {first_frame_q, count_q} <= {first_frame_i, count_i};
  always_ff @(posedge clk1) {old_q, old_p} <= first_frame_q ? '0 : stored;

  neuristor_fraction_product #(.Bits(DacBits), .FractionBits(CoefficientBits), .Shift(0)) u_weight (
    .clk_i(stage_clk_i[1]), .value_i(count_q), .fraction_i(weight_i), .product_o(product)
  );
  assign wide = WideBits'(product);
  neuristor_saturate #(.InBits(WideBits), .OutBits(Bits)) u_weight_limit (
    .value_i(wide), .value_o(weight), .clamped_o(unused_weight_clamped)
  );
  neuristor_alpha_synapse #(.Bits(CurrentBits), .CoefficientBits(CoefficientBits)) u_traces (
    .stage_clk_i      (stage_clk_i[4:2]),
    .a_leak_i         (synapse.synapse_leak),
    .gain_i           (synapse.synapse_gain),
    .current_leak_i   (p_leak_i),
    .direct_i         (1'b0),
    .weight_i         (weight),
    .a_i              (old_q),
    .current_i        (old_p),
    .a_o              (q),
    .current_o        (p_o),
    .a_clamped_o      (q_clamped),
    .current_clamped_o(p_clamped)
  );
  assign clamped_o = write_i && (q_clamped || p_clamped);
endmodule
