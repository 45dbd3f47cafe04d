// Queues the DAC codes for the tiles' rows: a sample's inputs, or their traces, for layer 0, and each
// hidden neuron's output for the layer after its own. It also knows whether a sample is in the core.
// Latency: 3 cycles from update_valid_i to row_valid_o, and 1 from an input, or 7 through its traces.
// Updates cannot stall: each has reserved its place.
module row_feeder (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  logic                                                         enable_i,
  input  logic [neuristor_pkg::RowBits-1:0]                            last_input_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  input  logic [neuristor_pkg::CoefficientBits-1:0]                    q_leak_i,
  input  logic [neuristor_pkg::CoefficientBits-1:0]                    p_gain_i,
  input  neuristor_pkg::threshold_regs_t                               threshold_regs_i,
  output logic                                                         busy_o,
  output logic                                                         start_o,  // the first frame is in
  input  logic                                                         finish_i,  // the class is taken
  input  logic                                                         frame_wanted_i,
  output logic                                                         frame_taken_o,

  input  logic                                                         input_valid_i,
  output logic                                                         input_ready_o,
  input  logic signed [neuristor_pkg::DacBits-1:0]                     input_code_i,

  output logic                                                         room_o,
  input  logic                                                         reserve_i,
  input  logic                                                         update_valid_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                          update_layer_i,
  input  logic                                                         update_last_i,
  input  logic signed [neuristor_pkg::OutputBits-1:0]                  update_output_i,
  output logic                                                         clipped_o,
  output logic                                                         trace_clamped_o,

  output logic                                                         row_valid_o,
  input  logic                                                         row_ready_i,
  output logic [neuristor_pkg::LayerBits-1:0]                          row_layer_o,
  output logic                                                         row_last_o,
  output logic signed [neuristor_pkg::DacBits-1:0]                     row_code_o
);
  localparam int LayerBits  = neuristor_pkg::LayerBits;
  localparam int DacBits    = neuristor_pkg::DacBits;
  localparam int ScaleBits  = neuristor_pkg::ScaleBits;
  localparam int OutputBits = neuristor_pkg::OutputBits;

  logic [neuristor_pkg::RowBits-1:0] input_index_q;
  logic                              running_q, input_taken, mid_frame, settled, unused_regs;

  // A later frame waits for the rows that are on their way, so that no two layers' rows mix.
  assign mid_frame     = input_index_q != '0;
  assign input_ready_o = enable_i && room_o && (!running_q || (frame_wanted_i && (mid_frame || settled)));
  assign input_taken   = input_valid_i && input_ready_o;
  assign frame_taken_o = input_taken && input_index_q == last_input_i;
  assign start_o       = frame_taken_o && !running_q;
  assign busy_o        = running_q || mid_frame;
  assign unused_regs   = ^{q_leak_i, p_gain_i, threshold_regs_i};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      input_index_q <= '0;
      running_q     <= 1'b0;
    end else begin
      if (input_taken) input_index_q <= frame_taken_o ? '0 : input_index_q + 1'b1;
      running_q <= start_o || (running_q && !finish_i);
    end
  end

  logic signed [OutputBits-1:0] trace;
  logic                         trace_valid, trace_last, code_taken;

  if (neuristor_pkg::IsThreshold) begin : gen_traces
    assign code_taken = 1'b0;
    input_traces u_traces (
      .clk_i, .rst_ni, .q_leak_i, .p_gain_i,
      .weight_i     (threshold_regs_i.input_weight),
      .p_leak_i     (threshold_regs_i.trace_leak),
      .valid_i      (input_taken),
      .first_frame_i(!running_q),
      .last_i       (frame_taken_o),
      .row_i        (input_index_q),
      .count_i      (input_code_i),
      .valid_o      (trace_valid),
      .last_o       (trace_last),
      .p_o          (trace),
      .clamped_o    (trace_clamped_o)
    );
  end else begin : gen_codes
    assign code_taken = input_taken;
    assign {trace, trace_valid, trace_last, trace_clamped_o} = '0;
  end

  logic        [LayerBits-1:0] next_layer, scaled_layer;
  logic signed [DacBits-1:0]   scaled_code;
  logic                        scaled_valid, scaled_last, clamped;

  assign next_layer = update_layer_i + 1'b1;
  assign clipped_o  = scaled_valid && clamped;

  scaler #(.InBits(OutputBits), .OutBits(DacBits)) u_code (
    .clk_i,
    .value_i  (trace_valid ? trace : update_output_i),
    .scale_i  (trace_valid ? {threshold_regs_i.input_dac_gain, threshold_regs_i.input_dac_shift}
                           : scales_i[update_layer_i*ScaleBits+:ScaleBits]),
    .value_o  (scaled_code),
    .clamped_o(clamped)
  );
  delay_line #(.Bits(LayerBits + 1), .Cycles(neuristor_pkg::ScalerLatency)) u_place (
    .clk_i,
    .data_i(trace_valid ? {LayerBits'(0), trace_last} : {next_layer, update_last_i}),
    .data_o({scaled_layer, scaled_last})
  );
  valid_line #(.Cycles(neuristor_pkg::ScalerLatency)) u_valid (
    .clk_i, .rst_ni, .valid_i(update_valid_i || trace_valid), .valid_o(scaled_valid)
  );

  credit_queue #(.Bits(LayerBits + 1 + DacBits), .Depth(neuristor_pkg::RowQueueDepth)) u_queue (
    .clk_i, .rst_ni, .room_o,
    .settled_o(settled),
    .reserve_i(input_taken || reserve_i),
    .push_i   (code_taken || scaled_valid),
    .data_i   (scaled_valid ? {scaled_layer, scaled_last, scaled_code}
                            : {LayerBits'(0), frame_taken_o, input_code_i}),
    .valid_o  (row_valid_o),
    .ready_i  (row_ready_i),
    .data_o   ({row_layer_o, row_last_o, row_code_o})
  );

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    assert (!(code_taken && scaled_valid));
    assert (!(trace_valid && update_valid_i));
    assert (!(input_taken && reserve_i));
  end
`endif
endmodule
