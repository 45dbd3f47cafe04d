// Queues the DAC codes for the tiles' rows: a sample's inputs for layer 0, and each hidden voltage
// for the layer after its own. It also knows whether a sample is in the core.
// Latency: 1 cycle from an input, and 3 from update_valid_i, to row_valid_o. Updates cannot stall:
// each has reserved its place.
module row_feeder (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  logic                                                         enable_i,
  input  logic [neuristor_pkg::RowBits-1:0]                            last_input_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  output logic                                                         busy_o,
  output logic                                                         start_o,  // the last input
  input  logic                                                         finish_i,  // the class is taken
  input  logic                                                         input_valid_i,
  output logic                                                         input_ready_o,
  input  logic signed [neuristor_pkg::DacBits-1:0]                     input_code_i,
  output logic                                                         room_o,
  input  logic                                                         reserve_i,
  input  logic                                                         update_valid_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                          update_layer_i,
  input  logic                                                         update_last_i,
  input  logic signed [neuristor_pkg::VBits-1:0]                       update_v_i,
  output logic                                                         clipped_o,
  output logic                                                         row_valid_o,
  input  logic                                                         row_ready_i,
  output logic [neuristor_pkg::LayerBits-1:0]                          row_layer_o,
  output logic                                                         row_last_o,
  output logic signed [neuristor_pkg::DacBits-1:0]                     row_code_o
);
  localparam int LayerBits = neuristor_pkg::LayerBits;
  localparam int DacBits   = neuristor_pkg::DacBits;
  localparam int ScaleBits = neuristor_pkg::ScaleBits;

  logic [neuristor_pkg::RowBits-1:0] input_index_q;
  logic                              running_q, input_taken;

  assign input_ready_o = enable_i && !running_q && room_o;
  assign input_taken   = input_valid_i && input_ready_o;
  assign start_o       = input_taken && input_index_q == last_input_i;
  assign busy_o        = running_q || input_index_q != '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      input_index_q <= '0;
      running_q     <= 1'b0;
    end else begin
      if (input_taken) input_index_q <= start_o ? '0 : input_index_q + 1'b1;
      running_q <= start_o || (running_q && !finish_i);
    end
  end

  logic        [LayerBits-1:0] next_layer, hidden_layer;
  logic signed [DacBits-1:0]   hidden_code;
  logic                        hidden_valid, hidden_last, clamped;

  assign next_layer = update_layer_i + 1'b1;
  assign clipped_o  = hidden_valid && clamped;

  scaler #(.InBits(neuristor_pkg::VBits), .OutBits(DacBits)) u_code (
    .clk_i, .value_i(update_v_i), .scale_i(scales_i[update_layer_i*ScaleBits+:ScaleBits]),
    .value_o(hidden_code), .clamped_o(clamped)
  );
  delay_line #(.Bits(LayerBits + 1), .Cycles(neuristor_pkg::ScalerLatency)) u_place (
    .clk_i, .data_i({next_layer, update_last_i}), .data_o({hidden_layer, hidden_last})
  );
  valid_line #(.Cycles(neuristor_pkg::ScalerLatency)) u_valid (
    .clk_i, .rst_ni, .valid_i(update_valid_i), .valid_o(hidden_valid)
  );

  credit_queue #(.Bits(LayerBits + 1 + DacBits), .Depth(neuristor_pkg::RowQueueDepth)) u_queue (
    .clk_i, .rst_ni, .room_o,
    .reserve_i(input_taken || reserve_i),
    .push_i   (input_taken || hidden_valid),
    .data_i   (hidden_valid ? {hidden_layer, hidden_last, hidden_code}
                            : {LayerBits'(0), start_o, input_code_i}),
    .valid_o  (row_valid_o),
    .ready_i  (row_ready_i),
    .data_o   ({row_layer_o, row_last_o, row_code_o})
  );

`ifndef SYNTHESIS
  always @(posedge clk_i) assert (!(input_taken && hidden_valid));
`endif
endmodule
