// What the host can see of the core's work: the counters, the last class, and the interrupt. It also
// decodes the writes that are events or commands.
// Latency: 1 cycle from a cause to its counter or flag, and 1 more to irq_o, which is a flip-flop.
module neuristor_status #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  logic                                       ungate_i,
  input  logic        [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic        [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                       enable_o,
  output logic                                       irq_o,
  output logic                                       irq_changes_o,
  output logic                                       event_o,
  output logic                                       last_event_o,
  output logic                                       command_o,
  input  logic                                       busy_i,
  input  logic                                       listening_i,
  input  logic                                       saturation_i,
  input  logic                                       dac_clip_i,
  input  logic                                       event_taken_i,
  input  logic                                       stray_event_i,
  input  logic                                       spike_sent_i,
  input  logic                                       class_taken_i,
  input  logic        [ClassBits-1:0]                class_index_i,
  input  logic signed [ScoreBits-1:0]                class_score_i
);
  logic        [neuristor_pkg::InterruptBits-1:0] causes, flags, enabled;
  logic        [ClassBits-1:0]                    index_q;
  logic signed [ScoreBits-1:0]                    score_q;
  logic        [63:0]                             score;
  logic                                           gated_clk, irq_d;

  assign causes[neuristor_pkg::InterruptStatusClassBit]      = class_taken_i;
  assign causes[neuristor_pkg::InterruptStatusSaturationBit] = saturation_i;
  assign causes[neuristor_pkg::InterruptStatusStrayEventBit] = stray_event_i;

  assign score         = 64'(score_q);
  assign irq_d         = |(flags & enabled);
  assign irq_changes_o = irq_d != irq_o;

  neuristor_system_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o, .enable_o, .busy_i, .listening_i,
    .saturations_i     (saturation_i),
    .dac_clips_i       (dac_clip_i),
    .samples_i         (class_taken_i),
    .busy_cycles_i     (busy_i),
    .input_events_i    (event_taken_i),
    .output_spikes_i   (spike_sent_i),
    .interrupt_enable_o(enabled),
    .interrupt_status_i(causes),
    .interrupt_status_o(flags),
    .class_index_i     (index_q),
    .score_low_i       (score[31:0]),
    .score_high_i      (score[63:32]),
    .event_write_o     (event_o),
    .last_event_write_o(last_event_o),
    .command_write_o   (command_o)
  );

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(class_taken_i || irq_changes_o), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      irq_o   <= 1'b0;
      index_q <= '0;
      score_q <= '0;
    end else begin
      irq_o <= irq_d;
      if (class_taken_i) {index_q, score_q} <= {class_index_i, class_score_i};
    end
  end
endmodule
