// The traces Q and P of one lane of the first layer's rows. Each input is one row's count of spikes in
// a step. A sample's first frame starts from 0 instead of the RAM, so nothing needs clearing.
// Latency: TraceLatency (4) cycles, cannot stall. Formats: count_i is signed; p_o has a current's format,
// and clamps. The coefficients are held steady.
module input_traces (
  input  logic                                             clk_i,
  input  synapse_regs_t                                    synapse_i,
  input  logic        [neuristor_pkg::CoefficientBits-1:0] weight_i,
  input  logic        [neuristor_pkg::CoefficientBits-1:0] p_leak_i,
  input  logic                                             first_frame_i,
  input  logic        [neuristor_pkg::RowGroupBits-1:0]    read_group_i,
  input  logic signed [neuristor_pkg::DacBits-1:0]         count_i,
  input  logic                                             write_i,
  input  logic        [neuristor_pkg::RowGroupBits-1:0]    write_group_i,
  output logic signed [neuristor_pkg::CurrentBits-1:0]     p_o,
  output logic                                             clamped_o
);
  localparam int Bits        = neuristor_pkg::CurrentBits;
  localparam int ProductBits = neuristor_pkg::DacBits + neuristor_pkg::CoefficientBits;
  localparam int WideBits    = ProductBits > Bits ? ProductBits : Bits;

  logic signed [ProductBits-1:0] product;
  logic signed [WideBits-1:0]    wide;
  logic signed [Bits-1:0]        weight, old_q, old_p, q;
  logic        [2*Bits-1:0]      stored;
  logic                          first_frame_q, q_clamped, p_clamped, unused_weight_clamped;

  ram #(.Bits(2 * Bits), .AddressBits(neuristor_pkg::RowGroupBits)) u_trace_ram (
    .clk_i, .write_i,
    .write_address_i(write_group_i),
    .write_data_i   ({q, p_o}),
    .read_address_i (read_group_i),
    .read_data_o    (stored)
  );
  always_ff @(posedge clk_i) first_frame_q <= first_frame_i;
  assign {old_q, old_p} = first_frame_q ? '0 : stored;

  fraction_product #(.Bits(neuristor_pkg::DacBits), .Shift(0)) u_weight (
    .clk_i, .value_i(count_i), .fraction_i(weight_i), .product_o(product)
  );
  assign wide = WideBits'(product);
  saturate #(.InBits(WideBits), .OutBits(Bits)) u_weight_limit (
    .value_i(wide), .value_o(weight), .clamped_o(unused_weight_clamped)
  );
  alpha_synapse u_traces (
    .clk_i,
    .a_leak_i         (synapse_i.synapse_leak),
    .gain_i           (synapse_i.synapse_gain),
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
