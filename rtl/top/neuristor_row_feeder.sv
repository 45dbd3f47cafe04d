// Queues the DAC codes for the tiles' rows: a frame's inputs, or their traces, for layer 0, and each
// hidden neuron's output for the layer after its own. It also knows whether a sample is running.
// Latency: 3 cycles from update_valid_i to row_valid_o, and 1 from an input, or 7 through its traces.
// Updates cannot stall: each has reserved its place.
`include "neuristor_macros.svh"

module neuristor_row_feeder #(
  `include "neuristor_parameters.svh"
) (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  logic                           ungate_i,
  input  logic [MaxLayers*ScaleBits-1:0] scales_i,
  input  logic [SynapseRegsBits-1:0]     synapse_i,
  input  logic [CoefficientBits-1:0]     p_leak_i,
  input  logic [InputRegsBits-1:0]       input_regs_i,
  input  logic                           skips_i,
  input  logic                           continues_i,  // from the sample before
  output logic                           running_o,
  output logic                           start_o,  // the first frame is in
  input  logic                           finish_i,  // the class is taken
  input  logic                           frame_wanted_i,
  output logic                           frame_taken_o,

  input  logic                           input_valid_i,
  output logic                           input_ready_o,
  input  logic [RowGroupBits-1:0]        input_group_i,
  input  logic [Lanes-1:0]               input_lanes_i,
  input  logic                           input_first_i,
  input  logic                           input_last_i,
  input  logic [Lanes*DacBits-1:0]       input_codes_i,

  output logic                           room_o,
  input  logic                           reserve_i,
  input  logic                           update_valid_i,
  input  logic [TagBits-1:0]             update_tag_i,
  input  logic [Lanes*OutputBits-1:0]    update_outputs_i,
  output logic                           clipped_o,
  output logic                           trace_clamped_o,

  output logic                           row_valid_o,
  input  logic                           row_ready_i,
  output logic [LayerBits-1:0]           row_layer_o,
  output logic [RowGroupBits-1:0]        row_group_o,  // of an input, in a core with row skipping
  output logic [Lanes-1:0]               row_lanes_o,  // none, if the group is skipped
  output logic                           row_last_o,
  output logic [Lanes*DacBits-1:0]       row_codes_o
);
  `include "neuristor_types.svh"

  localparam int PlaceBits = LayerBits + Lanes + 1;
  localparam int RowsBits  = PlaceBits + Lanes * DacBits;
  localparam int EntryBits = RowsBits + (HasRowSkipping ? RowGroupBits : 0);

  tag_t        tag;
  input_regs_t input_regs;
  logic        input_taken, settled, unused_bits;

  assign tag         = update_tag_i;
  assign input_regs  = input_regs_i;
  assign unused_bits = ^{tag, input_regs, synapse_i, p_leak_i, skips_i, continues_i};

  // A later frame waits for the rows that are on their way, so that no two layers' rows mix.
  assign input_ready_o = room_o && (!running_o || (frame_wanted_i && (!input_first_i || settled)));
  assign input_taken   = input_valid_i && input_ready_o;
  assign frame_taken_o = input_taken && input_last_i;
  assign start_o       = frame_taken_o && !running_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) running_o <= 1'b0;
    else running_o <= start_o || (running_o && !finish_i);
  end

  // What goes through the scalers: hidden neurons' outputs and, for threshold neurons, the inputs' traces.
  logic [ScaleBits-1:0]        scale, update_scale;
  logic [Lanes*OutputBits-1:0] values;
  logic [PlaceBits-1:0]        place, update_place;
  logic                        scales, code_taken;

  assign update_scale = scales_i[tag.layer*ScaleBits+:ScaleBits];
  assign update_place = {tag.layer + 1'b1, tag.lanes, tag.last_group};

  if (IsThreshold) begin : gen_traces
    localparam int Stages = neuristor_pkg::TraceLatency;

    logic [Stages-1:0]           stage_clk, unused_valid;
    logic [RowGroupBits-1:0]     group;
    logic [Lanes*OutputBits-1:0] traces;
    logic [Lanes-1:0]            lanes, clamped;
    logic                        valid, last;

    neuristor_stage_clocks #(.Stages(Stages)) u_clocks (
      .clk_i, .rst_ni, .ungate_i, .valid_i(input_taken), .valid_o({valid, unused_valid}), .stage_clk_o(stage_clk)
    );
    neuristor_delay_line #(.Bits(RowGroupBits + Lanes + 1), .Cycles(Stages)) u_place (
      .stage_clk_i(stage_clk), .data_i({input_group_i, input_lanes_i, input_last_i}), .data_o({group, lanes, last})
    );
    for (genvar i = 0; i < Lanes; i++) begin : gen_lane
      neuristor_input_traces #(`NEURISTOR_PARAMETERS) u_traces (
        .clk_i, .synapse_i, .p_leak_i,
        .stage_clk_i  (stage_clk),
        .weight_i     (input_regs.input_weight),
        .first_frame_i(!running_o && !continues_i),
        .read_i       (input_taken && (running_o || continues_i)),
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
    assign scale           = valid ? {input_regs.input_dac_gain, input_regs.input_dac_shift} : update_scale;
    assign place           = valid ? {LayerBits'(0), lanes, last} : update_place;

    `NEURISTOR_ASSERT(traces_and_updates_take_turns, !(valid && update_valid_i))
  end else begin : gen_codes
    assign code_taken      = input_taken;
    assign trace_clamped_o = 1'b0;
    assign {scales, values, scale, place} = {update_valid_i, update_outputs_i, update_scale, update_place};
  end

  logic [1:0]               scaler_clk;
  logic [Lanes*DacBits-1:0] scaled_codes;
  logic [LayerBits-1:0]     scaled_layer;
  logic [Lanes-1:0]         scaled_lanes, clipped;
  logic                     scaling, scaled_valid, scaled_last, repeats, unused_scales;

  neuristor_stage_clocks #(.Stages(neuristor_pkg::ScalerLatency)) u_clocks (
    .clk_i, .rst_ni, .ungate_i,
    .valid_i(scales), .valid_o({scaled_valid, scaling, unused_scales}), .stage_clk_o(scaler_clk)
  );
  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    neuristor_scaler #(.InBits(OutputBits), .OutBits(DacBits), .GainBits(CoefficientBits)) u_code (
      .stage_clk_i(scaler_clk),
      .value_i    (values[i*OutputBits+:OutputBits]),
      .scale_i    (scale),
      .value_o    (scaled_codes[i*DacBits+:DacBits]),
      .clamped_o  (clipped[i])
    );
  end
  neuristor_delay_line #(.Bits(PlaceBits), .Cycles(neuristor_pkg::ScalerLatency)) u_place (
    .stage_clk_i(scaler_clk), .data_i(place), .data_o({scaled_layer, scaled_lanes, scaled_last})
  );
  assign clipped_o = scaled_valid && |(clipped & scaled_lanes);

  logic [RowsBits-1:0]  rows;
  logic [EntryBits-1:0] entry, head;

  assign rows = code_taken ? {LayerBits'(0), input_lanes_i, input_last_i, input_codes_i}
                           : {scaled_layer, repeats ? Lanes'(0) : scaled_lanes, scaled_last, scaled_codes};
  assign {row_layer_o, row_lanes_o, row_last_o, row_codes_o} = head[RowsBits-1:0];

  if (HasRowSkipping) begin : gen_skipping
    assign entry       = {input_group_i, rows};
    assign row_group_o = head[EntryBits-1:RowsBits];

    neuristor_repeated_rows #(`NEURISTOR_PARAMETERS) u_repeats (
      .clk_i,
      .stage_clk_i (scaler_clk),
      .valid_i     (skips_i ? {scaled_valid, scaling} : 2'b00),
      .first_step_i(tag.first_step),
      .group_i     (tag.group),
      .lanes_i     (scaled_lanes),
      .codes_i     (scaled_codes),
      .repeats_o   (repeats)
    );
  end else begin : gen_no_skipping
    logic unused_inputs;
    assign unused_inputs = ^{input_group_i, scaling};
    assign entry         = rows;
    assign {row_group_o, repeats} = '0;
  end

  neuristor_credit_queue #(.Bits(EntryBits), .Depth(RowQueueDepth)) u_queue (
    .clk_i, .rst_ni, .ungate_i, .room_o,
    .settled_o(settled),
    .reserve_i(input_taken || reserve_i),
    .push_i   (code_taken || scaled_valid),
    .data_i   (entry),
    .valid_o  (row_valid_o),
    .ready_i  (row_ready_i),
    .data_o   (head)
  );

  `NEURISTOR_ASSERT(one_push_at_a_time, !(code_taken && scaled_valid))
  `NEURISTOR_ASSERT(one_reservation_at_a_time, !(input_taken && reserve_i))
endmodule
