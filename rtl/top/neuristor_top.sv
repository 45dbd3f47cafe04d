// The digital core of a memristive spiking accelerator. It takes a sample as address events, runs every
// step of every layer through the analog tiles and its own neuron lanes, and gives the class. With a
// learner or the programming engine, it also writes the tiles.
// docs/hardware specifies each port and each cycle. No output depends combinationally on an input.
module neuristor_top #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                               clk_i,
  input  logic                                               rst_ni,
  input  logic                                               test_enable_i,  // opens every clock gate
  output logic                                               abort_o,  // the tiles must drop their conversions
  // Registers: AXI4-Lite
  input  logic                                               axi_awvalid_i,
  output logic                                               axi_awready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0]    axi_awaddr_i,
  input  logic                                               axi_wvalid_i,
  output logic                                               axi_wready_o,
  input  logic        [31:0]                                 axi_wdata_i,
  input  logic        [3:0]                                  axi_wstrb_i,
  output logic                                               axi_bvalid_o,
  input  logic                                               axi_bready_i,
  output logic        [1:0]                                  axi_bresp_o,
  input  logic                                               axi_arvalid_i,
  output logic                                               axi_arready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0]    axi_araddr_i,
  output logic                                               axi_rvalid_o,
  input  logic                                               axi_rready_i,
  output logic        [31:0]                                 axi_rdata_o,
  output logic        [1:0]                                  axi_rresp_o,
  output logic                                               irq_o,
  // Address events in and out, and each sample's class
  input  logic                                               event_valid_i,
  output logic                                               event_ready_o,
  input  logic        [RowBits-1:0]                          event_row_i,
  input  logic signed [DacBits-1:0]                          event_value_i,
  input  logic                                               event_last_i,
  output logic                                               spike_valid_o,
  input  logic                                               spike_ready_i,
  output logic        [AddressBits-1:0]                      spike_neuron_o,
  output logic                                               spike_tick_o,
  output logic                                               class_valid_o,
  input  logic                                               class_ready_i,
  output logic        [ClassBits-1:0]                        class_index_o,
  output logic signed [ScoreBits-1:0]                        class_score_o,
  // Tiles: latch rows' DACs, start a layer's ADCs, take their codes
  output logic                                               row_valid_o,
  input  logic                                               row_ready_i,
  output logic        [LayerBits-1:0]                        row_layer_o,
  output logic        [RowGroupBits-1:0]                     row_group_o,
  output logic        [Lanes-1:0]                            row_lanes_o,
  output logic        [Lanes*DacBits-1:0]                    row_codes_o,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0]   row_pulses_o,
  output logic                                               read_valid_o,
  input  logic                                               read_ready_i,
  output logic        [LayerBits-1:0]                        read_layer_o,
  input  logic                                               column_valid_i,
  output logic                                               column_ready_o,
  input  logic        [Lanes*AdcBits-1:0]                    column_codes_i,
  // Tiles: write pulses on one neuron's column; silent without a learner
  output logic                                               pulse_valid_o,
  input  logic                                               pulse_ready_i,
  output logic        [LayerBits-1:0]                        pulse_layer_o,
  output logic        [AddressBits-1:0]                      pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]         pulse_level_o,
  output logic        [PulseCycleBits-1:0]                   pulse_width_o,
  output logic                                               pulse_last_o,
  output logic                                               pulse_up_o,
  output logic                                               pulse_down_o,
  // Tiles: the rows that those pulses reach; cannot stall, and silent without WholePulses
  output logic                                               select_valid_o,
  output logic                                               select_first_o,
  output logic        [LayerBits-1:0]                        select_layer_o,
  output logic        [RowGroupBits-1:0]                     select_group_o,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0]   select_pulses_o,
  // Tiles: read and pulse one cell; silent without Programmer
  output logic                                               cell_valid_o,
  output logic        [31:0]                                 cell_address_o,
  output logic        [neuristor_pkg::SenseBits-1:0]         cell_target_o,
  output logic                                               cell_set_o,
  output logic                                               cell_reset_o,
  output logic                                               sense_valid_o,
  input  logic                                               sense_ready_i,
  input  logic        [neuristor_pkg::SenseBits-1:0]         sense_code_i,
  // Every write to the state RAMs; cannot stall, and may be left open
  output logic        [Lanes-1:0]                            trace_lanes_o,
  output logic        [GroupBits-1:0]                        trace_group_o,
  output logic        [Lanes*CurrentBits-1:0]                trace_a_o,
  output logic        [Lanes*CurrentBits-1:0]                trace_current_o,
  output logic        [Lanes*XBits-1:0]                      trace_x1_o,
  output logic        [Lanes*XBits-1:0]                      trace_x2_o,
  output logic        [Lanes*VBits-1:0]                      trace_v_o,
  output logic        [Lanes*VBits-1:0]                      trace_u_o,
  output logic        [Lanes*neuristor_pkg::ClampedBits-1:0] trace_clamped_o
);
  `include "neuristor_types.svh"

  reg_bus_t                       bus;
  reg_reply_t                     reply, status_reply, settings_reply, learner_reply, gather_reply, early_reply;
  reg_reply_t                     stream_reply, cell_reply;
  schedule_regs_t                 schedule_regs, whole_schedule;
  watch_regs_t                    watch_regs;
  synapse_regs_t                  synapse_regs;
  mif_regs_t                      mif_regs;
  rest_regs_t                     rest_regs;
  threshold_regs_t                threshold_regs;
  leaky_regs_t                    leaky_regs;
  input_regs_t                    input_regs;
  judging_regs_t                  judging_regs;
  shape_regs_t                    output_shape;
  vote_t                          vote;
  tag_t                           issue_tag, tag;
  logic [MaxLayers*ShapeBits-1:0] shapes;
  logic [MaxLayers*ScaleBits-1:0] input_scales, dac_scales;
  logic [MaxLayers*ColumnBits-1:0] last_columns;
  logic [MaxLayers-1:0]           blocked;
  logic [RowBits-1:0]             last_input, bus_row;
  logic [ClassBits-1:0]           last_class;
  logic [RowGroupBits-1:0]        input_group;
  logic [Lanes*DacBits-1:0]       input_codes;
  logic [Lanes*SumBits-1:0]       sums;
  logic [Lanes*OutputBits-1:0]    outputs;
  logic [Lanes-1:0]               input_lanes, spikes;
  logic [StepBits-1:0]            check_mask, read_step;
  logic [MarginBits-1:0]          margin;

  // Clocks and resets; the bus; events and frames; the queues; a sample's course; what the status counts.
  logic awake_clk, ungate, engine_rst_n, register_rst_n;
  logic bus_active, irq_changes, busy, enable, command, leaky_load, skips_rows, forgets_rows;
  logic listening, event_valid, bus_event, bus_last_event, is_from_bus, clearing, gathering;
  logic input_valid, input_ready, input_first, input_last, frame_wanted, frame_taken;
  logic row_room, row_reserve, queue_valid, queue_ready, queue_last, spike_room, spike_reserve, spikes_waiting;
  logic running, start, issue, retire, is_output, vote_valid, read_judged, held, judged;
  logic checks, checked, is_settled, decided, is_drained, finish, unused_shape;
  logic holds_cells, continues, always_reads, read_injects;
  logic stray_event, event_clipped, row_clipped, input_clamped, update_clamped;

  // The engine's side of the rows and the reads.
  logic [LayerBits-1:0]     row_layer, read_layer;
  logic [RowGroupBits-1:0]  queue_group, row_group;
  logic [Lanes*DacBits-1:0] row_codes;
  logic                     row_valid, row_ready, read_valid, read_ready;
  logic [Lanes-1:0]         row_lanes;

  // The class waits for the sample's last write and its last spike.
  assign is_drained    = !held && blocked == '0 && !spikes_waiting;
  assign class_valid_o = decided && is_drained;
  assign finish        = class_valid_o && class_ready_i;
  assign is_output     = tag.layer == schedule_regs.last_layer;
  assign output_shape  = shapes[schedule_regs.last_layer*ShapeBits+:ShapeBits];
  assign unused_shape  = ^output_shape;
  assign trace_group_o = tag.group;

  assign busy          = gathering || running || holds_cells;
  assign is_from_bus   = bus_event || bus_last_event;
  assign bus_row       = RowBits'(bus.data >> neuristor_pkg::EventRowBit);
  assign event_valid   = is_from_bus || event_valid_i;
  assign event_ready_o = listening && !is_from_bus;
  assign forgets_rows  = bus.write && !busy && (32'(bus.write_word) == neuristor_pkg::RegLastInput / 4 ||
                                                32'(bus.write_word) == neuristor_pkg::RegSkipRows / 4);

  neuristor_parameter_checks #(`NEURISTOR_PARAMETERS) u_parameter_checks ();
  neuristor_input_checks #(`NEURISTOR_PARAMETERS) u_input_checks (.engine_rst_ni(engine_rst_n), .*);

  // Every other gate is behind this one, so an idle core clocks nothing else. In reset all clocks run, so
  // that a simulator which misses the start of the reset still sees it.
  assign ungate = test_enable_i || !rst_ni;
  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i(ungate), .clk_o(awake_clk),
    .enable_i(bus_active || irq_changes || clearing || busy || (event_valid_i && listening))
  );

  neuristor_commands u_commands (
    .clk_i(awake_clk), .rst_ni, .test_enable_i, .abort_o,
    .abort_i        (command && bus.data[neuristor_pkg::CommandAbortBit]),
    .reset_i        (command && bus.data[neuristor_pkg::CommandResetBit]),
    .engine_rst_no  (engine_rst_n),
    .register_rst_no(register_rst_n)
  );

  neuristor_axi_lite_port u_bus (
    .clk_i(awake_clk), .ungate_i(ungate), .active_o(bus_active), .busy_i(busy), .bus_o(bus), .reply_i(reply), .*
  );
  neuristor_reply_merge #(.Count(7)) u_reply (
    .replies_i({status_reply, settings_reply, learner_reply, gather_reply, early_reply, stream_reply, cell_reply}),
    .reply_o  (reply)
  );

  neuristor_status #(`NEURISTOR_PARAMETERS) u_status (
    .clk_i(awake_clk), .rst_ni(register_rst_n), .ungate_i(ungate), .irq_o,
    .bus_i        (bus),
    .reply_o      (status_reply),
    .enable_o     (enable),
    .irq_changes_o(irq_changes),
    .event_o      (bus_event),
    .last_event_o (bus_last_event),
    .command_o    (command),
    .busy_i       (busy),
    .listening_i  (listening),
    .saturation_i (update_clamped || input_clamped),
    .dac_clip_i   (row_clipped || event_clipped),
    .event_taken_i(event_valid && listening),
    .stray_event_i(stray_event),
    .spike_sent_i (spike_valid_o && spike_ready_i && !spike_tick_o),
    .class_taken_i(finish),
    .class_index_i(class_index_o),
    .class_score_i(class_score_o)
  );

  neuristor_settings #(`NEURISTOR_PARAMETERS) u_settings (
    .clk_i(awake_clk), .rst_ni(register_rst_n), .ungate_i(ungate),
    .bus_i         (bus),
    .reply_o       (settings_reply),
    .last_input_o  (last_input),
    .skips_rows_o  (skips_rows),
    .schedule_o    (whole_schedule),
    .watch_o       (watch_regs),
    .synapse_o     (synapse_regs),
    .mif_o         (mif_regs),
    .rest_o        (rest_regs),
    .threshold_o   (threshold_regs),
    .leaky_o       (leaky_regs),
    .leaky_load_o  (leaky_load),
    .input_o       (input_regs),
    .shapes_o      (shapes),
    .input_scales_o(input_scales),
    .dac_scales_o  (dac_scales)
  );

  neuristor_frame_buffer #(`NEURISTOR_PARAMETERS) u_frame_buffer (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .event_valid_i(event_valid),
    .event_ready_o(listening),
    .event_row_i  (is_from_bus ? bus_row : event_row_i),
    .event_value_i(is_from_bus ? bus.data[neuristor_pkg::EventValueBit+:DacBits] : event_value_i),
    .event_last_i (is_from_bus ? bus_last_event : event_last_i),
    .skips_i      (skips_rows),
    .forgets_i    (forgets_rows),
    .clearing_o   (clearing),
    .enable_i     (enable),
    .last_input_i (last_input),
    .busy_o       (gathering),
    .stray_o      (stray_event),
    .clipped_o    (event_clipped),
    .rows_valid_o (input_valid),
    .rows_ready_i (input_ready),
    .rows_group_o (input_group),
    .rows_lanes_o (input_lanes),
    .rows_first_o (input_first),
    .rows_last_o  (input_last),
    .rows_codes_o (input_codes)
  );

  neuristor_row_feeder #(`NEURISTOR_PARAMETERS) u_row_feeder (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .scales_i        (dac_scales),
    .synapse_i       (synapse_regs),
    .p_leak_i        (threshold_regs.trace_leak),
    .input_regs_i    (input_regs),
    .skips_i         (skips_rows),
    .continues_i     (continues),
    .running_o       (running),
    .start_o         (start),
    .finish_i        (finish),
    .frame_wanted_i  (frame_wanted),
    .frame_taken_o   (frame_taken),
    .input_valid_i   (input_valid),
    .input_ready_o   (input_ready),
    .input_group_i   (input_group),
    .input_lanes_i   (input_lanes),
    .input_first_i   (input_first),
    .input_last_i    (input_last),
    .input_codes_i   (input_codes),
    .room_o          (row_room),
    .reserve_i       (row_reserve),
    .update_valid_i  (retire && (HasRouter || !is_output)),
    .update_tag_i    (tag),
    .update_outputs_i(outputs),
    .clipped_o       (row_clipped),
    .trace_clamped_o (input_clamped),
    .row_valid_o     (queue_valid),
    .row_ready_i     (queue_ready),
    .row_layer_o     (row_layer),
    .row_group_o     (queue_group),
    .row_lanes_o     (row_lanes),
    .row_codes_o     (row_codes),
    .row_last_o      (queue_last)
  );

  neuristor_tile_port #(`NEURISTOR_PARAMETERS) u_tile_port (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .regs_i         (schedule_regs),
    .judging_i      (judging_regs),
    .blocked_i      (blocked | {MaxLayers{cell_valid_o}}),
    .always_reads_i (always_reads),
    .start_i        (start),
    .finish_i       (finish),
    .queue_valid_i  (queue_valid),
    .queue_ready_o  (queue_ready),
    .queue_layer_i  (row_layer),
    .queue_group_i  (queue_group),
    .queue_skipped_i(row_lanes == '0),
    .queue_last_i   (queue_last),
    .row_valid_o    (row_valid),
    .row_ready_i    (row_ready),
    .row_group_o    (row_group),
    .read_valid_o   (read_valid),
    .read_ready_i   (read_ready),
    .read_layer_o   (read_layer),
    .read_step_o    (read_step),
    .read_injects_o (read_injects),
    .read_judged_o  (read_judged)
  );

  if (HasRouter) begin : gen_router
    logic unused_group;
    assign unused_group            = ^row_group;
    assign {row_ready, read_ready} = '1;
    assign read_layer_o            = row_layer_o;

    neuristor_router #(`NEURISTOR_PARAMETERS) u_router (
      .clk_i(awake_clk), .rst_ni(engine_rst_n), .register_rst_ni(register_rst_n), .ungate_i(ungate),
      .row_valid_o, .row_ready_i, .row_group_o, .row_lanes_o, .row_codes_o, .read_valid_o, .read_ready_i,
      .bus_i            (bus),
      .reply_o          (gather_reply),
      .always_reads_o   (always_reads),
      .last_columns_o   (last_columns),
      .last_layer_i     (schedule_regs.last_layer),
      .forgets_i        (start && !continues),
      .code_valid_i     (row_valid),
      .code_population_i(row_layer),
      .code_lanes_i     (row_lanes),
      .code_last_i      (queue_last),
      .codes_i          (row_codes),
      .scan_valid_i     (read_valid),
      .scan_layer_i     (read_layer),
      .scan_injects_i   (read_injects),
      .layer_o          (row_layer_o)
    );
  end else begin : gen_no_router
    logic unused_injects;
    assign unused_injects               = read_injects;
    assign {always_reads, last_columns} = '0;
  end

  if (Windows != 0) begin : gen_windows
    logic unused_place;

    assign unused_place             = ^{row_group, row_lanes};
    assign {row_ready, row_lanes_o} = '1;

    neuristor_window_unit #(`NEURISTOR_PARAMETERS) u_windows (
      .clk_i(awake_clk), .rst_ni(engine_rst_n), .register_rst_ni(register_rst_n), .ungate_i(ungate),
      .row_valid_o, .row_ready_i, .row_layer_o, .read_valid_o, .read_ready_i, .read_layer_o,
      .bus_i       (bus),
      .reply_o     (gather_reply),
      .code_valid_i(row_valid),
      .code_layer_i(row_layer),
      .code_last_i (queue_last),
      .code_i      (row_codes),
      .scan_valid_i(read_valid),
      .scan_ready_o(read_ready),
      .scan_layer_i(read_layer),
      .row_o       (row_group_o),
      .row_code_o  (row_codes_o)
    );
  end else if (!HasRouter) begin : gen_direct
    assign gather_reply = '0;

    assign {row_valid_o, row_layer_o, row_group_o} = {row_valid, row_layer, row_group};
    assign {row_lanes_o, row_codes_o}              = {row_lanes, row_codes};
    assign {read_valid_o, read_layer_o}            = {read_valid, read_layer};
    assign {row_ready, read_ready}                 = {row_ready_i, read_ready_i};
  end

  neuristor_sequencer #(`NEURISTOR_PARAMETERS) u_sequencer (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .column_valid_i, .column_ready_o, .column_codes_i,
    .regs_i         (schedule_regs),
    .judging_i      (judging_regs),
    .watch_i        (watch_regs),
    .shapes_i       (shapes),
    .last_columns_i (last_columns),
    .always_reads_i (always_reads),
    .checks_i       (checks),
    .check_mask_i   (check_mask),
    .start_i        (start),
    .frame_wanted_o (frame_wanted),
    .frame_taken_i  (frame_taken),
    .held_o         (held),
    .judged_i       (judged || checked),
    .row_room_i     (row_room),
    .row_reserve_o  (row_reserve),
    .spike_room_i   (spike_room),
    .spike_reserve_o(spike_reserve),
    .issue_o        (issue),
    .tag_o          (issue_tag),
    .sums_o         (sums),
    .retire_i       (retire),
    .retire_layer_i (tag.layer)
  );

  neuristor_neuron_array #(`NEURISTOR_PARAMETERS) u_neurons (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .synapse_i   (synapse_regs),
    .mif_i       (mif_regs),
    .rest_i      (rest_regs),
    .threshold_i (threshold_regs),
    .leaky_i     (leaky_regs),
    .load_i      (leaky_load),
    .load_place_i(bus.data[AddressBits-1:0]),
    .scales_i    (input_scales),
    .continues_i (continues),
    .valid_i     (issue),
    .tag_i       (issue_tag),
    .sums_i      (sums),
    .valid_o     (retire),
    .tag_o       (tag),
    .lanes_o     (trace_lanes_o),
    .spikes_o    (spikes),
    .saturation_o(update_clamped),
    .a_o         (trace_a_o),
    .current_o   (trace_current_o),
    .x1_o        (trace_x1_o),
    .x2_o        (trace_x2_o),
    .v_o         (trace_v_o),
    .u_o         (trace_u_o),
    .clamped_o   (trace_clamped_o)
  );

  neuristor_spike_output #(`NEURISTOR_PARAMETERS) u_spike_output (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .spike_valid_o, .spike_ready_i, .spike_neuron_o, .spike_tick_o,
    .room_o         (spike_room),
    .waiting_o      (spikes_waiting),
    .reserve_i      (spike_reserve),
    .update_valid_i (retire && watch_regs.spike_enable && tag.layer == watch_regs.spike_layer),
    .update_last_i  (tag.last_group),
    .update_spikes_i(spikes)
  );

  neuristor_class_decision #(`NEURISTOR_PARAMETERS) u_class_decision (
    .clk_i(awake_clk), .rst_ni(engine_rst_n), .ungate_i(ungate),
    .class_index_o, .class_score_o,
    .last_class_i (last_class),
    .margin_i     (margin),
    .checked_o    (checked),
    .is_settled_o (is_settled),
    .valid_i      (vote_valid),
    .vote_i       (vote),
    .class_valid_o(decided),
    .class_ready_i(class_ready_i && is_drained)
  );

  if (Streaming != 0) begin : gen_stream
    neuristor_stream_state #(`NEURISTOR_PARAMETERS) u_stream (
      .clk_i(awake_clk), .rst_ni(engine_rst_n), .register_rst_ni(register_rst_n), .ungate_i(ungate),
      .bus_i(bus), .reply_o(stream_reply), .finish_i(finish), .continues_o(continues)
    );
  end else begin : gen_no_stream
    assign {stream_reply, continues} = '0;
  end

  if (HasEarlyAnswer) begin : gen_early
    neuristor_early_stop #(`NEURISTOR_PARAMETERS) u_early_stop (
      .clk_i(awake_clk), .rst_ni(register_rst_n), .ungate_i(ungate),
      .bus_i       (bus),
      .reply_o     (early_reply),
      .schedule_i  (whole_schedule),
      .schedule_o  (schedule_regs),
      .checks_o    (checks),
      .mask_o      (check_mask),
      .margin_o    (margin),
      .checked_i   (checked),
      .is_settled_i(is_settled),
      .read_step_i (read_step)
    );
  end else begin : gen_no_early
    logic unused_progress;
    assign unused_progress = ^{is_settled, read_step};
    assign schedule_regs   = whole_schedule;
    assign {early_reply, checks, check_mask, margin} = '0;
  end

  if (HasLearner) begin : gen_learner
    vote_t                layer_vote;
    logic [ClassBits-1:0] last_rule_class;
    logic                 layer_vote_valid, offers_pulse;

    // The learner works only during a sample, and the programming engine only between samples. Two writers on
    // one line would destroy cells, so each also locks the other out.
    assign pulse_valid_o = offers_pulse && !cell_valid_o;

    neuristor_learner #(`NEURISTOR_PARAMETERS) u_learner (
      .clk_i(awake_clk), .rst_ni(engine_rst_n), .register_rst_ni(register_rst_n), .ungate_i(ungate),
      .row_pulses_o, .pulse_layer_o, .pulse_neuron_o,
      .pulse_level_o, .pulse_width_o, .pulse_last_o, .pulse_up_o, .pulse_down_o,
      .select_valid_o, .select_first_o, .select_layer_o, .select_group_o, .select_pulses_o,
      .pulse_valid_o  (offers_pulse),
      .pulse_ready_i  (pulse_ready_i && !cell_valid_o),
      .bus_i          (bus),
      .reply_o        (learner_reply),
      .last_layer_i   (schedule_regs.last_layer),
      .shapes_i       (shapes),
      .judging_o      (judging_regs),
      .last_class_o   (last_rule_class),
      .update_valid_i (retire),
      .update_tag_i   (tag),
      .update_u_i     (trace_u_o),
      .update_spikes_i(spikes),
      .vote_valid_o   (layer_vote_valid),
      .vote_o         (layer_vote),
      .judged_o       (judged),
      .row_sent_i     (row_valid_o && row_ready_i),
      .row_layer_i    (row_layer_o),
      .row_group_i    (row_group_o),
      .row_lanes_i    (row_lanes_o),
      .row_codes_i    (row_codes_o),
      .read_sent_i    (read_valid_o && read_ready_i),
      .read_judged_i  (read_judged),
      .read_layer_i   (read_layer_o),
      .blocked_o      (blocked)
    );
    if (IsThreshold) begin : gen_spike_votes
      assign {vote_valid, vote, last_class} = {layer_vote_valid, layer_vote, last_rule_class};
      assign outputs = trace_current_o;
    end else begin : gen_no_votes
      logic unused_votes;
      assign unused_votes = ^{layer_vote_valid, layer_vote, last_rule_class};
    end
  end else begin : gen_no_learner
    logic unused_inputs;
    assign unused_inputs = ^{pulse_ready_i, read_judged, tag};
    assign {learner_reply, judging_regs, judged, blocked} = '0;
    assign {row_pulses_o, pulse_valid_o, pulse_layer_o, pulse_neuron_o, pulse_level_o} = '0;
    assign {pulse_width_o, pulse_last_o, pulse_up_o, pulse_down_o} = '0;
    assign {select_valid_o, select_first_o, select_layer_o, select_group_o, select_pulses_o} = '0;
  end

  if (Programmer != 0) begin : gen_programmer
    assign holds_cells = cell_valid_o || blocked != '0;

    neuristor_programmer #(`NEURISTOR_PARAMETERS) u_programmer (
      .clk_i(awake_clk), .rst_ni(engine_rst_n), .register_rst_ni(register_rst_n), .ungate_i(ungate),
      .cell_valid_o, .cell_address_o, .cell_target_o, .cell_set_o, .cell_reset_o,
      .sense_valid_o, .sense_ready_i, .sense_code_i,
      .bus_i(bus), .reply_o(cell_reply)
    );
  end else begin : gen_no_programmer
    logic unused_sense;
    assign unused_sense = ^{sense_ready_i, sense_code_i};
    assign holds_cells  = 1'b0;
    assign {cell_reply, cell_valid_o, cell_address_o, cell_target_o, cell_set_o, cell_reset_o, sense_valid_o} = '0;
  end

  if (!IsThreshold) begin : gen_voltage_votes
    assign last_class = ClassBits'(output_shape.last_neuron);
    assign vote_valid = retire && is_output;
    assign vote       = {tag.first_step, tag.last_step, tag.last_group, HasEarlyAnswer && tag.judged, trace_v_o};
    
    // With its own synapse, a neuron at rest drives its rows with 0.
    for (genvar i = 0; i < Lanes; i++) begin : gen_lane
      logic signed [VBits-1:0] v, rest_v;
      logic signed [VBits:0]   above_rest;
      logic                    unused_clamped;

      assign v          = trace_v_o[i*VBits+:VBits];
      assign rest_v     = OwnSynapses != 0 ? rest_regs.rest_v : {VBits{1'b0}};
      assign above_rest = (VBits + 1)'(v) - (VBits + 1)'(rest_v);

      neuristor_saturate #(.InBits(VBits + 1), .OutBits(VBits)) u_limit (
        .value_i(above_rest), .value_o(outputs[i*VBits+:VBits]), .clamped_o(unused_clamped)
      );
    end
  end
endmodule
