// The digital core of a memristive spiking accelerator. It takes a sample's inputs, runs every step
// of every layer through the analog tiles and its own neuron lane, and gives the class. With a
// learner, it also writes the tiles.
// docs/core.md specifies each port and each cycle. No output depends combinationally on an input.
module neuristor_core (
  input  logic                                            clk_i,
  input  logic                                            rst_ni,
  // Registers
  input  logic                                            reg_write_valid_i,
  output logic                                            reg_write_ready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0] reg_write_address_i,
  input  logic        [31:0]                              reg_write_data_i,
  input  logic        [neuristor_pkg::RegAddressBits-1:0] reg_read_address_i,
  output logic        [31:0]                              reg_read_data_o,
  // A sample in, its class out
  input  logic                                            input_valid_i,
  output logic                                            input_ready_o,
  input  logic signed [neuristor_pkg::DacBits-1:0]        input_code_i,
  output logic                                            class_valid_o,
  input  logic                                            class_ready_i,
  output logic        [neuristor_pkg::ClassBits-1:0]      class_index_o,
  output logic signed [neuristor_pkg::ScoreBits-1:0]      class_score_o,
  // Tiles: latch a row's DAC, start a layer's ADCs, take their codes
  output logic                                            row_valid_o,
  input  logic                                            row_ready_i,
  output logic        [neuristor_pkg::LayerBits-1:0]      row_layer_o,
  output logic        [neuristor_pkg::RowBits-1:0]        row_index_o,
  output logic signed [neuristor_pkg::DacBits-1:0]        row_code_o,
  output logic signed [neuristor_pkg::PulseCountBits:0]   row_pulses_o,
  output logic                                            read_valid_o,
  input  logic                                            read_ready_i,
  output logic        [neuristor_pkg::LayerBits-1:0]      read_layer_o,
  input  logic                                            column_valid_i,
  output logic                                            column_ready_o,
  input  logic signed [neuristor_pkg::AdcBits-1:0]        column_code_i,
  // Tiles: write pulses on one neuron's column; silent without a learner
  output logic                                            pulse_valid_o,
  input  logic                                            pulse_ready_i,
  output logic        [neuristor_pkg::LayerBits-1:0]      pulse_layer_o,
  output logic        [neuristor_pkg::AddressBits-1:0]    pulse_neuron_o,
  output logic signed [neuristor_pkg::PulseCountBits:0]   pulse_level_o,
  output logic        [neuristor_pkg::PulseWidthBits-1:0] pulse_width_o,
  output logic                                            pulse_last_o,
  output logic                                            pulse_up_o,
  output logic                                            pulse_down_o,

  // Every write to the state RAM; cannot stall, and may be left open
  output logic                                            trace_valid_o,
  output logic        [neuristor_pkg::AddressBits-1:0]    trace_address_o,
  output logic signed [neuristor_pkg::CurrentBits-1:0]    trace_a_o,
  output logic signed [neuristor_pkg::CurrentBits-1:0]    trace_current_o,
  output logic        [neuristor_pkg::XBits-1:0]          trace_x1_o,
  output logic        [neuristor_pkg::XBits-1:0]          trace_x2_o,
  output logic signed [neuristor_pkg::VBits-1:0]          trace_v_o,
  output logic signed [neuristor_pkg::VBits-1:0]          trace_u_o,
  output logic        [neuristor_pkg::ClampedBits-1:0]    trace_clamped_o
);
  neuristor_pkg::schedule_regs_t                                schedule_regs;
  neuristor_pkg::neuron_regs_t                                  neuron_regs;
  neuristor_pkg::threshold_regs_t                               threshold_regs;
  neuristor_pkg::judging_regs_t                                 judging_regs;
  neuristor_pkg::reg_bus_t                                      bus;
  neuristor_pkg::vote_t                                         vote, layer_vote;
  neuristor_pkg::state_t                                        rest, state;
  neuristor_pkg::tag_t                                          issue_tag, tag;
  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ShapeBits-1:0] shapes;
  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] input_scales, dac_scales;
  logic [neuristor_pkg::RowBits-1:0]                            last_input;
  logic signed [neuristor_pkg::SumBits-1:0]                     sum;
  logic signed [neuristor_pkg::OutputBits-1:0]                  neuron_output;
  logic [neuristor_pkg::MaxLayers-1:0]                          blocked;
  logic [31:0]                                                  threshold_data, learner_data;
  logic frame_wanted, frame_taken, input_clamped, read_judged, held, judged, is_written, decided;
  logic vote_valid, layer_vote_valid;
  logic enable, busy, start, finish, issue, is_output, dac_clip;
  logic row_room, row_reserve, queue_valid, queue_ready, queue_last;

  // The class waits for the sample's last write.
  assign is_written      = !held && blocked == '0;
  assign class_valid_o   = decided && is_written;
  assign finish          = class_valid_o && class_ready_i;
  assign is_output       = tag.layer == schedule_regs.last_layer;
  assign trace_address_o = tag.address;
  assign {trace_a_o, trace_current_o, trace_x1_o, trace_x2_o, trace_v_o} = state;

  registers u_registers (
    .clk_i, .rst_ni,
    .write_valid_i    (reg_write_valid_i),
    .write_ready_o    (reg_write_ready_o),
    .write_address_i  (reg_write_address_i),
    .write_data_i     (reg_write_data_i),
    .read_address_i   (reg_read_address_i),
    .read_data_o      (reg_read_data_o),
    .bus_o            (bus),
    .other_read_data_i(threshold_data | learner_data),
    .busy_i           (busy),
    .saturation_i     ((trace_valid_o && |trace_clamped_o) || input_clamped),
    .dac_clip_i       (dac_clip),
    .enable_o         (enable),
    .last_input_o     (last_input),
    .schedule_o       (schedule_regs),
    .neuron_o         (neuron_regs),
    .rest_o           (rest),
    .shapes_o         (shapes),
    .input_scales_o   (input_scales),
    .dac_scales_o     (dac_scales)
  );

  sequencer u_sequencer (
    .clk_i, .rst_ni, .column_valid_i, .column_ready_o, .column_code_i,
    .regs_i        (schedule_regs),
    .judging_i     (judging_regs),
    .shapes_i      (shapes),
    .start_i       (start),
    .frame_wanted_o(frame_wanted),
    .frame_taken_i (frame_taken),
    .held_o        (held),
    .judged_i      (judged),
    .row_room_i    (row_room),
    .row_reserve_o (row_reserve),
    .issue_o       (issue),
    .tag_o         (issue_tag),
    .sum_o         (sum),
    .retire_i      (trace_valid_o),
    .retire_layer_i(tag.layer)
  );

  neuron_lane u_lane (
    .clk_i, .rst_ni,
    .regs_i          (neuron_regs),
    .threshold_regs_i(threshold_regs),
    .rest_i          (rest),
    .scales_i        (input_scales),
    .valid_i         (issue),
    .tag_i           (issue_tag),
    .sum_i           (sum),
    .valid_o         (trace_valid_o),
    .tag_o           (tag),
    .state_o         (state),
    .u_o             (trace_u_o),
    .clamped_o       (trace_clamped_o)
  );

  row_feeder u_row_feeder (
    .clk_i, .rst_ni, .input_valid_i, .input_ready_o, .input_code_i, .row_layer_o, .row_code_o,
    .enable_i        (enable),
    .last_input_i    (last_input),
    .scales_i        (dac_scales),
    .q_leak_i        (neuron_regs.synapse_leak),
    .p_gain_i        (neuron_regs.synapse_gain),
    .threshold_regs_i(threshold_regs),
    .busy_o          (busy),
    .start_o         (start),
    .finish_i        (finish),
    .frame_wanted_i  (frame_wanted),
    .frame_taken_o   (frame_taken),
    .room_o          (row_room),
    .reserve_i       (row_reserve),
    .update_valid_i  (trace_valid_o && !is_output),
    .update_layer_i  (tag.layer),
    .update_last_i   (tag.last_neuron),
    .update_output_i (neuron_output),
    .clipped_o       (dac_clip),
    .trace_clamped_o (input_clamped),
    .row_valid_o     (queue_valid),
    .row_ready_i     (queue_ready),
    .row_last_o      (queue_last)
  );

  tile_port u_tile_port (
    .clk_i, .rst_ni, .row_valid_o, .row_ready_i, .row_index_o,
    .read_valid_o, .read_ready_i, .read_layer_o,
    .regs_i       (schedule_regs),
    .judging_i    (judging_regs),
    .blocked_i    (blocked),
    .start_i      (start),
    .finish_i     (finish),
    .queue_valid_i(queue_valid),
    .queue_ready_o(queue_ready),
    .queue_layer_i(row_layer_o),
    .queue_last_i (queue_last),
    .read_judged_o(read_judged)
  );

  class_decision u_class_decision (
    .clk_i, .rst_ni, .class_index_o, .class_score_o,
    .valid_i      (vote_valid),
    .vote_i       (vote),
    .class_valid_o(decided),
    .class_ready_i(class_ready_i && is_written)
  );

  if (neuristor_pkg::IsThreshold) begin : gen_threshold
    assign neuron_output      = trace_current_o;
    assign {vote_valid, vote} = {layer_vote_valid, layer_vote};
    threshold_registers u_registers (
      .clk_i, .rst_ni, .bus_i(bus), .read_data_o(threshold_data), .regs_o(threshold_regs)
    );
  end else begin : gen_mif
    logic unused_votes;
    assign unused_votes  = ^{layer_vote_valid, layer_vote};
    assign neuron_output = trace_v_o;
    assign vote_valid    = trace_valid_o && is_output;
    assign vote          = {tag.first_step, tag.last_step, tag.last_neuron, trace_v_o};
    assign {threshold_regs, threshold_data} = '0;
  end

  if (neuristor_pkg::HasLearner) begin : gen_learner
    learner u_learner (
      .clk_i, .rst_ni, .row_pulses_o, .pulse_valid_o, .pulse_ready_i, .pulse_layer_o, .pulse_neuron_o,
      .pulse_level_o, .pulse_width_o, .pulse_last_o, .pulse_up_o, .pulse_down_o,
      .bus_i         (bus),
      .read_data_o   (learner_data),
      .last_layer_i  (schedule_regs.last_layer),
      .shapes_i      (shapes),
      .judging_o     (judging_regs),
      .update_valid_i(trace_valid_o),
      .update_tag_i  (tag),
      .update_u_i    (trace_u_o),
      .vote_valid_o  (layer_vote_valid),
      .vote_o        (layer_vote),
      .judged_o      (judged),
      .row_sent_i    (row_valid_o && row_ready_i),
      .row_first_i   (row_index_o == '0),
      .row_layer_i   (row_layer_o),
      .row_code_i    (row_code_o),
      .read_sent_i   (read_valid_o && read_ready_i),
      .read_judged_i (read_judged),
      .read_layer_i  (read_layer_o),
      .blocked_o     (blocked)
    );
  end else begin : gen_no_learner
    logic unused_inputs;
    assign unused_inputs = ^{pulse_ready_i, bus, read_judged, tag};
    assign {learner_data, judging_regs, layer_vote_valid, layer_vote, judged, blocked} = '0;
    assign {row_pulses_o, pulse_valid_o, pulse_layer_o, pulse_neuron_o, pulse_level_o} = '0;
    assign {pulse_width_o, pulse_last_o, pulse_up_o, pulse_down_o} = '0;
  end
endmodule
