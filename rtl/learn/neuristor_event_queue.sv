// A queue for UP events, one for DOWN events, and an arbiter that takes from them in turn. Every
// visit reserves one of EventQueueDepth places first, and gives it back if it brings no event, so no
// event can be dropped.
// Latency: 1 cycle from up_i or down_i to valid_o. Until ready_i, the choice between the queues may
// change.
`include "neuristor_macros.svh"

module neuristor_event_queue #(
  `include "neuristor_parameters.svh"
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 ungate_i,
  output logic                 room_o,
  input  logic                 reserve_i,
  input  logic                 decided_i,
  input  logic                 up_i,
  input  logic                 down_i,
  input  logic [EventBits-1:0] event_i,
  output logic                 valid_o,
  input  logic                 ready_i,
  output logic                 up_o,
  output logic [EventBits-1:0] event_o
);
  localparam int Depth     = neuristor_pkg::EventQueueDepth;
  localparam int CountBits = $clog2(Depth) + 1;

  logic [2*EventBits-1:0] heads;  // DOWN, then UP above it
  logic [1:0]             pushes, waiting;
  logic [CountBits-1:0]   places_q;
  logic                   taken, last_was_up_q;

  assign pushes  = {up_i, down_i};
  assign room_o  = places_q != CountBits'(Depth);
  assign valid_o = |waiting;
  assign taken   = valid_o && ready_i;
  assign up_o    = waiting[1] && !(waiting[0] && last_was_up_q);
  assign event_o = heads[up_o*EventBits+:EventBits];

  for (genvar i = 0; i < 2; i++) begin : gen_direction
    logic unused_room, unused_settled;
    neuristor_credit_queue #(.Bits(EventBits), .Depth(Depth)) u_queue (
      .clk_i, .rst_ni, .ungate_i,
      .room_o   (unused_room),
      .settled_o(unused_settled),
      .reserve_i(pushes[i]),
      .push_i   (pushes[i]),
      .data_i   (event_i),
      .valid_o  (waiting[i]),
      .ready_i  (ready_i && up_o == 1'(i)),
      .data_o   (heads[i*EventBits+:EventBits])
    );
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      places_q      <= '0;
      last_was_up_q <= 1'b0;
    end else begin
      places_q <= places_q + CountBits'(reserve_i) - CountBits'(decided_i && pushes == '0) - CountBits'(taken);
      if (taken) last_was_up_q <= up_o;
    end
  end

  `NEURISTOR_ASSERT(reserves_only_with_room, !reserve_i || room_o)
  `NEURISTOR_ASSERT(an_event_has_one_sign, !(up_i && down_i))
endmodule
