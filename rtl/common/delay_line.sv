// Repeats data_i after Cycles clock edges. It has no reset, so it carries data, never valid.
// Latency: Cycles (at least 1), cannot stall.
module delay_line #(
  parameter int Bits   = 1,
  parameter int Cycles = 1
) (
  input  logic            clk_i,
  input  logic [Bits-1:0] data_i,
  output logic [Bits-1:0] data_o
);
  for (genvar i = 0; i < Cycles; i++) begin : gen_stage
    logic [Bits-1:0] data_q;
    if (i == 0) begin : gen_first
      always_ff @(posedge clk_i) data_q <= data_i;
    end else begin : gen_later
      always_ff @(posedge clk_i) data_q <= gen_stage[i-1].data_q;
    end
  end
  assign data_o = gen_stage[Cycles-1].data_q;
endmodule
