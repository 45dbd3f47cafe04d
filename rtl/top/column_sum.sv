// Adds up one neuron's ADC codes: one for each block of 128 rows, from the tiles above one another.
// Latency: sum_o holds the total 1 cycle after done_o, and 0 after a cycle with clear_i.
// Formats: signed, in ADC steps. The sum is wide enough for every block, so it cannot overflow.
module column_sum (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  logic        [neuristor_pkg::BlockBits-1:0] last_block_i,
  input  logic                                       clear_i,
  input  logic                                       valid_i,
  input  logic signed [neuristor_pkg::AdcBits-1:0]   code_i,
  output logic                                       done_o,
  output logic signed [neuristor_pkg::SumBits-1:0]   sum_o
);
  localparam int SumBits = neuristor_pkg::SumBits;

  logic [neuristor_pkg::BlockBits-1:0] block_q;

  assign done_o = valid_i && block_q == last_block_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) block_q <= '0;
    else if (valid_i) block_q <= done_o ? '0 : block_q + 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (clear_i) sum_o <= '0;
    else if (valid_i) sum_o <= (block_q == '0 ? SumBits'(0) : sum_o) + SumBits'(code_i);
  end
endmodule
