// Queues the DAC codes for the tiles' rows: a frame's inputs, or their traces, for layer 0, and each
// hidden neuron's output for the layer after its own. It also knows whether a sample is running.
// Latency: 3 cycles from update_valid_i to row_valid_o, and 1 from an input, or 7 through its traces.
// Updates cannot stall: each has reserved its place.
module row_feeder (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  input  synapse_regs_t                                                synapse_i,
  input  logic [neuristor_pkg::CoefficientBits-1:0]                    p_leak_i,
  input  input_regs_t                                                  input_regs_i,
  output logic                                                         running_o,
  output logic                                                         start_o,  // the first frame is in
  input  logic                                                         finish_i,  // the class is taken
  input  logic                                                         frame_wanted_i,
  output logic                                                         frame_taken_o,

  input  logic                                                         input_valid_i,
  output logic                                                         input_ready_o,
  input  logic [neuristor_pkg::RowGroupBits-1:0]                       input_group_i,
  input  logic [neuristor_pkg::Lanes-1:0]                              input_lanes_i,
  input  logic                                                         input_last_i,
  input  logic [neuristor_pkg::Lanes*neuristor_pkg::DacBits-1:0]       input_codes_i,

  output logic                                                         room_o,
  input  logic                                                         reserve_i,
  input  logic                                                         update_valid_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                          update_layer_i,
  input  logic [neuristor_pkg::Lanes-1:0]                              update_lanes_i,
  input  logic                                                         update_last_i,
  input  logic [neuristor_pkg::Lanes*neuristor_pkg::OutputBits-1:0]    update_outputs_i,
  output logic                                                         clipped_o,
  output logic                                                         trace_clamped_o,

  output logic                                                         row_valid_o,
  input  logic                                                         row_ready_i,
  output logic [neuristor_pkg::LayerBits-1:0]                          row_layer_o,
  output logic [neuristor_pkg::Lanes-1:0]                              row_lanes_o,
  output logic                                                         row_last_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::DacBits-1:0]       row_codes_o
);
  localparam int Lanes      = neuristor_pkg::Lanes;
  localparam int LayerBits  = neuristor_pkg::LayerBits;
  localparam int DacBits    = neuristor_pkg::DacBits;
  localparam int ScaleBits  = neuristor_pkg::ScaleBits;
  localparam int OutputBits = neuristor_pkg::OutputBits;
  localparam int PlaceBits  = LayerBits + Lanes + 1;

  logic input_taken, settled;

  // A later frame waits for the rows that are on their way, so that no two layers' rows mix.
  assign input_ready_o = room_o && (!running_o || (frame_wanted_i && (input_group_i != '0 || settled)));
  assign input_taken   = input_valid_i && input_ready_o;
  assign frame_taken_o = input_taken && input_last_i;
  assign start_o       = frame_taken_o && !running_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) running_o <= 1'b0;
    else running_o <= start_o || (running_o && !finish_i);
  end

  // What goes through the scalers: hidden neurons' outputs and, for threshold neurons, the inputs' traces.
  scale_t                      scale, update_scale;
  logic [Lanes*OutputBits-1:0] values;
  logic [PlaceBits-1:0]        place, update_place;
  logic                        scales, code_taken;

  assign update_scale = scales_i[update_layer_i*ScaleBits+:ScaleBits];
  assign update_place = {update_layer_i + 1'b1, update_lanes_i, update_last_i};

  if (neuristor_pkg::IsThreshold) begin : gen_traces
    logic [neuristor_pkg::RowGroupBits-1:0] group;
    logic [Lanes*OutputBits-1:0]            traces;
    logic [Lanes-1:0]                       lanes, clamped;
    logic                                   valid, last;

    valid_line #(.Cycles(neuristor_pkg::TraceLatency)) u_valid (
      .clk_i, .rst_ni, .valid_i(input_taken), .valid_o(valid)
    );
    delay_line #(.Bits(neuristor_pkg::RowGroupBits + Lanes + 1), .Cycles(neuristor_pkg::TraceLatency)) u_place (
      .clk_i, .data_i({input_group_i, input_lanes_i, input_last_i}), .data_o({group, lanes, last})
    );
    for (genvar i = 0; i < Lanes; i++) begin : gen_lane
      input_traces u_traces (
        .clk_i, .synapse_i, .p_leak_i,
        .weight_i     (input_regs_i.input_weight),
        .first_frame_i(!running_o),
        .read_group_i (input_group_i),
        .count_i      (input_codes_i[i*DacBits+:DacBits]),
        .write_i      (valid && lanes[i]),
        .write_group_i(group),
        .p_o          (traces[i*OutputBits+:OutputBits]),
        .clamped_o    (clamped[i])
      );
    end
    assign code_taken      = 1'b0;
    assign trace_clamped_o = |clamped;
    assign scales          = valid || update_valid_i;
    assign values          = valid ? traces : update_outputs_i;
    assign scale           = valid ? {input_regs_i.input_dac_gain, input_regs_i.input_dac_shift} : update_scale;
    assign place           = valid ? {LayerBits'(0), lanes, last} : update_place;
`ifndef SYNTHESIS
    always @(posedge clk_i) assert (!(valid && update_valid_i));
`endif
  end else begin : gen_codes
    logic unused_regs;
    assign unused_regs     = ^{synapse_i, p_leak_i, input_regs_i};
    assign code_taken      = input_taken;
    assign trace_clamped_o = 1'b0;
    assign {scales, values, scale, place} = {update_valid_i, update_outputs_i, update_scale, update_place};
  end

  logic [Lanes*DacBits-1:0] scaled_codes;
  logic [PlaceBits-1:0]     scaled_place;
  logic [Lanes-1:0]         clipped;
  logic                     scaled_valid;

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    scaler #(.InBits(OutputBits), .OutBits(DacBits)) u_code (
      .clk_i,
      .value_i  (values[i*OutputBits+:OutputBits]),
      .scale_i  (scale),
      .value_o  (scaled_codes[i*DacBits+:DacBits]),
      .clamped_o(clipped[i])
    );
  end
  delay_line #(.Bits(PlaceBits), .Cycles(neuristor_pkg::ScalerLatency)) u_place (
    .clk_i, .data_i(place), .data_o(scaled_place)
  );
  valid_line #(.Cycles(neuristor_pkg::ScalerLatency)) u_valid (
    .clk_i, .rst_ni, .valid_i(scales), .valid_o(scaled_valid)
  );
  assign clipped_o = scaled_valid && |(clipped & scaled_place[Lanes:1]);

  credit_queue #(.Bits(PlaceBits + Lanes * DacBits), .Depth(neuristor_pkg::RowQueueDepth)) u_queue (
    .clk_i, .rst_ni, .room_o,
    .settled_o(settled),
    .reserve_i(input_taken || reserve_i),
    .push_i   (code_taken || scaled_valid),
    .data_i   (code_taken ? {LayerBits'(0), input_lanes_i, input_last_i, input_codes_i}
                          : {scaled_place, scaled_codes}),
    .valid_o  (row_valid_o),
    .ready_i  (row_ready_i),
    .data_o   ({row_layer_o, row_lanes_o, row_last_o, row_codes_o})
  );

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    assert (!(code_taken && scaled_valid));
    assert (!(input_taken && reserve_i));
  end
`endif
endmodule
