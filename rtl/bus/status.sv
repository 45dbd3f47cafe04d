// What the host can see of the core's work: the counters, the last class, and the interrupt.
// Latency: 1 cycle from a cause to its counter or flag, and 1 more to irq_o, which is a flip-flop.
module status (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  reg_bus_t                                   bus_i,
  output reg_reply_t                                 reply_o,
  output logic                                       enable_o,
  output logic                                       irq_o,
  input  logic                                       saturation_i,
  input  logic                                       dac_clip_i,
  input  logic                                       event_taken_i,
  input  logic                                       stray_event_i,
  input  logic                                       spike_sent_i,
  input  logic                                       class_taken_i,
  input  logic        [neuristor_pkg::ClassBits-1:0] class_index_i,
  input  logic signed [neuristor_pkg::ScoreBits-1:0] class_score_i
);
  localparam int InterruptBits = neuristor_pkg::InterruptBits;

  logic        [InterruptBits-1:0]            causes, flags, enabled;
  logic        [neuristor_pkg::ClassBits-1:0] index_q;
  logic signed [neuristor_pkg::ScoreBits-1:0] score_q;
  logic        [63:0]                         score;

  assign causes[neuristor_pkg::InterruptStatusClassBit]      = class_taken_i;
  assign causes[neuristor_pkg::InterruptStatusSaturationBit] = saturation_i;
  assign causes[neuristor_pkg::InterruptStatusStrayEventBit] = stray_event_i;
  assign score = 64'(score_q);

  system_registers u_registers (
    .clk_i, .rst_ni, .bus_i, .reply_o, .enable_o,
    .busy_i            (bus_i.busy),
    .saturations_i     (saturation_i),
    .dac_clips_i       (dac_clip_i),
    .samples_i         (class_taken_i),
    .busy_cycles_i     (bus_i.busy),
    .input_events_i    (event_taken_i),
    .output_spikes_i   (spike_sent_i),
    .interrupt_enable_o(enabled),
    .interrupt_status_i(causes),
    .interrupt_status_o(flags),
    .class_index_i     (index_q),
    .score_low_i       (score[31:0]),
    .score_high_i      (score[63:32])
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      irq_o   <= 1'b0;
      index_q <= '0;
      score_q <= '0;
    end else begin
      irq_o <= |(flags & enabled);
      if (class_taken_i) begin
        index_q <= class_index_i;
        score_q <= class_score_i;
      end
    end
  end
endmodule
