// Error-triggered learning beside the neuron lanes, for either kind of neuron. It watches the updates
// and the traffic to the tiles. After a judged slot it finds each neuron's error, and turns the events
// into write pulses. docs/learning-core.md specifies each cycle.
`include "neuristor_macros.svh"

module neuristor_learner #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                             clk_i,
  input  logic                                             rst_ni,
  input  logic                                             register_rst_ni,
  input  logic                                             ungate_i,
  input  logic        [neuristor_pkg::BusBits-1:0]         bus_i,
  output logic        [neuristor_pkg::ReplyBits-1:0]       reply_o,
  input  logic        [LayerBits-1:0]                      last_layer_i,
  input  logic        [MaxLayers*ShapeBits-1:0]            shapes_i,
  output logic        [JudgingRegsBits-1:0]                judging_o,
  output logic        [ClassBits-1:0]                      last_class_o,

  input  logic                                             update_valid_i,
  input  logic        [TagBits-1:0]                        update_tag_i,
  input  logic        [Lanes*VBits-1:0]                    update_u_i,
  input  logic        [Lanes-1:0]                          update_spikes_i,
  output logic                                             vote_valid_o,
  output logic        [BallotBits-1:0]                     vote_o,
  output logic                                             judged_o,  // the next slot may start

  input  logic                                             row_sent_i,
  input  logic                                             row_first_i,
  input  logic        [LayerBits-1:0]                      row_layer_i,
  input  logic        [Lanes-1:0]                          row_lanes_i,
  input  logic        [Lanes*DacBits-1:0]                  row_codes_i,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0] row_pulses_o,
  input  logic                                             read_sent_i,
  input  logic                                             read_judged_i,
  input  logic        [LayerBits-1:0]                      read_layer_i,
  output logic        [MaxLayers-1:0]                      blocked_o,

  output logic                                             pulse_valid_o,
  input  logic                                             pulse_ready_i,
  output logic        [LayerBits-1:0]                      pulse_layer_o,
  output logic        [AddressBits-1:0]                    pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]       pulse_level_o,
  output logic        [neuristor_pkg::PulseWidthBits-1:0]  pulse_width_o,
  output logic                                             pulse_last_o,
  output logic                                             pulse_up_o,
  output logic                                             pulse_down_o
);
  `include "neuristor_types.svh"

  judging_regs_t judging, asked;
  tag_t          update_tag;

  // A write needs the rows of its neuron's position, and the router does not send those again.
  assign judging    = {asked.learn && !HasRouter, asked.first_vote_step};
  assign judging_o  = judging;
  assign update_tag = update_tag_i;

  localparam int ThetaBits = neuristor_pkg::ThetaBits;

  loss_regs_t                                                loss_regs;
  trigger_regs_t                                             trigger_regs;
  table_write_t                                              table_write;
  visit_t                                                    visit, decision;
  event_t                                                    next_event;
  logic        [MaxLayers*ThetaBits-1:0]                     thetas;
  logic        [MaxLayers*ScaleBits-1:0]                     width_scales;
  logic        [MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts;
  logic        [MaxLayers*BoxBits-1:0]                       boxes;
  logic        [MaxClasses*VoteBits-1:0]                     votes;
  logic        [MaxClasses*DeltaBits-1:0]                    deltas;
  logic        [LayerBits-1:0]                               judged_layer;
  logic        [ThetaBits-1:0]                               theta, new_theta;
  logic        [neuristor_pkg::ThetaIntBits-1:0]             size;
  logic signed [neuristor_pkg::ThetaIntBits-1:0]             error;
  logic signed [neuristor_pkg::LevelBits-1:0]                highest_count, lowest_count;
  logic learning_clk, votes_ready, passing, room, visit_valid, in_box, decided, up, down, pass_done, theta_write;
  logic event_valid, event_ready, event_up, written, unused_address;

  assign theta          = thetas[decision.layer*ThetaBits+:ThetaBits];
  assign last_class_o   = loss_regs.last_class;
  assign pass_done      = decided && decision.last;
  assign judged_o       = judging.learn ? pass_done : votes_ready;
  assign unused_address = ^decision.address;

  // Only the votes are needed while it does not learn.
  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(judging.learn || table_write.write), .clk_o(learning_clk));

  neuristor_learning_settings #(`NEURISTOR_PARAMETERS) u_settings (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i, .reply_o, .judging_o(asked),
    .up_events_i(up), .down_events_i(down),
    .pulses_i(pulse_valid_o && pulse_ready_i), .queue_full_cycles_i(passing && !room),
    .theta_write_i (theta_write),
    .theta_layer_i (decision.layer),
    .theta_i       (new_theta),
    .loss_o        (loss_regs),
    .trigger_o     (trigger_regs),
    .table_o       (table_write),
    .thetas_o      (thetas),
    .width_scales_o(width_scales),
    .count_shifts_o(count_shifts),
    .boxes_o       (boxes)
  );

  neuristor_local_classifier #(`NEURISTOR_PARAMETERS) u_classifier (
    .clk_i, .rst_ni, .ungate_i, .last_layer_i, .vote_valid_o, .vote_o,
    .last_class_i(loss_regs.last_class),
    .table_i     (table_write),
    .valid_i     (update_valid_i && (IsThreshold || judging.learn)),
    .tag_i       (update_tag),
    .u_i         (update_u_i),
    .spikes_i    (update_spikes_i),
    .ready_o     (votes_ready),
    .layer_o     (judged_layer),
    .votes_o     (votes)
  );

  neuristor_loss_deltas #(`NEURISTOR_PARAMETERS) u_deltas (
    .clk_i(learning_clk), .regs_i(loss_regs), .take_i(votes_ready), .votes_i(votes), .deltas_o(deltas)
  );

  neuristor_local_error #(`NEURISTOR_PARAMETERS) u_error (
    .clk_i(learning_clk), .rst_ni, .shapes_i, .update_valid_i, .update_u_i,
    .boxes_i       (boxes),
    .table_i       (table_write),
    .update_layer_i(update_tag.layer),
    .update_group_i(update_tag.group),
    .start_i       (votes_ready && judging.learn),
    .layer_i       (judged_layer),
    .deltas_i      (deltas),
    .room_i        (room),
    .active_o      (passing),
    .valid_o       (visit_valid),
    .visit_o       (visit),
    .in_box_o      (in_box),
    .error_o       (error)
  );

  neuristor_event_generator #(`NEURISTOR_PARAMETERS) u_generator (
    .clk_i(learning_clk), .rst_ni,
    .form_i         (trigger_regs.form),
    .clear_i        (table_write.write),
    .clear_address_i(table_write.address),
    .valid_i        (visit_valid),
    .visit_i        (visit),
    .in_box_i       (in_box),
    .error_i        (error),
    .threshold_i    (theta[ThetaBits-1:neuristor_pkg::ThetaFracBits]),
    .valid_o        (decided),
    .visit_o        (decision),
    .up_o           (up),
    .down_o         (down),
    .size_o         (size)
  );

  neuristor_rate_controller #(`NEURISTOR_PARAMETERS) u_rate (
    .clk_i(learning_clk), .rst_ni,
    .regs_i (trigger_regs),
    .valid_i(decided),
    .layer_i(decision.layer),
    .fired_i(up || down),
    .theta_i(theta),
    .write_o(theta_write),
    .theta_o(new_theta)
  );

  neuristor_event_queue #(`NEURISTOR_PARAMETERS) u_queue (
    .clk_i(learning_clk), .ungate_i, .rst_ni,
    .room_o   (room),
    .reserve_i(passing && room),
    .decided_i(decided),
    .up_i     (up),
    .down_i   (down),
    .event_i  ({decision.layer, decision.neuron, size}),
    .valid_o  (event_valid),
    .ready_i  (event_ready),
    .up_o     (event_up),
    .event_o  (next_event)
  );

  neuristor_pulse_counts #(`NEURISTOR_PARAMETERS) u_counts (
    .clk_i(learning_clk), .row_sent_i, .row_first_i, .row_layer_i, .row_lanes_i, .row_codes_i, .row_pulses_o,
    .read_sent_i, .read_layer_i,
    .shifts_i     (count_shifts),
    .write_layer_i(pulse_layer_o),
    .highest_o    (highest_count),
    .lowest_o     (lowest_count)
  );

  neuristor_write_controller #(`NEURISTOR_PARAMETERS) u_writer (
    .clk_i(learning_clk), .rst_ni, .pulse_valid_o, .pulse_ready_i, .pulse_layer_o, .pulse_neuron_o,
    .pulse_level_o, .pulse_width_o, .pulse_last_o, .pulse_up_o, .pulse_down_o,
    .width_scales_i (width_scales),
    .event_valid_i  (event_valid),
    .event_ready_o  (event_ready),
    .event_up_i     (event_up),
    .event_i        (next_event),
    .highest_count_i(highest_count),
    .lowest_count_i (lowest_count),
    .done_o         (written)
  );

  neuristor_tile_guard #(`NEURISTOR_PARAMETERS) u_guard (
    .clk_i(learning_clk), .rst_ni, .read_layer_i, .blocked_o,
    .read_i       (read_sent_i && read_judged_i && judging.learn),
    .event_i      (up || down),
    .pass_done_i  (pass_done),
    .visit_layer_i(decision.layer),
    .written_i    (written),
    .write_layer_i(pulse_layer_o)
  );

  `NEURISTOR_ASSERT(no_read_during_a_write, !(read_sent_i && !event_ready && read_layer_i == pulse_layer_o))
endmodule
