// Asserts that a sender which was kept waiting still offers the same data. It leaves no logic behind.
`include "neuristor_macros.svh"

module neuristor_stream_check #(
  parameter int Bits = 1
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            valid_i,
  input  logic            ready_i,
  input  logic [Bits-1:0] data_i
);
`ifndef SYNTHESIS
  logic [Bits-1:0] data_q;
  logic            waited_q;

  always_ff @(posedge clk_i) data_q <= data_i;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) waited_q <= 1'b0;
    else waited_q <= valid_i && !ready_i;
  end

  `NEURISTOR_ASSERT(valid_holds_until_ready, waited_q !== 1'b1 || valid_i)
  `NEURISTOR_ASSERT(data_holds_until_ready, waited_q !== 1'b1 || !valid_i || data_i === data_q)
`endif
endmodule
