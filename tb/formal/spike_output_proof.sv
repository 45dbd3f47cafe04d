// A spike or a tick holds until it is taken.
module spike_output_proof;
  logic [neuristor_pkg::Lanes-1:0]       update_spikes_i;
  logic [neuristor_pkg::AddressBits-1:0] spike_neuron_o;
  logic clk_i, rst_ni, ungate_i, has_past_o, room_o, waiting_o, reserve_i, update_valid_i, update_last_i;
  logic                                  spike_valid_o, spike_ready_i, spike_tick_o;
  logic [7:0]                            unfilled_o;
  (* hierconn *) logic [$clog2(neuristor_pkg::SpikeQueueDepth):0] \dut.u_queue.unfilled ;

  power_up u_power_up (.*);
  neuristor_spike_output dut (.*);

  credit_rules u_sender (.room_i(room_o), .push_i(update_valid_i), .*);
  stream_rules #(.Bits(neuristor_pkg::AddressBits + 1)) u_spikes (
    .valid_i(spike_valid_o), .ready_i(spike_ready_i), .data_i({spike_neuron_o, spike_tick_o}), .*
  );

  always_comb begin
    assert (unfilled_o == \dut.u_queue.unfilled );
    cover (spike_valid_o && spike_neuron_o == 3);
  end
endmodule
