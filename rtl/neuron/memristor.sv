// One step of a volatile memristor's state:
//   x += rate * ((1 - x) * sigmoid(z - on) - x * sigmoid(off - z))
// Latency: 8 cycles, cannot stall. Formats: z_i, on_i and off_i are signed voltages over k_th; x is
// a fraction that clamps just below 1 and cannot go below 0. on_i, off_i and rate_i are held steady.
module memristor (
  input  logic                                             clk_i,
  input  logic signed [neuristor_pkg::ZBits-1:0]           on_i,
  input  logic signed [neuristor_pkg::ZBits-1:0]           off_i,
  input  logic        [neuristor_pkg::CoefficientBits-1:0] rate_i,
  input  logic signed [neuristor_pkg::ZBits-1:0]           z_i,
  input  logic        [neuristor_pkg::XBits-1:0]           x_i,
  output logic        [neuristor_pkg::XBits-1:0]           x_o,
  output logic                                             clamped_o
);
  localparam int ZBits     = neuristor_pkg::ZBits;
  localparam int XBits     = neuristor_pkg::XBits;
  localparam int SBits     = neuristor_pkg::SigmoidBits;
  localparam int DriveBits = XBits + 2;  // -1 to 1 inclusive
  localparam int WideBits  = DriveBits + SBits;

  logic signed [ZBits:0]       above_on_q, below_off_q;
  logic        [SBits:0]       turning_on, turning_off;
  logic        [SBits+1:0]     turning;
  logic        [XBits-1:0]     x_at_drive, x_at_sum;
  logic        [WideBits-1:0]  drive_wide;
  logic signed [DriveBits-1:0] drive_q;
  logic signed [XBits:0]       change;  // modulo 2, which is enough for a sum from 0 to 1
  logic        [XBits:0]       x_wide;

  sigmoid u_on (.clk_i, .z_i(above_on_q), .value_o(turning_on));
  sigmoid u_off (.clk_i, .z_i(below_off_q), .value_o(turning_off));
  delay_line #(.Bits(XBits), .Cycles(1 + neuristor_pkg::SigmoidLatency)) u_x_to_drive (
    .clk_i, .data_i(x_i), .data_o(x_at_drive)
  );

  // The bracket is on - x * (on + off), which takes one multiplier.
  assign turning = {1'b0, turning_on} + {1'b0, turning_off};
  assign drive_wide = (WideBits'(turning_on) << XBits) - x_at_drive * turning + (WideBits'(1) << (SBits - 1));

  fraction_product #(.Bits(DriveBits), .OutBits(XBits + 1)) u_change (
    .clk_i, .value_i(drive_q), .fraction_i(rate_i), .product_o(change)
  );
  delay_line #(.Bits(XBits), .Cycles(2)) u_x_to_sum (.clk_i, .data_i(x_at_drive), .data_o(x_at_sum));
  assign x_wide = {1'b0, x_at_sum} + change;

  always_ff @(posedge clk_i) begin
    above_on_q  <= (ZBits + 1)'(z_i) - (ZBits + 1)'(on_i);
    below_off_q <= (ZBits + 1)'(off_i) - (ZBits + 1)'(z_i);
    drive_q     <= DriveBits'(drive_wide >> SBits);
    x_o         <= x_wide[XBits] ? {XBits{1'b1}} : x_wide[XBits-1:0];
    clamped_o   <= x_wide[XBits];
  end
endmodule
