// Beside bound/credit_queue.svh: the head holds until it is taken, and the flags say what they mean. The
// queue treats all bits alike, so two stand for any number.
module credit_queue_proof;
  localparam int Depth = neuristor_pkg::RowQueueDepth;

  logic [7:0] unfilled_o;
  logic [1:0] data_i, data_o;
  logic       clk_i, rst_ni, ungate_i, has_past_o, room_o, settled_o, reserve_i, push_i, valid_o, ready_i;
  (* hierconn *) logic [$clog2(Depth):0] \dut.held , \dut.unfilled ;

  power_up u_power_up (.*);
  neuristor_credit_queue #(.Bits(2), .Depth(Depth)) dut (.*);
  credit_rules u_sender (.room_i(room_o), .*);
  stream_rules #(.Bits(2)) u_head (.valid_i(valid_o), .data_i(data_o), .*);

  always_comb begin
    assert (unfilled_o == \dut.unfilled );
    assert (valid_o == (\dut.held != '0) && settled_o == (unfilled_o == '0));
    assert (room_o == (\dut.held + unfilled_o < Depth));
  end
endmodule
