// No event is lost, repeated or given the other sign, and neither sign can starve the other. It assumes
// that each decision had its place reserved. The queues treat all bits alike, so it follows one.
module event_queue_proof;
  localparam int Depth = neuristor_pkg::EventQueueDepth;
  localparam int Bits  = $clog2(Depth + 1);

  event_t          event_i, event_o;
  logic [Bits-1:0] ups, downs;
  logic clk_i, rst_ni, has_past_o, room_o, reserve_i, decided_i, up_i, down_i, valid_o, ready_i, up_o;
  logic taken, passed_over_q, was_up_q;

  power_up u_power_up (.*);
  event_queue dut (.*);

  assign taken = valid_o && ready_i;
  credit_rules u_visits (.room_i(room_o), .push_i(decided_i), .*);
  order_rules #(.Depth(Depth)) u_ups (
    .in_i(up_i), .in_data_i(event_i[0]), .out_i(taken && up_o), .out_data_i(event_o[0]), .held_o(ups), .*
  );
  order_rules #(.Depth(Depth)) u_downs (
    .in_i(down_i), .in_data_i(event_i[0]), .out_i(taken && !up_o), .out_data_i(event_o[0]), .held_o(downs), .*
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {passed_over_q, was_up_q} <= '0;
    else if (taken) {passed_over_q, was_up_q} <= {ups != '0 && downs != '0, up_o};
  end

  (* hierconn *) logic [Bits-1:0] \dut.places_q ;
  (* hierconn *) logic [7:0]      \u_visits.unfilled_q ;

  always_comb begin
    assume (up_i + down_i + 0 <= decided_i);
    assert (valid_o == (ups != '0 || downs != '0));
    assert (\dut.places_q == ups + downs + \u_visits.unfilled_q + 0 && \dut.places_q <= Depth);
    if (taken && passed_over_q) assert (up_o != was_up_q);
    cover (taken && passed_over_q);
  end
endmodule
