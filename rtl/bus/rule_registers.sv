// The learning rule's registers and counters, and the port that loads its tables.
// Latency: a write shows after 1 cycle. The read is combinational, and 0 for other addresses.
module rule_registers (
  input  logic                                                              clk_i,
  input  logic                                                              rst_ni,
  input  neuristor_pkg::reg_bus_t                                           bus_i,
  output logic [31:0]                                                       read_data_o,
  input  logic                                                              up_event_i,
  input  logic                                                              down_event_i,
  input  logic                                                              pulse_i,
  input  logic                                                              queue_full_i,
  input  logic                                                              theta_write_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                               theta_layer_i,
  input  logic [neuristor_pkg::ThetaBits-1:0]                               theta_i,
  output neuristor_pkg::judging_regs_t                                      judging_o,
  output neuristor_pkg::loss_regs_t                                         loss_o,
  output neuristor_pkg::trigger_regs_t                                      trigger_o,
  output neuristor_pkg::table_write_t                                       table_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ThetaBits-1:0]      thetas_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0]      width_scales_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::CountShiftBits-1:0] count_shifts_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::BoxBits-1:0]        boxes_o
);
  localparam int MaxLayers      = neuristor_pkg::MaxLayers;
  localparam int LayerBits      = neuristor_pkg::LayerBits;
  localparam int ClassBits      = neuristor_pkg::ClassBits;
  localparam int StepBits       = neuristor_pkg::StepBits;
  localparam int TargetBits     = neuristor_pkg::VoteBits - 1;
  localparam int RateBits       = neuristor_pkg::EventRateBits;
  localparam int ThetaBits      = neuristor_pkg::ThetaBits;
  localparam int ThetaShiftBits = neuristor_pkg::ThetaShiftBits;
  localparam int ScaleBits      = neuristor_pkg::ScaleBits;
  localparam int CountShiftBits = neuristor_pkg::CountShiftBits;
  localparam int BoxBits        = neuristor_pkg::BoxBits;

  logic [31:0]             data, up_events, down_events, pulses, queue_full_cycles;
  logic [MaxLayers*32-1:0] layer_data;

  assign data    = bus_i.data;
  assign table_o = {
    bus_i.write && 32'(bus_i.write_address) == neuristor_pkg::RegFeedback,
    data[neuristor_pkg::FeedbackAddressBit+:neuristor_pkg::AddressBits],
    data[neuristor_pkg::FeedbackClassBit+:ClassBits],
    data[neuristor_pkg::FeedbackReadoutBit],
    data[neuristor_pkg::FeedbackBits-1:0]
  };

  counter u_up_events (.clk_i, .rst_ni, .count_i(up_event_i), .value_o(up_events));
  counter u_down_events (.clk_i, .rst_ni, .count_i(down_event_i), .value_o(down_events));
  counter u_pulses (.clk_i, .rst_ni, .count_i(pulse_i), .value_o(pulses));
  counter u_queue_full (.clk_i, .rst_ni, .count_i(queue_full_i), .value_o(queue_full_cycles));

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    layer_rule_registers #(
      .Base(neuristor_pkg::RuleRegBase + i * neuristor_pkg::LayerRegStride)
    ) u_registers (
      .clk_i, .rst_ni, .bus_i, .theta_i,
      .read_data_o  (layer_data[i*32+:32]),
      .theta_write_i(theta_write_i && theta_layer_i == LayerBits'(i)),
      .theta_o      (thetas_o[i*ThetaBits+:ThetaBits]),
      .width_scale_o(width_scales_o[i*ScaleBits+:ScaleBits]),
      .count_shift_o(count_shifts_o[i*CountShiftBits+:CountShiftBits]),
      .box_o        (boxes_o[i*BoxBits+:BoxBits])
    );
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      judging_o <= '0;
      loss_o    <= '0;
      trigger_o <= '0;
    end else if (bus_i.write) begin
      case (32'(bus_i.write_address))
        neuristor_pkg::RegLearn:         judging_o.learn           <= data[0];
        neuristor_pkg::RegFirstVoteStep: judging_o.first_vote_step <= StepBits'(data);
        neuristor_pkg::RegLabel:         loss_o.label              <= ClassBits'(data);
        neuristor_pkg::RegLastClass:     loss_o.last_class         <= ClassBits'(data);
        neuristor_pkg::RegTarget:        loss_o.target             <= TargetBits'(data);
        neuristor_pkg::RegForm:          trigger_o.form            <= data[1:0];
        neuristor_pkg::RegEventRate:     trigger_o.event_rate      <= RateBits'(data);
        neuristor_pkg::RegThetaShift:    trigger_o.theta_shift     <= ThetaShiftBits'(data);
        default: ;
      endcase
    end
  end

  always_comb begin
    case (32'(bus_i.read_address))
      neuristor_pkg::RegLearn:           read_data_o = 32'(judging_o.learn);
      neuristor_pkg::RegFirstVoteStep:   read_data_o = 32'(judging_o.first_vote_step);
      neuristor_pkg::RegLabel:           read_data_o = 32'(loss_o.label);
      neuristor_pkg::RegLastClass:       read_data_o = 32'(loss_o.last_class);
      neuristor_pkg::RegTarget:          read_data_o = 32'(loss_o.target);
      neuristor_pkg::RegForm:            read_data_o = 32'(trigger_o.form);
      neuristor_pkg::RegEventRate:       read_data_o = 32'(trigger_o.event_rate);
      neuristor_pkg::RegThetaShift:      read_data_o = 32'(trigger_o.theta_shift);
      neuristor_pkg::RegUpEvents:        read_data_o = up_events;
      neuristor_pkg::RegDownEvents:      read_data_o = down_events;
      neuristor_pkg::RegPulses:          read_data_o = pulses;
      neuristor_pkg::RegQueueFullCycles: read_data_o = queue_full_cycles;
      default:                           read_data_o = '0;
    endcase
    for (int i = 0; i < MaxLayers; i++) read_data_o = read_data_o | layer_data[i*32+:32];
  end
endmodule
