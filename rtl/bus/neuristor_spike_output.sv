// Sends one layer's spikes out as address events, lowest neuron first, with a tick after each step.
// Every update of that layer has reserved its place, so back-pressure holds the engine and drops nothing.
// Latency: 1 cycle. A group takes one cycle for each of its spikes and its tick, and at least one.
module neuristor_spike_output #(
  `include "neuristor_parameters.svh"
) (
  input  logic                   clk_i,
  input  logic                   rst_ni,
  input  logic                   ungate_i,
  output logic                   room_o,
  output logic                   waiting_o,
  input  logic                   reserve_i,
  input  logic                   update_valid_i,
  input  logic                   update_last_i,
  input  logic [Lanes-1:0]       update_spikes_i,
  output logic                   spike_valid_o,
  input  logic                   spike_ready_i,
  output logic [AddressBits-1:0] spike_neuron_o,
  output logic                   spike_tick_o
);
  logic [GroupBits-1:0] group_q;
  logic [Lanes-1:0]     spikes, unsent_q, pending, later;
  logic                 gated_clk, last, moves, ends_group, unused_settled;

  neuristor_credit_queue #(.Bits(Lanes + 1), .Depth(SpikeQueueDepth)) u_queue (
    .clk_i, .rst_ni, .ungate_i, .room_o, .reserve_i,
    .settled_o(unused_settled),
    .push_i   (update_valid_i),
    .data_i   ({update_last_i, update_spikes_i}),
    .valid_o  (waiting_o),
    .ready_i  (moves && ends_group),
    .data_o   ({last, spikes})
  );

  assign pending       = spikes & unsent_q;
  assign later         = pending & (pending - 1'b1);
  assign spike_tick_o  = pending == '0;
  assign spike_valid_o = waiting_o && (last || !spike_tick_o);
  assign moves         = waiting_o && (spike_ready_i || !spike_valid_o);
  assign ends_group    = last ? spike_tick_o : later == '0;

  always_comb begin
    spike_neuron_o = '0;
    for (int i = Lanes - 1; i >= 0; i--) begin
      if (pending[i]) spike_neuron_o = AddressBits'(group_q * Lanes + i);
    end
  end

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(moves), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      group_q  <= '0;
      unsent_q <= '1;
    end else if (moves) begin
      if (ends_group) group_q <= last ? '0 : group_q + 1'b1;
      unsent_q <= ends_group ? {Lanes{1'b1}} : later;
    end
  end
endmodule
