// What goes in comes out once, unchanged and in order, and at most Depth are inside. It follows one
// item, which the solver picks, and so holds for them all.
module order_rules #(
  parameter int Bits  = 1,
  parameter int Depth = 1
) (
  input  logic                       clk_i,
  input  logic                       rst_ni,
  input  logic                       in_i,
  input  logic [Bits-1:0]            in_data_i,
  input  logic                       out_i,
  input  logic [Bits-1:0]            out_data_i,
  output logic [$clog2(Depth+1)-1:0] held_o,
  output logic                       follows_o,
  output logic [$clog2(Depth+1)-1:0] ahead_o,
  output logic [Bits-1:0]            item_o
);
  logic picks, leaves;

  assign leaves = follows_o && out_i && ahead_o == '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_o    <= '0;
      follows_o <= 1'b0;
    end else begin
      held_o    <= held_o + in_i - out_i;
      follows_o <= follows_o ? !leaves : in_i && picks;
    end
  end

  always_ff @(posedge clk_i) begin
    if (!follows_o) item_o <= in_data_i;
    ahead_o <= (follows_o ? ahead_o : held_o) - out_i;
  end

  always_comb begin
    if (rst_ni) begin
      if (out_i) assert (held_o != '0);
      if (in_i && !out_i) assert (held_o < Depth);
      if (leaves) assert (out_data_i == item_o);
      cover (leaves && held_o == Depth);
    end
  end
endmodule
