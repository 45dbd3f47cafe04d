// Turns one event at a time into pulses on its neuron's column. Pulse k reaches the rows whose count
// is at least k. Then, at the opposite polarity, pulse -k reaches those whose count is at most -k.
// All are as wide as width_i is 2 cycles after the event is taken.
// Latency: the first pulse is offered 3 cycles after the event is taken. A pulse is on from the cycle
// after it is taken, and the next is offered in the cycle after it ends.
`include "neuristor_macros.svh"

module neuristor_write_controller #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                            clk_i,
  input  logic                                            rst_ni,
  input  logic                                            event_valid_i,
  output logic                                            event_ready_o,
  input  logic                                            event_up_i,
  input  logic        [LayerBits-1:0]                     event_layer_i,
  input  logic        [AddressBits-1:0]                   event_neuron_i,
  input  logic        [PulseCycleBits-1:0]                width_i,
  input  logic signed [neuristor_pkg::LevelBits-1:0]      highest_count_i,  // of pulse_layer_o
  input  logic signed [neuristor_pkg::LevelBits-1:0]      lowest_count_i,
  output logic                                            done_o,  // an event's last cycle
  output logic                                            pulse_valid_o,
  input  logic                                            pulse_ready_i,
  output logic        [LayerBits-1:0]                     pulse_layer_o,
  output logic        [AddressBits-1:0]                   pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]      pulse_level_o,
  output logic        [PulseCycleBits-1:0]                pulse_width_o,
  output logic                                            pulse_last_o,
  output logic                                            pulse_up_o,
  output logic                                            pulse_down_o
);
  localparam int LevelBits = neuristor_pkg::LevelBits;

  typedef enum logic [2:0] {Idle, Scaling, Sized, Offering, Pulsing} state_e;

  state_e                    state_d, state_q;
  logic [PulseCycleBits-1:0] ticks_left_q;
  logic                      up_q, has_pulses, raises, starts, ends;

  assign event_ready_o = state_q == Idle;
  assign pulse_valid_o = state_q == Offering;
  assign pulse_last_o  = pulse_level_o == (lowest_count_i != '0 ? lowest_count_i : highest_count_i);
  assign has_pulses    = width_i != '0 && highest_count_i != lowest_count_i;
  assign raises        = up_q != pulse_level_o[LevelBits-1];
  assign starts        = pulse_valid_o && pulse_ready_i;
  assign ends          = state_q == Pulsing && ticks_left_q == PulseCycleBits'(1);
  assign done_o        = (state_q == Sized && !has_pulses) || (ends && pulse_last_o);

  always_comb begin
    state_d = state_q;
    case (state_q)
      Idle:     if (event_valid_i) state_d = Scaling;
      Scaling:  state_d = Sized;
      Sized:    state_d = Offering;
      Offering: if (pulse_ready_i) state_d = Pulsing;
      default:  if (ends) state_d = Offering;
    endcase
    if (done_o) state_d = Idle;
  end

  // The polarity lines come straight from flip-flops, so they cannot glitch, and reset ends a pulse.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q      <= Idle;
      pulse_up_o   <= 1'b0;
      pulse_down_o <= 1'b0;
    end else begin
      state_q      <= state_d;
      pulse_up_o   <= state_d == Pulsing && raises;
      pulse_down_o <= state_d == Pulsing && !raises;
    end
  end

  always_ff @(posedge clk_i) begin
    ticks_left_q <= starts ? pulse_width_o : ticks_left_q - 1'b1;
    if (event_valid_i && event_ready_o) begin
      pulse_layer_o  <= event_layer_i;
      pulse_neuron_o <= event_neuron_i;
      up_q           <= event_up_i;
    end
    if (state_q == Sized) begin
      pulse_width_o <= width_i;
      pulse_level_o <= highest_count_i != '0 ? LevelBits'(1) : {LevelBits{1'b1}};
    end else if (ends) begin
      if (pulse_level_o == highest_count_i) pulse_level_o <= {LevelBits{1'b1}};
      else if (pulse_level_o[LevelBits-1]) pulse_level_o <= pulse_level_o - 1'b1;
      else pulse_level_o <= pulse_level_o + 1'b1;
    end
  end

  `NEURISTOR_ASSERT(one_polarity_at_a_time, !(pulse_up_o && pulse_down_o))
  `NEURISTOR_ASSERT(no_pulse_is_empty, !pulse_valid_o || (pulse_width_o != '0 && pulse_level_o != '0))
  `NEURISTOR_ASSERT(each_level_has_rows,
                    !pulse_valid_o || (pulse_level_o >= lowest_count_i && pulse_level_o <= highest_count_i))
endmodule
