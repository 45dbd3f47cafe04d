// Adds up each lane's ADC codes: one for each block of rows, from the tiles above one another.
// Latency: sums_o holds the totals 1 cycle after done_o, and 0 after a cycle with clear_i.
// Formats: signed, in ADC steps. A sum is wide enough for every block, so it cannot overflow.
module neuristor_column_sum #(
  `include "neuristor_parameters.svh"
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     ungate_i,
  input  logic [BlockBits-1:0]     last_block_i,
  input  logic                     clear_i,
  input  logic                     valid_i,
  input  logic [Lanes*AdcBits-1:0] codes_i,
  output logic                     done_o,
  output logic [Lanes*SumBits-1:0] sums_o
);
  logic [BlockBits-1:0] block_q;
  logic                 gated_clk;

  assign done_o = valid_i && block_q == last_block_i;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(valid_i || clear_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) block_q <= '0;
    else if (valid_i) block_q <= done_o ? '0 : block_q + 1'b1;
  end

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [AdcBits-1:0] code;
    logic signed [SumBits-1:0] sum_q;
    assign code = codes_i[i*AdcBits+:AdcBits];
    assign sums_o[i*SumBits+:SumBits] = sum_q;
    always_ff @(posedge gated_clk) begin
      if (clear_i) sum_q <= '0;
      else if (valid_i) sum_q <= (block_q == '0 ? SumBits'(0) : sum_q) + SumBits'(code);
    end
  end
endmodule
