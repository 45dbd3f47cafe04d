// For things that are taken Lanes at a time: whether a group is the last, and which of its lanes are
// filled. Combinational.
module group_lanes #(
  parameter int Bits = neuristor_pkg::AddressBits
) (
  input  logic [Bits-1:0]                         last_index_i,
  input  logic [Bits-neuristor_pkg::LaneBits-1:0] group_i,
  output logic                                    last_o,
  output logic [neuristor_pkg::Lanes-1:0]         lanes_o
);
  localparam int Lanes = neuristor_pkg::Lanes;

  assign last_o  = group_i == last_index_i[Bits-1:neuristor_pkg::LaneBits];
  assign lanes_o = last_o ? ~({Lanes{1'b1}} << (32'(last_index_i) % Lanes + 1)) : {Lanes{1'b1}};
endmodule
