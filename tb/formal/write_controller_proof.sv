// Each event that is taken ends once, after exactly one pulse for each level, on its own column, at the
// right polarity, and on for exactly its width. It assumes what pulse_counts_proof and core_writes_proof
// show: the counts are in range, and steady during an event.
module write_controller_proof #(
  `include "neuristor_parameters.svh"
);
  localparam int LevelBits = neuristor_pkg::LevelBits;
  localparam int WidthBits = PulseCycleBits;
  localparam int Most      = (1 << neuristor_pkg::PulseCountBits) - 1;

  logic        [LayerBits-1:0]           event_layer_i, layer_q, pulse_layer_o;
  logic        [AddressBits-1:0]         event_neuron_i, neuron_q, pulse_neuron_o;
  logic        [WidthBits-1:0]           width_i, pulse_width_o, ticks_q;
  logic signed [LevelBits-1:0]           highest_count_i, lowest_count_i, highest_q, lowest_q, pulse_level_o;
  logic signed [LevelBits:0]             pulses_q;
  logic clk_i, rst_ni, has_past_o, event_valid_i, event_ready_o, event_up_i, done_o, is_busy_q, up_q, raises_q;
  logic pulse_valid_o, pulse_ready_i, pulse_last_o, pulse_up_o, pulse_down_o, takes, starts;

  power_up u_power_up (.*);
  neuristor_write_controller dut (.*);
  stream_rules #(.Bits(LevelBits + WidthBits + 1)) u_pulses (
    .valid_i(pulse_valid_o), .ready_i(pulse_ready_i), .data_i({pulse_level_o, pulse_width_o, pulse_last_o}), .*
  );

  assign takes  = event_valid_i && event_ready_o;
  assign starts = pulse_valid_o && pulse_ready_i;

  always_ff @(posedge clk_i) begin
    {highest_q, lowest_q} <= {highest_count_i, lowest_count_i};
    if (takes) {layer_q, neuron_q, up_q} <= {event_layer_i, event_neuron_i, event_up_i};
    if (starts) raises_q <= up_q == (pulse_level_o > 0);
    pulses_q <= takes ? '0 : pulses_q + starts;
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      is_busy_q <= 1'b0;
      ticks_q   <= '0;
    end else begin
      is_busy_q <= takes || (is_busy_q && !done_o);
      ticks_q   <= starts ? pulse_width_o : ticks_q - (ticks_q != '0);
    end
  end

  (* hierconn *) logic [WidthBits-1:0] \dut.ticks_left_q ;
  (* hierconn *) logic [2:0]           \dut.state_q ;
  (* hierconn *) logic                 \dut.up_q ;
  logic signed [LevelBits:0] earlier;  // pulses before the one that is on offer, or on

  assign earlier = pulses_q - (ticks_q != '0);

  always_comb begin
    assume (highest_count_i >= 0 && lowest_count_i <= 0 && lowest_count_i >= -Most);
    if (is_busy_q) assume (highest_count_i == highest_q && lowest_count_i == lowest_q);

    assert (event_ready_o == !is_busy_q);
    assert ({pulse_up_o, pulse_down_o} == (ticks_q == '0 ? 2'b00 : {raises_q, !raises_q}));
    if (ticks_q != '0) assert (is_busy_q && !pulse_valid_o && ticks_q == \dut.ticks_left_q );
    if (is_busy_q) assert (pulse_layer_o == layer_q && pulse_neuron_o == neuron_q);
    if (is_busy_q) assert (pulses_q >= 0 && pulses_q <= 2 * Most);
    if (pulse_valid_o || ticks_q != '0) begin
      assert (is_busy_q && pulse_width_o != '0);
      assert (pulse_level_o == (earlier < highest_q ? earlier + 1 : highest_q - earlier - 1));
      assert (pulse_last_o == (earlier + 1 == highest_q - lowest_q));
      assert (earlier >= 0 && earlier < highest_q - lowest_q + 0);
    end
    if (done_o) assert (is_busy_q && ticks_q <= 1 && (pulses_q == 0 || pulses_q == highest_q - lowest_q + 0));

    // For the induction. The states count from Idle to Pulsing.
    assert (\dut.state_q <= 4 && (\dut.state_q == 4) == (ticks_q != '0));
    if (\dut.state_q == 1 || \dut.state_q == 2) assert (pulses_q == 0);
    if (is_busy_q) assert (up_q == \dut.up_q );
    if (ticks_q != '0) assert (raises_q == (up_q == (pulse_level_o > 0)));

    cover (done_o && pulses_q == 0);
    cover (done_o && highest_q == 2 && lowest_q == -1 && pulses_q == 3 && pulse_width_o == 2);
  end
endmodule
