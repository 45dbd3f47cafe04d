// Holds one transfer of an AXI channel until it has been served. Its ready comes from a flip-flop.
// Latency: 1 cycle. It takes the next one in the cycle after serve_i.
module neuristor_request_slot #(
  parameter int Bits = 1
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            valid_i,
  output logic            ready_o,
  input  logic [Bits-1:0] data_i,
  output logic            full_o,
  input  logic            serve_i,
  output logic [Bits-1:0] data_o
);
  assign ready_o = !full_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) full_o <= 1'b0;
    else full_o <= full_o ? !serve_i : valid_i;
  end

  always_ff @(posedge clk_i) if (ready_o) data_o <= data_i;
endmodule
