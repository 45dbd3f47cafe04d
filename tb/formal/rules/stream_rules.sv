// The rule of a valid/ready stream: a sender that was kept waiting still offers the same data.
module stream_rules #(
  parameter int Bits = 1
) (
  input logic            clk_i,
  input logic            rst_ni,
  input logic            valid_i,
  input logic            ready_i,
  input logic [Bits-1:0] data_i
);
  logic [Bits-1:0] data_q;
  logic            waited_q;

  always_ff @(posedge clk_i) data_q <= data_i;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) waited_q <= 1'b0;
    else waited_q <= valid_i && !ready_i;
  end

  always_comb begin
    if (waited_q) assert (valid_i && data_i == data_q);
    cover (waited_q && ready_i);
  end
endmodule
