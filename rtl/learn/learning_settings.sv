// The learning rule's registers and counters, and the port that loads its tables.
// Latency: a write shows after 1 cycle. The reply and table_o are combinational.
module learning_settings (
  input  logic                                                              clk_i,
  input  logic                                                              rst_ni,
  input  reg_bus_t                                                          bus_i,
  output reg_reply_t                                                        reply_o,
  input  logic                                                              up_events_i,
  input  logic                                                              down_events_i,
  input  logic                                                              pulses_i,
  input  logic                                                              queue_full_cycles_i,
  input  logic                                                              theta_write_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                               theta_layer_i,
  input  logic [neuristor_pkg::ThetaBits-1:0]                               theta_i,
  output judging_regs_t                                                     judging_o,
  output loss_regs_t                                                        loss_o,
  output trigger_regs_t                                                     trigger_o,
  output table_write_t                                                      table_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ThetaBits-1:0]      thetas_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0]      width_scales_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::BoxBits-1:0]        boxes_o
);
  localparam int MaxLayers      = neuristor_pkg::MaxLayers;
  localparam int ThetaBits      = neuristor_pkg::ThetaBits;
  localparam int ScaleBits      = neuristor_pkg::ScaleBits;
  localparam int CountShiftBits = neuristor_pkg::CountShiftBits;
  localparam int BoxBits        = neuristor_pkg::BoxBits;
  localparam int ReplyBits      = neuristor_pkg::ReplyBits;

  reg_reply_t                     learning_reply;
  logic [MaxLayers*ReplyBits-1:0] layer_replies;
  logic [31:0]                    entry;
  logic                           loads_entry, unused_entry;

  learning_registers u_learning (
    .clk_i, .rst_ni, .bus_i, .judging_o, .loss_o, .trigger_o,
    .up_events_i, .down_events_i, .pulses_i, .queue_full_cycles_i,
    .reply_o         (learning_reply),
    .feedback_write_o(loads_entry)
  );
  assign entry        = bus_i.data;
  assign unused_entry = ^entry;
  assign table_o = {
    loads_entry,
    entry[neuristor_pkg::FeedbackAddressBit+:neuristor_pkg::AddressBits],
    entry[neuristor_pkg::FeedbackClassBit+:neuristor_pkg::ClassBits],
    entry[neuristor_pkg::FeedbackReadoutBit],
    entry[neuristor_pkg::FeedbackWeightBit+:neuristor_pkg::FeedbackBits]
  };

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic moves;
    assign moves = theta_write_i && 32'(theta_layer_i) == i;
    rule_registers #(.Base(neuristor_pkg::RuleRegBase + i * neuristor_pkg::RuleRegStride)) u_rule (
      .clk_i, .rst_ni, .bus_i, .theta_i,
      .reply_o      (layer_replies[i*ReplyBits+:ReplyBits]),
      .theta_moves_i(moves),
      .theta_o      (thetas_o[i*ThetaBits+:ThetaBits]),
      .width_scale_o(width_scales_o[i*ScaleBits+:ScaleBits]),
      .count_shift_o(count_shifts_o[i*CountShiftBits+:CountShiftBits]),
      .box_o        (boxes_o[i*BoxBits+:BoxBits])
    );
  end

  reply_merge #(.Count(MaxLayers + 1)) u_reply (.replies_i({learning_reply, layer_replies}), .reply_o);
endmodule
