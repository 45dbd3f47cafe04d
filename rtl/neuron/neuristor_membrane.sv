// One step of the membrane voltage, with g = x + g_off:
//   v += (current - g1 * (v - e1) - g2 * (v - e2)) / (c + (implicit ? g1 + g2 : 0))
// Only the change passes through the reciprocal, so its error never moves a settled voltage.
// Latency: 7 cycles, cannot stall. Formats: v, e and the current are signed mV, and v clamps; x,
// g_off and c are unsigned with XBits fraction bits. All inputs from e1_i to implicit_i are steady.
module neuristor_membrane #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [6:0]             stage_clk_i,
  input  logic signed [VBits-1:0]       e1_i,
  input  logic signed [VBits-1:0]       e2_i,
  input  logic        [CBits-1:0]       c_i,
  input  logic        [XBits-1:0]       g_off_i,
  input  logic                          implicit_i,
  input  logic signed [CurrentBits-1:0] current_i,
  input  logic        [XBits-1:0]       x1_i,
  input  logic        [XBits-1:0]       x2_i,
  input  logic signed [VBits-1:0]       v_i,
  output logic signed [VBits-1:0]       v_o,
  output logic                          clamped_o
);
  localparam int RBits        = ReciprocalBits;
  localparam int DivisorBits  = CBits + 1;
  localparam int ExponentBits = $clog2(DivisorBits);

  localparam int BranchBits   = VBits + XBits + 2;
  localparam int OutflowShift = XBits + VFracBits - CurrentFracBits;
  localparam int OutflowBits  = BranchBits + 1 - OutflowShift;
  localparam int NetBits      = (OutflowBits > CurrentBits ? OutflowBits : CurrentBits) + 1;
  // The change is net * mantissa * 2^(OutflowShift - RBits - exponent). The constant part of that
  // shift goes to the left or to the right, as the word lengths have it.
  localparam int Raise       = OutflowShift > RBits ? OutflowShift - RBits : 0;
  localparam int Lower       = OutflowShift > RBits ? 0 : RBits - OutflowShift;
  localparam int ProductBits = NetBits + RBits + 1;
  localparam int ChangeBits  = ProductBits + Raise;
  localparam logic signed [BranchBits:0] Half = ((BranchBits + 1)'(1) << OutflowShift) >> 1;

  // A name ends in the cycle at which its register holds this update.
  logic        [XBits:0]          g1, g2, g1_q1, g2_q1;
  logic signed [VBits:0]          across1_q1, across2_q1;
  logic        [DivisorBits-1:0]  divisor_q1;
  logic signed [BranchBits-1:0]   branch1_q2, branch2_q2;
  logic signed [BranchBits:0]     outflow;
  logic signed [OutflowBits-1:0]  outflow_q3;
  logic signed [CurrentBits-1:0]  current_q3;
  logic signed [NetBits-1:0]      net_q4;
  logic        [RBits:0]          mantissa_q4;
  logic        [ExponentBits-1:0] exponent_q4;
  logic signed [ProductBits-1:0]  product_q5;
  logic        [ExponentBits:0]   shift_q5;
  logic signed [ChangeBits-1:0]   raised, change, change_q6;
  logic signed [VBits-1:0]        v_q6, v_d;
  logic signed [ChangeBits:0]     v_wide;
  logic                           clamped_d;

  assign g1 = {1'b0, x1_i} + {1'b0, g_off_i};
  assign g2 = {1'b0, x2_i} + {1'b0, g_off_i};

  neuristor_fraction_product #(.Bits(VBits + 1), .FractionBits(XBits + 1), .Shift(0)) u_branch1 (
    .clk_i(stage_clk_i[1]), .value_i(across1_q1), .fraction_i(g1_q1), .product_o(branch1_q2)
  );
  neuristor_fraction_product #(.Bits(VBits + 1), .FractionBits(XBits + 1), .Shift(0)) u_branch2 (
    .clk_i(stage_clk_i[1]), .value_i(across2_q1), .fraction_i(g2_q1), .product_o(branch2_q2)
  );
  assign outflow = (BranchBits + 1)'(branch1_q2) + (BranchBits + 1)'(branch2_q2) + Half;
  neuristor_delay_line #(.Bits(CurrentBits), .Cycles(3)) u_current (
    .stage_clk_i(stage_clk_i[2:0]), .data_i(current_i), .data_o(current_q3)
  );

  neuristor_reciprocal #(.Bits(DivisorBits), .FracBits(RBits)) u_reciprocal (
    .stage_clk_i(stage_clk_i[3:1]), .value_i(divisor_q1), .mantissa_o(mantissa_q4), .exponent_o(exponent_q4)
  );
  neuristor_fraction_product #(.Bits(NetBits), .FractionBits(RBits + 1), .Shift(0)) u_product (
    .clk_i(stage_clk_i[4]), .value_i(net_q4), .fraction_i(mantissa_q4), .product_o(product_q5)
  );
  assign raised = ChangeBits'(product_q5) <<< Raise;
  neuristor_rounding_shift #(.Bits(ChangeBits), .ShiftBits(ExponentBits + 1)) u_change (
    .value_i(raised), .shift_i(shift_q5), .value_o(change)
  );

  neuristor_delay_line #(.Bits(VBits), .Cycles(6)) u_v (.stage_clk_i(stage_clk_i[5:0]), .data_i(v_i), .data_o(v_q6));
  assign v_wide = (ChangeBits + 1)'(v_q6) + (ChangeBits + 1)'(change_q6);
  neuristor_saturate #(.InBits(ChangeBits + 1), .OutBits(VBits)) u_v_limit (
    .value_i(v_wide), .value_o(v_d), .clamped_o(clamped_d)
  );

  logic clk0, clk2, clk3, clk4, clk5, clk6;

  assign {clk6, clk5, clk4, clk3, clk2, clk0} = {stage_clk_i[6:2], stage_clk_i[0]};
  always_ff @(posedge clk0) begin
    g1_q1      <= g1;
    g2_q1      <= g2;
    across1_q1 <= (VBits + 1)'(v_i) - (VBits + 1)'(e1_i);
    across2_q1 <= (VBits + 1)'(v_i) - (VBits + 1)'(e2_i);
    divisor_q1 <= DivisorBits'(c_i) + (implicit_i ? DivisorBits'(g1) + DivisorBits'(g2) : '0);
  end
  always_ff @(posedge clk2) outflow_q3 <= OutflowBits'(outflow >>> OutflowShift);
  always_ff @(posedge clk3) net_q4 <= NetBits'(current_q3) - NetBits'(outflow_q3);
  always_ff @(posedge clk4) shift_q5 <= {1'b0, exponent_q4} + (ExponentBits + 1)'(Lower);
  always_ff @(posedge clk5) change_q6 <= change;
  always_ff @(posedge clk6) begin
    v_o       <= v_d;
    clamped_o <= clamped_d;
  end
endmodule
