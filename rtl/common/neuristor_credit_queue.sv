// A first-in first-out queue for the end of a pipeline that cannot stall. The sender reserves a
// place while room_o is high, and pushes into it then or any number of cycles later.
// Latency: 1 cycle from push_i to valid_o. Depth is a power of two.
`include "neuristor_macros.svh"

module neuristor_credit_queue #(
  parameter int Bits  = 1,
  parameter int Depth = 2
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            ungate_i,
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
  localparam int BankDepth = Depth < 4 ? Depth : 4;  // entries that share a clock

  (* mem2reg *) logic [Bits-1:0] entries[Depth];
  logic [IndexBits:0] reserved_q, pushed_q, popped_q;  // running counts, which wrap
  logic [IndexBits:0] taken;
  logic               gated_clk, pops;

  assign taken     = reserved_q - popped_q;
  assign room_o    = !taken[IndexBits];
  assign settled_o = pushed_q == reserved_q;
  assign valid_o   = pushed_q != popped_q;
  assign pops      = valid_o && ready_i;
  assign data_o    = entries[popped_q[IndexBits-1:0]];

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(reserve_i || push_i || pops), .clk_o(gated_clk));

  for (genvar bank = 0; bank < Depth / BankDepth; bank++) begin : gen_bank
    logic bank_clk, is_pushed;

    assign is_pushed = push_i && 32'(pushed_q[IndexBits-1:0]) / BankDepth == bank;
    neuristor_clock_gate u_gate (.clk_i(gated_clk), .ungate_i, .enable_i(is_pushed), .clk_o(bank_clk));

    for (genvar i = bank * BankDepth; i < (bank + 1) * BankDepth; i++) begin : gen_entry
      logic [Bits-1:0] entry_q;
      always_ff @(posedge bank_clk) if (push_i && 32'(pushed_q[IndexBits-1:0]) == i) entry_q <= data_i;
      assign entries[i] = entry_q;
    end
  end

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      reserved_q <= '0;
      pushed_q   <= '0;
      popped_q   <= '0;
    end else begin
      if (reserve_i) reserved_q <= reserved_q + 1'b1;
      if (push_i) pushed_q <= pushed_q + 1'b1;
      if (pops) popped_q <= popped_q + 1'b1;
    end
  end

  `NEURISTOR_ASSERT(reserves_only_with_room, !reserve_i || room_o)
  `NEURISTOR_ASSERT(pushes_only_what_is_reserved, !push_i || reserve_i || !settled_o)
endmodule
