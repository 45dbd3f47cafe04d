// A first-in first-out queue for the end of a pipeline that cannot stall. The sender reserves a
// place while room_o is high, and pushes into it then or any number of cycles later.
// Latency: 1 cycle from push_i to valid_o. Depth is a power of two.
module credit_queue #(
  parameter int Bits  = 1,
  parameter int Depth = 2
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  output logic            room_o,
  output logic            settled_o,  // every reserved place is filled
  input  logic            reserve_i,
  input  logic            push_i,
  input  logic [Bits-1:0] data_i,
  output logic            valid_o,
  input  logic            ready_i,
  output logic [Bits-1:0] data_o
);
  localparam int IndexBits = $clog2(Depth);

  logic [Bits-1:0]    entries[Depth];
  logic [IndexBits:0] reserved_q, pushed_q, popped_q;  // running counts, which wrap
  logic [IndexBits:0] taken;

  assign taken     = reserved_q - popped_q;
  assign room_o    = !taken[IndexBits];
  assign settled_o = pushed_q == reserved_q;
  assign valid_o   = pushed_q != popped_q;
  assign data_o    = entries[popped_q[IndexBits-1:0]];

  always_ff @(posedge clk_i) begin
    if (push_i) entries[pushed_q[IndexBits-1:0]] <= data_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      reserved_q <= '0;
      pushed_q   <= '0;
      popped_q   <= '0;
    end else begin
      if (reserve_i) reserved_q <= reserved_q + 1'b1;
      if (push_i) pushed_q <= pushed_q + 1'b1;
      if (valid_o && ready_i) popped_q <= popped_q + 1'b1;
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (reserve_i) assert (room_o);
    if (push_i) assert (reserve_i || !settled_o);
  end
`endif
endmodule
