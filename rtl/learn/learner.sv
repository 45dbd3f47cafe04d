// Error-triggered learning beside the neuron lanes, for either kind of neuron. It watches the updates
// and the traffic to the tiles. After a judged slot it finds each neuron's error, and turns the events
// into write pulses. docs/learning-core.md specifies each cycle.
module learner (
  input  logic                                                                clk_i,
  input  logic                                                                rst_ni,
  input  reg_bus_t                                                            bus_i,
  output reg_reply_t                                                          reply_o,
  input  logic        [neuristor_pkg::LayerBits-1:0]                          last_layer_i,
  input  logic        [neuristor_pkg::MaxLayers*neuristor_pkg::ShapeBits-1:0] shapes_i,
  output judging_regs_t                                                       judging_o,
  output logic        [neuristor_pkg::ClassBits-1:0]                          last_class_o,

  input  logic                                                                update_valid_i,
  input  tag_t                                                                update_tag_i,
  input  logic        [neuristor_pkg::Lanes*neuristor_pkg::VBits-1:0]         update_u_i,
  input  logic        [neuristor_pkg::Lanes-1:0]                              update_spikes_i,
  output logic                                                                vote_valid_o,
  output vote_t                                                               vote_o,
  output logic                                                                judged_o,  // the next slot may start

  input  logic                                                                row_sent_i,
  input  logic                                                                row_first_i,
  input  logic        [neuristor_pkg::LayerBits-1:0]                          row_layer_i,
  input  logic        [neuristor_pkg::Lanes-1:0]                              row_lanes_i,
  input  logic        [neuristor_pkg::Lanes*neuristor_pkg::DacBits-1:0]       row_codes_i,
  output logic        [neuristor_pkg::Lanes*neuristor_pkg::LevelBits-1:0]     row_pulses_o,
  input  logic                                                                read_sent_i,
  input  logic                                                                read_judged_i,
  input  logic        [neuristor_pkg::LayerBits-1:0]                          read_layer_i,
  output logic        [neuristor_pkg::MaxLayers-1:0]                          blocked_o,

  output logic                                                                pulse_valid_o,
  input  logic                                                                pulse_ready_i,
  output logic        [neuristor_pkg::LayerBits-1:0]                          pulse_layer_o,
  output logic        [neuristor_pkg::AddressBits-1:0]                        pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]                          pulse_level_o,
  output logic        [neuristor_pkg::PulseWidthBits-1:0]                     pulse_width_o,
  output logic                                                                pulse_last_o,
  output logic                                                                pulse_up_o,
  output logic                                                                pulse_down_o
);
  localparam int MaxLayers  = neuristor_pkg::MaxLayers;
  localparam int MaxClasses = neuristor_pkg::MaxClasses;
  localparam int ThetaBits  = neuristor_pkg::ThetaBits;

  loss_regs_t                                         loss_regs;
  trigger_regs_t                                      trigger_regs;
  table_write_t                                       table_write;
  visit_t                                             visit, decision;
  event_t                                             next_event;
  logic [MaxLayers*ThetaBits-1:0]                     thetas;
  logic [MaxLayers*neuristor_pkg::ScaleBits-1:0]      width_scales;
  logic [MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts;
  logic [MaxLayers*neuristor_pkg::BoxBits-1:0]        boxes;
  logic [MaxClasses*neuristor_pkg::VoteBits-1:0]      votes;
  logic [MaxClasses*neuristor_pkg::DeltaBits-1:0]     deltas;
  logic [neuristor_pkg::LayerBits-1:0]                judged_layer;
  logic [ThetaBits-1:0]                               theta, new_theta;
  logic [neuristor_pkg::ThetaIntBits-1:0]             size;
  logic signed [neuristor_pkg::ThetaIntBits-1:0]      error;
  logic signed [neuristor_pkg::LevelBits-1:0]         highest_count, lowest_count;
  logic votes_ready, passing, room, visit_valid, in_box, decided, up, down, pass_done, theta_write;
  logic event_valid, event_ready, event_up, written, unused_address;

  assign theta          = thetas[decision.layer*ThetaBits+:ThetaBits];
  assign last_class_o   = loss_regs.last_class;
  assign pass_done      = decided && decision.last;
  assign judged_o       = judging_o.learn ? pass_done : votes_ready;
  assign unused_address = ^decision.address;

  learning_settings u_settings (
    .clk_i, .rst_ni, .bus_i, .reply_o, .judging_o,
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

  local_classifier u_classifier (
    .clk_i, .rst_ni, .last_layer_i, .vote_valid_o, .vote_o,
    .last_class_i(loss_regs.last_class),
    .table_i     (table_write),
    .valid_i     (update_valid_i),
    .tag_i       (update_tag_i),
    .u_i         (update_u_i),
    .spikes_i    (update_spikes_i),
    .ready_o     (votes_ready),
    .layer_o     (judged_layer),
    .votes_o     (votes)
  );

  loss_deltas u_deltas (
    .clk_i, .regs_i(loss_regs), .take_i(votes_ready), .votes_i(votes), .deltas_o(deltas)
  );

  local_error u_error (
    .clk_i, .rst_ni, .shapes_i, .update_valid_i, .update_u_i,
    .boxes_i         (boxes),
    .table_i         (table_write),
    .update_layer_i  (update_tag_i.layer),
    .update_group_i  (update_tag_i.group),
    .start_i         (votes_ready && judging_o.learn),
    .layer_i         (judged_layer),
    .deltas_i        (deltas),
    .room_i          (room),
    .active_o        (passing),
    .valid_o         (visit_valid),
    .visit_o         (visit),
    .in_box_o        (in_box),
    .error_o         (error)
  );

  event_generator u_generator (
    .clk_i, .rst_ni,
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

  rate_controller u_rate (
    .clk_i, .rst_ni,
    .regs_i (trigger_regs),
    .valid_i(decided),
    .layer_i(decision.layer),
    .fired_i(up || down),
    .theta_i(theta),
    .write_o(theta_write),
    .theta_o(new_theta)
  );

  event_queue u_queue (
    .clk_i, .rst_ni,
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

  pulse_counts u_counts (
    .clk_i, .row_sent_i, .row_first_i, .row_layer_i, .row_lanes_i, .row_codes_i, .row_pulses_o,
    .read_sent_i, .read_layer_i,
    .shifts_i     (count_shifts),
    .write_layer_i(pulse_layer_o),
    .highest_o    (highest_count),
    .lowest_o     (lowest_count)
  );

  write_controller u_writer (
    .clk_i, .rst_ni, .pulse_valid_o, .pulse_ready_i, .pulse_layer_o, .pulse_neuron_o,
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

  tile_guard u_guard (
    .clk_i, .rst_ni, .read_layer_i, .blocked_o,
    .read_i       (read_sent_i && read_judged_i && judging_o.learn),
    .event_i      (up || down),
    .pass_done_i  (pass_done),
    .visit_layer_i(decision.layer),
    .written_i    (written),
    .write_layer_i(pulse_layer_o)
  );

`ifndef SYNTHESIS
  always @(posedge clk_i) if (read_sent_i && !event_ready) assert (read_layer_i != pulse_layer_o);
`endif
endmodule
