// Each event goes into the queue of its sign and leaves with that sign, and neither sign can starve the
// other. bound/credit_queue.svh then shows that none is lost or repeated. It assumes that each decision
// had its place reserved, which core_writes_proof shows.
module event_queue_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  localparam int Depth = neuristor_pkg::EventQueueDepth;
  localparam int Bits  = EventBits;

  event_t     event_i, event_o;
  logic [7:0] unfilled_o;
  logic clk_i, rst_ni, ungate_i, has_past_o, room_o, reserve_i, decided_i, up_i, down_i, valid_o, ready_i, up_o;
  logic       taken, passed_over_q, was_up_q;

  (* hierconn *) logic [$clog2(Depth):0] \dut.places_q , \dut.gen_direction[0].u_queue.held ,
      \dut.gen_direction[1].u_queue.held , \dut.gen_direction[0].u_queue.unfilled ,
      \dut.gen_direction[1].u_queue.unfilled ;
  (* hierconn *) logic [Bits-1:0] \dut.gen_direction[0].u_queue.data_i , \dut.gen_direction[1].u_queue.data_i ,
      \dut.gen_direction[0].u_queue.data_o , \dut.gen_direction[1].u_queue.data_o ;
  (* hierconn *) logic \dut.gen_direction[0].u_queue.push_i , \dut.gen_direction[1].u_queue.push_i ,
      \dut.gen_direction[0].u_queue.pops , \dut.gen_direction[1].u_queue.pops , \dut.last_was_up_q ;
  logic [7:0] ups, downs;

  power_up u_power_up (.*);
  neuristor_event_queue dut (.*);
  credit_rules u_visits (.room_i(room_o), .push_i(decided_i), .*);

  assign taken = valid_o && ready_i;
  assign ups   = \dut.gen_direction[1].u_queue.held ;
  assign downs = \dut.gen_direction[0].u_queue.held ;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {passed_over_q, was_up_q} <= '0;
    else if (taken) {passed_over_q, was_up_q} <= {ups != '0 && downs != '0, up_o};
  end

  always_comb begin
    assume (up_i + down_i + 0 <= decided_i);
    assert (\dut.gen_direction[1].u_queue.push_i == up_i && \dut.gen_direction[1].u_queue.data_i == event_i);
    assert (\dut.gen_direction[0].u_queue.push_i == down_i && \dut.gen_direction[0].u_queue.data_i == event_i);
    assert (\dut.gen_direction[1].u_queue.pops == (taken && up_o));
    assert (\dut.gen_direction[0].u_queue.pops == (taken && !up_o));
    assert (event_o == (up_o ? \dut.gen_direction[1].u_queue.data_o : \dut.gen_direction[0].u_queue.data_o ));
    assert (valid_o == (ups != '0 || downs != '0));
    if (passed_over_q) assert (valid_o && up_o != was_up_q);
    cover (taken && passed_over_q);

    // For the induction.
    assert (\dut.places_q == ups + downs + unfilled_o + 0 && \dut.places_q <= Depth);
    assert ({\dut.gen_direction[0].u_queue.unfilled , \dut.gen_direction[1].u_queue.unfilled } == '0);
    assert (was_up_q == \dut.last_was_up_q );
  end
endmodule
