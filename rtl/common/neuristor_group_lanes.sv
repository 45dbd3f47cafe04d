// For things that are taken a lane each: whether a group is the last, and which of its lanes are filled.
// Combinational.
module neuristor_group_lanes #(
  parameter int Bits     = 1,
  parameter int LaneBits = 0
) (
  input  logic [Bits-1:0]          last_index_i,
  input  logic [Bits-LaneBits-1:0] group_i,
  output logic                     last_o,
  output logic [2**LaneBits-1:0]   lanes_o
);
  localparam int Lanes = 1 << LaneBits;

  assign last_o  = group_i == last_index_i[Bits-1:LaneBits];
  assign lanes_o = last_o ? ~({Lanes{1'b1}} << (32'(last_index_i) % Lanes + 1)) : {Lanes{1'b1}};
endmodule
