// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_learning_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                feedback_write_o,
  input  logic                                up_events_i,
  input  logic                                down_events_i,
  input  logic                                pulses_i,
  input  logic                                queue_full_cycles_i,
  output logic [JudgingRegsBits-1:0]          judging_o,
  output logic [LossRegsBits-1:0]             loss_o,
  output logic [TriggerRegsBits-1:0]          trigger_o
);
  `include "neuristor_types.svh"

  reg_bus_t                                 bus;
  logic [31:0]                              write_data, read_data;
  logic                                     gated_clk, readable, writable, unused_bus;
  logic                                     learn_q;
  logic [ClassBits-1:0]                     label_q;
  logic [ClassBits-1:0]                     last_class_q;
  logic [StepBits-1:0]                      first_vote_step_q;
  logic [VoteBits-1-1:0]                    target_q;
  logic [1:0]                               form_q;
  logic [neuristor_pkg::EventRateBits-1:0]  event_rate_q;
  logic [neuristor_pkg::ThetaShiftBits-1:0] theta_shift_q;
  logic [CounterBits-1:0]                   up_events_q;
  logic [CounterBits-1:0]                   down_events_q;
  logic [CounterBits-1:0]                   pulses_q;
  logic [CounterBits-1:0]                   queue_full_cycles_q;
  logic                                     hits_learn;
  logic                                     hits_label;
  logic                                     hits_last_class;
  logic                                     hits_first_vote_step;
  logic                                     hits_target;
  logic                                     hits_form;
  logic                                     hits_event_rate;
  logic                                     hits_theta_shift;
  logic                                     hits_feedback;
  logic                                     hits_up_events;
  logic                                     hits_down_events;
  logic                                     hits_pulses;
  logic                                     hits_queue_full_cycles;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_learn, hits_label, hits_last_class, hits_first_vote_step,
    hits_target, hits_form, hits_event_rate, hits_theta_shift,
    hits_feedback, hits_up_events, hits_down_events, hits_pulses,
    hits_queue_full_cycles
  };
  assign judging_o = {
    learn_q, first_vote_step_q
  };
  assign loss_o = {
    label_q, last_class_q, target_q
  };
  assign trigger_o = {
    form_q, event_rate_q, theta_shift_q
  };

  assign hits_learn = 32'(bus.write_word) == neuristor_pkg::RegLearn / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) learn_q <= '0;
    else if (bus.write && hits_learn) learn_q <= write_data[0];
  end

  assign hits_label = 32'(bus.write_word) == neuristor_pkg::RegLabel / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) label_q <= '0;
    else if (bus.write && hits_label) label_q <= write_data[ClassBits-1:0];
  end

  assign hits_last_class = 32'(bus.write_word) == neuristor_pkg::RegLastClass / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_class_q <= '0;
    else if (bus.write && hits_last_class) last_class_q <= write_data[ClassBits-1:0];
  end

  assign hits_first_vote_step = 32'(bus.write_word) == neuristor_pkg::RegFirstVoteStep / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) first_vote_step_q <= '0;
    else if (bus.write && hits_first_vote_step) first_vote_step_q <= write_data[StepBits-1:0];
  end

  assign hits_target = 32'(bus.write_word) == neuristor_pkg::RegTarget / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) target_q <= '0;
    else if (bus.write && hits_target) target_q <= write_data[VoteBits-1-1:0];
  end

  assign hits_form = 32'(bus.write_word) == neuristor_pkg::RegForm / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) form_q <= '0;
    else if (bus.write && hits_form) form_q <= write_data[1:0];
  end

  assign hits_event_rate = 32'(bus.write_word) == neuristor_pkg::RegEventRate / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) event_rate_q <= '0;
    else if (bus.write && hits_event_rate) event_rate_q <= write_data[neuristor_pkg::EventRateBits-1:0];
  end

  assign hits_theta_shift = 32'(bus.write_word) == neuristor_pkg::RegThetaShift / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) theta_shift_q <= '0;
    else if (bus.write && hits_theta_shift) theta_shift_q <= write_data[neuristor_pkg::ThetaShiftBits-1:0];
  end

  assign hits_feedback = 32'(bus.write_word) == neuristor_pkg::RegFeedback / 4 && !bus.busy;
  assign feedback_write_o = bus.write && hits_feedback;

  assign hits_up_events = 32'(bus.write_word) == neuristor_pkg::RegUpEvents / 4;
  neuristor_counter #(.Bits(CounterBits)) u_up_events (
    .clk_i, .rst_ni, .ungate_i, .count_i(up_events_i), .value_o(up_events_q),
    .load_i(bus.write && hits_up_events), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_down_events = 32'(bus.write_word) == neuristor_pkg::RegDownEvents / 4;
  neuristor_counter #(.Bits(CounterBits)) u_down_events (
    .clk_i, .rst_ni, .ungate_i, .count_i(down_events_i), .value_o(down_events_q),
    .load_i(bus.write && hits_down_events), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_pulses = 32'(bus.write_word) == neuristor_pkg::RegPulses / 4;
  neuristor_counter #(.Bits(CounterBits)) u_pulses (
    .clk_i, .rst_ni, .ungate_i, .count_i(pulses_i), .value_o(pulses_q),
    .load_i(bus.write && hits_pulses), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_queue_full_cycles = 32'(bus.write_word) == neuristor_pkg::RegQueueFullCycles / 4;
  neuristor_counter #(.Bits(CounterBits)) u_queue_full_cycles (
    .clk_i, .rst_ni, .ungate_i, .count_i(queue_full_cycles_i), .value_o(queue_full_cycles_q),
    .load_i(bus.write && hits_queue_full_cycles), .value_i(write_data[CounterBits-1:0])
  );

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegLearn / 4:           read_data = 32'(learn_q);
      neuristor_pkg::RegLabel / 4:           read_data = 32'(label_q);
      neuristor_pkg::RegLastClass / 4:       read_data = 32'(last_class_q);
      neuristor_pkg::RegFirstVoteStep / 4:   read_data = 32'(first_vote_step_q);
      neuristor_pkg::RegTarget / 4:          read_data = 32'(target_q);
      neuristor_pkg::RegForm / 4:            read_data = 32'(form_q);
      neuristor_pkg::RegEventRate / 4:       read_data = 32'(event_rate_q);
      neuristor_pkg::RegThetaShift / 4:      read_data = 32'(theta_shift_q);
      neuristor_pkg::RegUpEvents / 4:        read_data = 32'(up_events_q);
      neuristor_pkg::RegDownEvents / 4:      read_data = 32'(down_events_q);
      neuristor_pkg::RegPulses / 4:          read_data = 32'(pulses_q);
      neuristor_pkg::RegQueueFullCycles / 4: read_data = 32'(queue_full_cycles_q);
      default:                               {readable, read_data} = '0;
    endcase
  end
endmodule
