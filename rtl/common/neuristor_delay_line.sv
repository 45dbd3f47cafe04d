// Repeats data_i after one edge of each clock in turn. It has no reset, so it carries data, never valid.
// Latency: Cycles (at least 1), cannot stall.
module neuristor_delay_line #(
  parameter int Bits   = 1,
  parameter int Cycles = 1
) (
  input  logic [Cycles-1:0] stage_clk_i,
  input  logic [Bits-1:0]   data_i,
  output logic [Bits-1:0]   data_o
);
  for (genvar i = 0; i < Cycles; i++) begin : gen_stage
    logic [Bits-1:0] data_q;
    logic            clk;

    assign clk = stage_clk_i[i];
    if (i == 0) begin : gen_first
      always_ff @(posedge clk) data_q <= data_i;
    end else begin : gen_later
      always_ff @(posedge clk) data_q <= gen_stage[i-1].data_q;
    end
  end
  assign data_o = gen_stage[Cycles-1].data_q;
endmodule
