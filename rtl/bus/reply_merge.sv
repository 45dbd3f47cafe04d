// Joins the replies of several blocks of registers. At most one knows an address, and the others give 0.
// Combinational.
module reply_merge #(
  parameter int Count = 1
) (
  input  logic [Count*neuristor_pkg::ReplyBits-1:0] replies_i,
  output reg_reply_t                                reply_o
);
  localparam int Bits = neuristor_pkg::ReplyBits;

  always_comb begin
    reply_o = '0;
    for (int i = 0; i < Count; i++) reply_o = reply_o | replies_i[i*Bits+:Bits];
  end
endmodule
