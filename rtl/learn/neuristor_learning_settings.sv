// The learning rule's registers and counters, and the port that loads its tables.
// Latency: a write shows after 1 cycle. The reply and table_o are combinational.
module neuristor_learning_settings #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                               clk_i,
  input  logic                                               rst_ni,
  input  logic                                               ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]                  bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0]                reply_o,
  input  logic                                               up_events_i,
  input  logic                                               down_events_i,
  input  logic                                               pulses_i,
  input  logic                                               queue_full_cycles_i,
  input  logic                                               theta_write_i,
  input  logic [LayerBits-1:0]                               theta_layer_i,
  input  logic [neuristor_pkg::ThetaBits-1:0]                theta_i,
  input  logic                                               seed_write_i,  // for theta_layer_i
  input  logic [SeedBits-1:0]                                seed_i,
  output logic [JudgingRegsBits-1:0]                         judging_o,
  output logic [LossRegsBits-1:0]                            loss_o,
  output logic [TriggerRegsBits-1:0]                         trigger_o,
  output logic [TableWriteBits-1:0]                          table_o,
  output logic [MaxLayers*neuristor_pkg::ThetaBits-1:0]      thetas_o,
  output logic [MaxLayers*ScaleBits-1:0]                     width_scales_o,
  output logic [MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts_o,
  output logic [MaxLayers*BoxBits-1:0]                       boxes_o,
  output logic [MaxLayers*CarryAddressBits-1:0]              first_carries_o,
  output logic [MaxLayers*SeedBits-1:0]                      seeds_o
);
  `include "neuristor_types.svh"

  reg_bus_t bus;

  assign bus = bus_i;

  localparam int ThetaBits      = neuristor_pkg::ThetaBits;
  localparam int CountShiftBits = neuristor_pkg::CountShiftBits;
  localparam int ReplyBits      = neuristor_pkg::ReplyBits;

  reg_reply_t                     learning_reply;
  logic [MaxLayers*ReplyBits-1:0] layer_replies;
  logic [31:0]                    entry;
  logic                           loads_entry, unused_entry;

  neuristor_learning_registers #(`NEURISTOR_PARAMETERS) u_learning (
    .clk_i, .rst_ni, .ungate_i, .bus_i(bus), .judging_o, .loss_o, .trigger_o,
    .up_events_i, .down_events_i, .pulses_i, .queue_full_cycles_i,
    .reply_o         (learning_reply),
    .feedback_write_o(loads_entry)
  );
  assign entry        = bus.data;
  assign unused_entry = ^entry;
  assign table_o = {
    loads_entry,
    entry[neuristor_pkg::FeedbackAddressBit+:AddressBits],
    entry[neuristor_pkg::FeedbackClassBit+:ClassBits],
    entry[neuristor_pkg::FeedbackReadoutBit],
    entry[neuristor_pkg::FeedbackWeightBit+:neuristor_pkg::FeedbackBits]
  };

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic is_visited;
    assign is_visited = 32'(theta_layer_i) == i;
    neuristor_rule_registers #(
      `NEURISTOR_PARAMETERS, .Base(neuristor_pkg::RuleRegBase + i * neuristor_pkg::RuleRegStride)
    ) u_rule (
      .clk_i, .rst_ni, .ungate_i, .bus_i(bus), .theta_i, .seed_i,
      .reply_o      (layer_replies[i*ReplyBits+:ReplyBits]),
      .theta_moves_i(theta_write_i && is_visited),
      .seed_moves_i (seed_write_i && is_visited),
      .seed_o       (seeds_o[i*SeedBits+:SeedBits]),
      .theta_o      (thetas_o[i*ThetaBits+:ThetaBits]),
      .width_scale_o(width_scales_o[i*ScaleBits+:ScaleBits]),
      .count_shift_o(count_shifts_o[i*CountShiftBits+:CountShiftBits]),
      .box_o        (boxes_o[i*BoxBits+:BoxBits]),
      .first_carry_o(first_carries_o[i*CarryAddressBits+:CarryAddressBits])
    );
  end

  neuristor_reply_merge #(.Count(MaxLayers + 1)) u_reply (.replies_i({learning_reply, layer_replies}), .reply_o);
endmodule
