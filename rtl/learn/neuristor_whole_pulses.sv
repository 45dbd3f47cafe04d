// Takes one event at a time, passes over its layer's listed rows, and tells the tiles how many whole pulses
// each gets. Then it hands the column to the write controller, and waits until that has written it.
// Latency: with n listed groups, the column is handed on n + 8 cycles after the event is taken. The first
// event after a reset of the registers also waits for the carries to be cleared.
`include "neuristor_macros.svh"

module neuristor_whole_pulses #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                             clk_i,
  input  logic                                             learning_clk_i,
  input  logic                                             rst_ni,
  input  logic                                             register_rst_ni,
  input  logic                                             ungate_i,
  input  logic        [neuristor_pkg::BusBits-1:0]         bus_i,
  output logic        [neuristor_pkg::ReplyBits-1:0]       reply_o,
  input  logic        [CarryAddressBits-1:0]               first_carry_i,  // of layer_o
  input  logic        [neuristor_pkg::PulseFracBits-1:0]   draw_i,  // likewise

  input  logic                                             row_sent_i,
  input  logic        [LayerBits-1:0]                      row_layer_i,
  input  logic        [RowGroupBits-1:0]                   row_group_i,
  input  logic        [Lanes*neuristor_pkg::LevelBits-1:0] row_counts_i,
  input  logic                                             read_sent_i,
  input  logic        [LayerBits-1:0]                      read_layer_i,

  input  logic                                             event_valid_i,
  output logic                                             event_ready_o,
  input  logic                                             event_up_i,
  input  logic        [LayerBits-1:0]                      event_layer_i,
  input  logic        [AddressBits-1:0]                    event_neuron_i,
  input  logic        [neuristor_pkg::PulseFracBits-1:0]   strength_i,  // 2 cycles after the event is taken

  output logic        [LayerBits-1:0]                      layer_o,
  output logic        [AddressBits-1:0]                    neuron_o,
  output logic                                             select_valid_o,
  output logic                                             select_first_o,
  output logic        [RowGroupBits-1:0]                   select_group_o,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0] select_pulses_o,
  output logic                                             column_valid_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]       highest_o,  // at least 0
  output logic signed [neuristor_pkg::LevelBits-1:0]       lowest_o,  // at most 0
  output logic        [neuristor_pkg::LongPulseBits-1:0]   width_o,
  input  logic                                             written_i
);
  localparam int LevelBits     = neuristor_pkg::LevelBits;
  localparam int FracBits      = neuristor_pkg::PulseFracBits;
  localparam int FetchToSelect = 5;
  localparam int IndexBits     = RowGroupBits + 2;

  typedef enum logic [2:0] {Idle, Scaling, Sized, Passing, Writing} state_e;

  state_e                     state_d, state_q;
  logic [FracBits-1:0]        strength_q, dither_q;
  logic [CarryAddressBits-1:0]first_word_q;
  logic [IndexBits-1:0]       index_q;
  logic [RowGroupBits:0]      length, groups;
  logic [RowGroupBits-1:0]    group;
  logic [Lanes*LevelBits-1:0] counts;
  logic [2*LevelBits-1:0]     range;
  logic                       up_q, is_clear, clears, advances, fetches, fetched, unused_groups;

  neuristor_whole_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i, .reply_o, .pulse_cycles_o(width_o)
  );

  neuristor_row_list #(`NEURISTOR_PARAMETERS) u_list (
    .clk_i(learning_clk_i), .rst_ni,
    .row_sent_i, .row_layer_i, .row_group_i, .row_counts_i, .read_sent_i, .read_layer_i,
    .layer_i (layer_o),
    .length_o(length),
    .groups_o(groups),
    .fetch_i (fetches),
    .index_i (index_q[RowGroupBits-1:0]),
    .group_o (group),
    .counts_o(counts)
  );
  neuristor_valid_line u_fetched (.clk_i(learning_clk_i), .rst_ni, .valid_i(fetches), .valid_o(fetched));

  neuristor_pulse_rounder #(`NEURISTOR_PARAMETERS) u_rounder (
    .clk_i(learning_clk_i), .rst_ni,
    .carry_rst_ni(register_rst_ni),
    .clear_i     (clears),
    .is_clear_o  (is_clear),
    .up_i        (up_q),
    .strength_i  (strength_q),
    .dither_i    (dither_q),
    .first_word_i(first_word_q),
    .valid_i     (fetched),
    .group_i     (group),
    .counts_i    (counts),
    .valid_o     (select_valid_o),
    .group_o     (select_group_o),
    .pulses_o    (select_pulses_o)
  );

  neuristor_count_range #(.Lanes(Lanes)) u_range (
    .range_i({highest_o, lowest_o}), .counts_i(select_pulses_o), .range_o(range)
  );

  assign event_ready_o  = state_q == Idle;
  assign clears         = state_q == Passing && !is_clear;
  assign advances       = state_q == Passing && is_clear;
  assign fetches        = advances && index_q < IndexBits'(length);
  assign column_valid_o = advances && index_q == IndexBits'(length) + IndexBits'(FetchToSelect);
  assign select_first_o = highest_o == lowest_o;
  assign unused_groups  = ^groups;

  always_comb begin
    state_d = state_q;
    case (state_q)
      Idle:    if (event_valid_i) state_d = Scaling;
      Scaling: state_d = Sized;
      Sized:   state_d = Passing;
      Passing: if (column_valid_o) state_d = Writing;
      default: if (written_i) state_d = Idle;
    endcase
  end

  always_ff @(posedge learning_clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= Idle;
    else state_q <= state_d;
  end

  always_ff @(posedge learning_clk_i) begin
    if (event_valid_i && event_ready_o) {up_q, layer_o, neuron_o} <= {event_up_i, event_layer_i, event_neuron_i};
    if (advances) index_q <= index_q + 1'b1;
    if (select_valid_o) {highest_o, lowest_o} <= range;
    if (state_q == Sized) begin
      strength_q   <= strength_i;
      dither_q     <= draw_i + FracBits'(neuron_o) * FracBits'(neuristor_pkg::DitherNeuronStep);
      first_word_q <= first_carry_i + CarryAddressBits'(neuron_o) * CarryAddressBits'(groups);
      {index_q, highest_o, lowest_o} <= '0;
    end
  end

  `NEURISTOR_ASSERT(rows_are_selected_before_the_write, !select_valid_o || (state_q == Passing && !column_valid_o))
endmodule
