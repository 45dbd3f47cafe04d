// Nothing is lost, repeated or reordered, and the head holds until it is taken. The queue treats all
// bits alike, so one stands for any number.
module credit_queue_proof #(
  parameter int Depth = 2
);
  logic [$clog2(Depth):0] held_o;
  logic clk_i, rst_ni, has_past_o, room_o, settled_o, reserve_i, push_i, data_i, valid_o, ready_i, data_o;

  power_up u_power_up (.*);
  credit_queue #(.Depth(Depth)) dut (.*);

  credit_rules u_sender (.room_i(room_o), .*);
  stream_rules u_head (.valid_i(valid_o), .data_i(data_o), .*);
  order_rules #(.Depth(Depth)) u_order (
    .in_i(push_i), .in_data_i(data_i), .out_i(valid_o && ready_i), .out_data_i(data_o), .*
  );

  (* hierconn *) logic [$clog2(Depth):0] \dut.reserved_q , \dut.pushed_q , \dut.popped_q ;
  (* hierconn *) logic [7:0]             \u_sender.unfilled_q ;
  logic [$clog2(Depth):0] pushed, unfilled;

  assign pushed   = \dut.pushed_q - \dut.popped_q ;
  assign unfilled = \dut.reserved_q - \dut.pushed_q ;

  always_comb begin
    assert (valid_o == (held_o != '0));
    assert (held_o == pushed && \u_sender.unfilled_q == unfilled && pushed + unfilled <= Depth);
    assert (room_o == (pushed + unfilled < Depth) && settled_o == (unfilled == '0));
  end
endmodule
