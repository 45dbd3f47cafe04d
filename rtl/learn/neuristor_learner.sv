// Error-triggered learning beside the neuron lanes, for either kind of neuron. It watches the updates
// and the traffic to the tiles. After a judged slot it finds each neuron's error, and turns the events
// into write pulses. docs/hardware/learner.md specifies each cycle.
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
  input  logic        [LayerBits-1:0]                      row_layer_i,
  input  logic        [RowGroupBits-1:0]                   row_group_i,
  input  logic        [Lanes-1:0]                          row_lanes_i,
  input  logic        [Lanes*DacBits-1:0]                  row_codes_i,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0] row_pulses_o,
  input  logic                                             read_sent_i,
  input  logic                                             read_judged_i,
  input  logic        [LayerBits-1:0]                      read_layer_i,
  output logic        [MaxLayers-1:0]                      blocked_o,

  output logic                                             select_valid_o,
  output logic                                             select_first_o,
  output logic        [LayerBits-1:0]                      select_layer_o,
  output logic        [RowGroupBits-1:0]                   select_group_o,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0] select_pulses_o,
  output logic                                             pulse_valid_o,
  input  logic                                             pulse_ready_i,
  output logic        [LayerBits-1:0]                      pulse_layer_o,
  output logic        [AddressBits-1:0]                    pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]       pulse_level_o,
  output logic        [PulseCycleBits-1:0]                 pulse_width_o,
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

  localparam int ThetaBits    = neuristor_pkg::ThetaBits;
  localparam int StrengthBits = WholePulses != 0 ? neuristor_pkg::PulseFracBits : neuristor_pkg::PulseWidthBits;

  reg_reply_t                                                settings_reply, whole_reply;
  loss_regs_t                                                loss_regs;
  trigger_regs_t                                             trigger_regs;
  table_write_t                                              table_write;
  visit_t                                                    visit, decision;
  event_t                                                    next_event;
  logic        [MaxLayers*ThetaBits-1:0]                     thetas;
  logic        [MaxLayers*ScaleBits-1:0]                     width_scales;
  logic        [MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts;
  logic        [MaxLayers*BoxBits-1:0]                       boxes;
  logic        [MaxLayers*CarryAddressBits-1:0]              first_carries;
  logic        [MaxLayers*SeedBits-1:0]                      seeds;
  logic        [SeedBits-1:0]                                new_seed;
  logic        [MaxClasses*VoteBits-1:0]                     votes;
  logic        [MaxClasses*DeltaBits-1:0]                    deltas;
  logic        [LayerBits-1:0]                               judged_layer, write_layer, column_layer;
  logic        [AddressBits-1:0]                             column_neuron, coming_address;
  logic        [StrengthBits-1:0]                            strength;
  logic        [PulseCycleBits-1:0]                          width;
  logic        [ThetaBits-1:0]                               theta, new_theta;
  logic        [neuristor_pkg::ThetaIntBits-1:0]             size;
  logic signed [neuristor_pkg::ThetaIntBits-1:0]             error;
  logic signed [neuristor_pkg::LevelBits-1:0]                highest_count, lowest_count, highest_pulses, lowest_pulses;
  logic learning_clk, votes_ready, passing, room, visit_valid, in_box, decided, up, down, pass_done, theta_write, seed_write;
  logic visit_coming, event_valid, event_ready, event_up, column_valid, column_ready, column_up, written;
  logic unused_address, unused_sign, unused_clamped;

  assign theta          = thetas[decision.layer*ThetaBits+:ThetaBits];
  assign last_class_o   = loss_regs.last_class;
  assign pass_done      = decided && decision.last;
  assign judged_o       = judging.learn ? pass_done : votes_ready;
  assign unused_address = ^decision.address;

  // Only the votes are needed while it does not learn.
  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(judging.learn || table_write.write), .clk_o(learning_clk));

  neuristor_learning_settings #(`NEURISTOR_PARAMETERS) u_settings (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i, .reply_o(settings_reply), .judging_o(asked),
    .first_carries_o(first_carries), .seeds_o(seeds), .seed_write_i(seed_write), .seed_i(new_seed),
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
  neuristor_reply_merge #(.Count(2)) u_reply (.replies_i({settings_reply, whole_reply}), .reply_o);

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
    .coming_o(visit_coming), .coming_address_o(coming_address),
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
    .clk_i(learning_clk), .rst_ni, .coming_i(visit_coming), .coming_address_i(coming_address),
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

  neuristor_scaler #(
    .InBits(neuristor_pkg::ThetaIntBits + 1), .OutBits(StrengthBits + 1), .GainBits(CoefficientBits)
  ) u_strength (
    .stage_clk_i({2{learning_clk}}),
    .value_i    ({1'b0, next_event.size}),
    .scale_i    (width_scales[next_event.layer*ScaleBits+:ScaleBits]),
    .value_o    ({unused_sign, strength}),
    .clamped_o  (unused_clamped)
  );

  neuristor_pulse_counts #(`NEURISTOR_PARAMETERS) u_counts (
    .clk_i(learning_clk), .row_sent_i, .row_layer_i, .row_lanes_i, .row_codes_i, .row_pulses_o,
    .read_sent_i, .read_layer_i,
    .row_first_i  (row_group_i == '0),
    .shifts_i     (count_shifts),
    .write_layer_i(write_layer),
    .highest_o    (highest_count),
    .lowest_o     (lowest_count)
  );

  if (WholePulses != 0) begin : gen_whole
    logic [31:0] seed, stirred, stirred_twice;
    logic        unused_inputs;

    // Marsaglia's xorshift. A layer keeps one number for a whole pass, so the order of its writes does not matter.
    assign seed_write    = decided && decision.neuron == '0;
    assign seed          = seeds[decision.layer*SeedBits+:SeedBits];
    assign stirred       = seed ^ (seed << 13);
    assign stirred_twice = stirred ^ (stirred >> 17);
    assign new_seed      = stirred_twice ^ (stirred_twice << 5);

    // The selected pulses have the event's sign in them, and a column is offered only to an idle controller.
    assign unused_inputs = ^{highest_count, lowest_count, column_ready};
    assign column_up     = 1'b1;
    assign column_layer  = write_layer;

    neuristor_whole_pulses #(`NEURISTOR_PARAMETERS) u_whole (
      .clk_i, .learning_clk_i(learning_clk), .rst_ni, .register_rst_ni, .ungate_i, .bus_i,
      .row_sent_i, .row_layer_i, .row_group_i, .read_sent_i, .read_layer_i,
      .select_valid_o, .select_first_o, .select_group_o, .select_pulses_o,
      .reply_o        (whole_reply),
      .first_carry_i  (first_carries[write_layer*CarryAddressBits+:CarryAddressBits]),
      .row_counts_i   (row_pulses_o),
      .draw_i         (seeds[write_layer*SeedBits+:neuristor_pkg::PulseFracBits]),
      .event_valid_i  (event_valid),
      .event_ready_o  (event_ready),
      .event_up_i     (event_up),
      .event_layer_i  (next_event.layer),
      .event_neuron_i (next_event.neuron),
      .strength_i     (strength),
      .layer_o        (write_layer),
      .neuron_o       (column_neuron),
      .column_valid_o (column_valid),
      .highest_o      (highest_pulses),
      .lowest_o       (lowest_pulses),
      .width_o        (width),
      .written_i      (written)
    );
    assign select_layer_o = write_layer;
  end else begin : gen_proportional
    logic unused_settings;

    assign unused_settings                 = ^{first_carries, seeds};
    assign {seed_write, new_seed}          = '0;
    assign {column_valid, column_up}       = {event_valid, event_up};
    assign {column_layer, column_neuron}   = {next_event.layer, next_event.neuron};
    assign {highest_pulses, lowest_pulses} = {highest_count, lowest_count};
    assign event_ready                     = column_ready;
    assign write_layer                     = pulse_layer_o;
    assign width                           = strength;
    assign {whole_reply, select_valid_o, select_first_o, select_layer_o, select_group_o, select_pulses_o} = '0;
  end

  neuristor_write_controller #(`NEURISTOR_PARAMETERS) u_writer (
    .clk_i(learning_clk), .rst_ni, .pulse_valid_o, .pulse_ready_i, .pulse_layer_o, .pulse_neuron_o,
    .pulse_level_o, .pulse_width_o, .pulse_last_o, .pulse_up_o, .pulse_down_o,
    .event_valid_i  (column_valid),
    .event_ready_o  (column_ready),
    .event_up_i     (column_up),
    .event_layer_i  (column_layer),
    .event_neuron_i (column_neuron),
    .width_i        (width),
    .highest_count_i(highest_pulses),
    .lowest_count_i (lowest_pulses),
    .done_o         (written)
  );

  neuristor_tile_guard #(`NEURISTOR_PARAMETERS) u_guard (
    .clk_i(learning_clk), .rst_ni, .read_layer_i, .blocked_o,
    .read_i       (read_sent_i && read_judged_i && judging.learn),
    .event_i      (up || down),
    .pass_done_i  (pass_done),
    .visit_layer_i(decision.layer),
    .written_i    (written),
    .write_layer_i(write_layer)
  );

  `NEURISTOR_ASSERT(no_read_during_a_write, !(read_sent_i && !event_ready && read_layer_i == write_layer))
endmodule
