// One step of the "adaptive" neuron: a leaky one whose adaptation is first taken off its membrane.
// Latency and formats: those of neuristor_leaky_update. custom_i is the adaptation, in a membrane's format. first_i
// is its leak, and second_i what a spike adds to it; both are unsigned fractions.
module neuristor_adaptive_update #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [UpdateLatency-1:0]              stage_clk_i,
  input  logic        [LeakyRegsBits-1:0]              constants_i,
  input  logic        [CoefficientBits-1:0]            first_i, second_i,
  input  logic        [ScaleBits-1:0]                  scale_i,
  input  logic signed [SumBits-1:0]                    sum_i,
  input  logic signed [CurrentBits-1:0]                rise_i, current_i, membrane_i, custom_i,
  output logic signed [CurrentBits-1:0]                rise_o, current_o, membrane_o, custom_o,
  output logic signed [VBits-1:0]                      output_o,
  output logic                                         spike_o,
  output logic        [neuristor_pkg::ClampedBits-1:0] clamped_o
);
  localparam int Bits     = CurrentBits;
  localparam int FracBits = CurrentFracBits;

  logic signed [Bits-1:0] lowered, adaptation_q, lost, kept;
  logic signed [Bits:0]   jump;
  logic        [1:0]      unused_clamps;

  neuristor_saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_lowered (
    .value_i((Bits + 1)'(membrane_i) - (Bits + 1)'(custom_i)), .value_o(lowered), .clamped_o(unused_clamps[0])
  );

  neuristor_leaky_update #(`NEURISTOR_PARAMETERS) u_leaky (
    .stage_clk_i, .constants_i, .scale_i, .sum_i, .rise_i, .current_i, .membrane_i(lowered),
    .rise_o, .current_o, .membrane_o, .output_o, .spike_o, .clamped_o
  );

  logic clk0;

  assign clk0 = stage_clk_i[0];
  always_ff @(posedge clk0) adaptation_q <= custom_i;

  neuristor_fraction_product #(.Bits(Bits), .FractionBits(CoefficientBits)) u_lost (
    .clk_i(stage_clk_i[0]), .value_i(custom_i), .fraction_i(first_i), .product_o(lost)
  );

  neuristor_delay_line #(.Bits(Bits), .Cycles(UpdateLatency - 1)) u_kept (
    .stage_clk_i(stage_clk_i[UpdateLatency-1:1]), .data_i(adaptation_q - lost), .data_o(kept)
  );

  assign jump = spike_o ? (Bits + 1)'({second_i, FracBits'(0)} >> CoefficientBits) : '0;

  neuristor_saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_adaptation (
    .value_i((Bits + 1)'(kept) + jump), .value_o(custom_o), .clamped_o(unused_clamps[1])
  );
endmodule
