// Goes into the learner: every visit holds a place in the event queue, and the guard's count of each
// layer's unwritten events is exact. So no event is lost or repeated on its way to its write. The guard
// treats all layers alike, so two stand for any number, and an event's top bit is its layer.
  localparam int Bits = $clog2(neuristor_pkg::EventQueueDepth + 1);

  (* hierconn *) logic [Bits-1:0] \u_queue.places_q ,
      \u_queue.gen_direction[0].u_queue.held , \u_queue.gen_direction[1].u_queue.held ,
      \u_queue.gen_direction[0].u_queue.unfilled , \u_queue.gen_direction[1].u_queue.unfilled ,
      \u_queue.gen_direction[0].u_queue.gen_marks.marked_q , \u_queue.gen_direction[1].u_queue.gen_marks.marked_q ,
      \u_guard.gen_layer[0].unwritten_q , \u_guard.gen_layer[1].unwritten_q ;
  (* hierconn *) logic [2:0] \gen_whole.u_whole.state_q , \u_writer.state_q ;
  logic [Bits:0] queued, queued_in_layer1, visiting;

  assign queued           = \u_queue.gen_direction[0].u_queue.held + \u_queue.gen_direction[1].u_queue.held ;
  assign queued_in_layer1 = \u_queue.gen_direction[0].u_queue.gen_marks.marked_q
                          + \u_queue.gen_direction[1].u_queue.gen_marks.marked_q ;
  assign visiting         = visit_coming + visit_valid + decided;

  always_comb begin
    // Both machines' last state is 4: the write of a column, and a pulse.
    if (WholePulses != 0) assert (!column_ready == (\gen_whole.u_whole.state_q == 4));
    assert (\u_writer.state_q <= 4 && (pulse_up_o || pulse_down_o) == (\u_writer.state_q == 4));
    if (!column_ready) assert (!event_ready && pulse_layer_o == write_layer);
    assert (\u_guard.gen_layer[0].unwritten_q == queued - queued_in_layer1 + (!event_ready && !write_layer));
    assert (\u_guard.gen_layer[1].unwritten_q == queued_in_layer1 + (!event_ready && write_layer));
    assert (\u_queue.places_q == queued + visiting && \u_queue.places_q <= neuristor_pkg::EventQueueDepth);
    assert ({\u_queue.gen_direction[0].u_queue.unfilled , \u_queue.gen_direction[1].u_queue.unfilled } == '0);
  end
