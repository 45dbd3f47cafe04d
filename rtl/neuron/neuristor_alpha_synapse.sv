// One step of the alpha synapse, or of the traces Q and P, which are the same filter:
//   a += weight;  current += gain * a - current_leak * current;  a -= a_leak * a
// With direct_i the weight bypasses the filter: it is the new current, and a is 0.
// Latency: 3 cycles, cannot stall. Formats: the weight, a and the current are signed with one scale,
// and clamp; the leaks and the gain are fractions below 1, and follow the other inputs by 1 cycle.
module neuristor_alpha_synapse #(
  parameter int Bits            = 2,
  parameter int CoefficientBits = 1
) (
  input  logic        [2:0]                 stage_clk_i,
  input  logic        [CoefficientBits-1:0] a_leak_i,
  input  logic        [CoefficientBits-1:0] gain_i,
  input  logic        [CoefficientBits-1:0] current_leak_i,
  input  logic                              direct_i,
  input  logic signed [Bits-1:0]            weight_i,
  input  logic signed [Bits-1:0]            a_i,
  input  logic signed [Bits-1:0]            current_i,
  output logic signed [Bits-1:0]            a_o,
  output logic signed [Bits-1:0]            current_o,
  output logic                              a_clamped_o,
  output logic                              current_clamped_o
);
  // A name ends in the cycle at which its register holds this update.
  logic signed [Bits:0]   raised_wide;
  logic signed [Bits+1:0] current_wide;
  logic signed [Bits-1:0] raised, a_q1, a_q2, current_q1, current_q2, current_d;
  logic signed [Bits-1:0] a_leak, current_leak, current_gain;
  logic                   raised_clamped, current_clamped, direct_q1, direct_q2;

  assign raised_wide = (Bits + 1)'(a_i) + (Bits + 1)'(weight_i);
  neuristor_saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_a_limit (
    .value_i(raised_wide), .value_o(raised), .clamped_o(raised_clamped)
  );

  neuristor_fraction_product #(.Bits(Bits), .FractionBits(CoefficientBits)) u_a_leak (
    .clk_i(stage_clk_i[1]), .value_i(a_q1), .fraction_i(a_leak_i), .product_o(a_leak)
  );
  neuristor_fraction_product #(.Bits(Bits), .FractionBits(CoefficientBits)) u_current_gain (
    .clk_i(stage_clk_i[1]), .value_i(a_q1), .fraction_i(gain_i), .product_o(current_gain)
  );
  neuristor_fraction_product #(.Bits(Bits), .FractionBits(CoefficientBits)) u_current_leak (
    .clk_i(stage_clk_i[1]), .value_i(current_q1), .fraction_i(current_leak_i), .product_o(current_leak)
  );

  assign current_wide = (Bits + 2)'(current_q2) + (Bits + 2)'(current_gain) - (Bits + 2)'(current_leak);
  neuristor_saturate #(.InBits(Bits + 2), .OutBits(Bits)) u_current_limit (
    .value_i(current_wide), .value_o(current_d), .clamped_o(current_clamped)
  );

  neuristor_delay_line #(.Cycles(neuristor_pkg::SynapseLatency)) u_a_clamped (
    .stage_clk_i(stage_clk_i), .data_i(raised_clamped && !direct_i), .data_o(a_clamped_o)
  );

  logic clk2, clk1, clk0;

  assign {clk2, clk1, clk0} = stage_clk_i;
  always_ff @(posedge clk0) begin
    direct_q1  <= direct_i;
    a_q1       <= direct_i ? Bits'(0) : raised;
    current_q1 <= direct_i ? weight_i : current_i;
  end
  always_ff @(posedge clk1) begin
    direct_q2  <= direct_q1;
    a_q2       <= a_q1;
    current_q2 <= current_q1;
  end
  always_ff @(posedge clk2) begin
    a_o               <= a_q2 - a_leak;
    current_o         <= direct_q2 ? current_q2 : current_d;
    current_clamped_o <= current_clamped && !direct_q2;
  end
endmodule
