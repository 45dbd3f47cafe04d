// One step of the "adaptive" neuron: a leaky one whose adaptation is first taken off its membrane.
// Latency and formats: those of leaky_update. custom_i is the adaptation, in a membrane's format. first_i
// is its leak, and second_i what a spike adds to it; both are unsigned fractions.
module adaptive_update (
  input  logic                                             clk_i,
  input  leaky_regs_t                                      constants_i,
  input  logic        [neuristor_pkg::CoefficientBits-1:0] first_i, second_i,
  input  scale_t                                           scale_i,
  input  logic signed [neuristor_pkg::SumBits-1:0]         sum_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0]     rise_i, current_i, membrane_i, custom_i,
  output logic signed [neuristor_pkg::CurrentBits-1:0]     rise_o, current_o, membrane_o, custom_o,
  output logic signed [neuristor_pkg::VBits-1:0]           output_o,
  output logic                                             spike_o,
  output clamped_t                                         clamped_o
);
  localparam int Bits     = neuristor_pkg::CurrentBits;
  localparam int FracBits = neuristor_pkg::CurrentFracBits;

  logic signed [Bits-1:0] lowered, adaptation_q, lost, kept;
  logic signed [Bits:0]   jump;
  logic        [1:0]      unused_clamps;

  saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_lowered (
    .value_i((Bits + 1)'(membrane_i) - (Bits + 1)'(custom_i)), .value_o(lowered), .clamped_o(unused_clamps[0])
  );

  leaky_update u_leaky (
    .clk_i, .constants_i, .scale_i, .sum_i, .rise_i, .current_i, .membrane_i(lowered),
    .rise_o, .current_o, .membrane_o, .output_o, .spike_o, .clamped_o
  );

  always_ff @(posedge clk_i) adaptation_q <= custom_i;

  fraction_product #(.Bits(Bits)) u_lost (.clk_i, .value_i(custom_i), .fraction_i(first_i), .product_o(lost));

  delay_line #(.Bits(Bits), .Cycles(neuristor_pkg::UpdateLatency - 1)) u_kept (
    .clk_i, .data_i(adaptation_q - lost), .data_o(kept)
  );

  assign jump = spike_o ? (Bits + 1)'({second_i, FracBits'(0)} >> neuristor_pkg::CoefficientBits) : '0;

  saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_adaptation (
    .value_i((Bits + 1)'(kept) + jump), .value_o(custom_o), .clamped_o(unused_clamps[1])
  );
endmodule
