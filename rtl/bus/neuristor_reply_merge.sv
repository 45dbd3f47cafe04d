// Joins the replies of several blocks of registers. At most one knows an address, and the others give 0.
// Combinational.
module neuristor_reply_merge #(
  parameter int Count = 1
) (
  input  logic [Count*neuristor_pkg::ReplyBits-1:0] replies_i,
  output logic [neuristor_pkg::ReplyBits-1:0]       reply_o
);
  localparam int Bits = neuristor_pkg::ReplyBits;

  for (genvar i = 0; i < Count; i++) begin : gen_reply
    logic [Bits-1:0] so_far;
    if (i == 0) begin : gen_first
      assign so_far = replies_i[Bits-1:0];
    end else begin : gen_later
      assign so_far = gen_reply[i-1].so_far | replies_i[i*Bits+:Bits];
    end
  end
  assign reply_o = gen_reply[Count-1].so_far;
endmodule
