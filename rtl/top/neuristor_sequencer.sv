// Issues the updates of one sample in the order of the schedule, one group a clock. An update waits for
// its columns, for its places in the queues, and for the same group's previous update. After a judged
// slot, the next one waits for the learner, or for the check of an early answer.
// Latency: the first can issue 1 cycle after start_i. sums_o follows issue_o by 1 cycle.
module neuristor_sequencer #(
  `include "neuristor_parameters.svh"
) (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  logic                           ungate_i,
  input  logic [ScheduleRegsBits-1:0]    regs_i,
  input  logic [JudgingRegsBits-1:0]     judging_i,
  input  logic [WatchRegsBits-1:0]       watch_i,
  input  logic [MaxLayers*ShapeBits-1:0] shapes_i,
  input  logic [MaxLayers*ColumnBits-1:0] last_columns_i,  // the router's, by population
  input  logic                           always_reads_i,
  input  logic                           checks_i,
  input  logic [StepBits-1:0]            check_mask_i,
  input  logic                           start_i,
  output logic                           frame_wanted_o,
  input  logic                           frame_taken_i,
  output logic                           held_o,
  input  logic                           judged_i,
  input  logic                           column_valid_i,
  output logic                           column_ready_o,
  input  logic [Lanes*AdcBits-1:0]       column_codes_i,
  input  logic                           row_room_i,
  output logic                           row_reserve_o,
  input  logic                           spike_room_i,
  output logic                           spike_reserve_o,
  output logic                           issue_o,
  output logic [TagBits-1:0]             tag_o,
  output logic [Lanes*SumBits-1:0]       sums_o,
  input  logic                           retire_i,
  input  logic [LayerBits-1:0]           retire_layer_i
);
  `include "neuristor_types.svh"

  schedule_regs_t regs;
  watch_regs_t    watch;

  assign regs  = regs_i;
  assign watch = watch_i;

  localparam int FlightBits = $clog2(LaneLatency + 1);

  shape_regs_t                     shape;
  logic [LayerBits-1:0]            layer;
  logic [GroupBits-1:0]            group_q, ram_group;
  logic [Lanes-1:0]                lanes, layer_lanes;
  logic [MaxLayers*FlightBits-1:0] in_flight;
  logic [StepBits-1:0]             unused_head_step;
  logic gated_clk, active, first_step, last_step, last_group, ends_slot, injects, reads, judged, first_vote;
  logic                            hidden, watched, state_ready, can_issue, summed, has_frame_q;

  neuristor_schedule #(`NEURISTOR_PARAMETERS) u_schedule (
    .clk_i, .rst_ni, .ungate_i, .checks_i, .check_mask_i, .always_reads_i, .regs_i(regs), .judging_i, .start_i,
    .advance_i   (ends_slot),
    .active_o    (active),
    .layer_o     (layer),
    .head_step_o (unused_head_step),
    .first_step_o(first_step),
    .last_step_o (last_step),
    .judged_o    (judged),
    .first_vote_o(first_vote),
    .injects_o   (injects),
    .reads_o     (reads)
  );
  neuristor_group_lanes #(.Bits(AddressBits), .LaneBits(LaneBits)) u_lanes (
    .last_index_i(shape.last_neuron), .group_i(group_q), .last_o(last_group), .lanes_o(layer_lanes)
  );

  // With the router, each position of a layer starts a group.
  if (HasRouter) begin : gen_positions
    logic [ColumnBits-LaneBits-1:0] column_group_q;
    logic [LayerBits-1:0]           population;
    logic                           ends_position, unused_lanes;

    assign population   = layer + 1'b1;
    assign unused_lanes = ^layer_lanes;

    neuristor_group_lanes #(.Bits(ColumnBits), .LaneBits(LaneBits)) u_columns (
      .last_index_i(last_columns_i[population*ColumnBits+:ColumnBits]),
      .group_i(column_group_q), .last_o(ends_position), .lanes_o(lanes)
    );

    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) column_group_q <= '0;
      else if (issue_o) column_group_q <= ends_position ? '0 : column_group_q + 1'b1;
    end
  end else begin : gen_one_position
    logic unused_columns;
    assign unused_columns = ^last_columns_i;
    assign lanes          = layer_lanes;
  end
  assign shape     = shapes_i[layer*ShapeBits+:ShapeBits];
  assign hidden    = HasRouter || layer != regs.last_layer;
  assign watched   = watch.spike_enable && layer == watch.spike_layer;
  assign ram_group = GroupBits'(shape.first_address >> LaneBits) + group_q;

  // Updates retire in order, so a group is still in the pipeline only if its whole layer is.
  assign state_ready = 32'(in_flight[layer*FlightBits+:FlightBits]) <= 32'(shape.last_neuron) >> LaneBits;
  assign can_issue   = active && !held_o && state_ready && (row_room_i || !hidden) && (spike_room_i || !watched);

  assign column_ready_o  = can_issue && reads;
  assign issue_o         = reads ? summed : can_issue;
  assign ends_slot       = issue_o && last_group;
  assign row_reserve_o   = issue_o && hidden;
  assign spike_reserve_o = issue_o && watched;
  assign tag_o           = {layer, ram_group, lanes, first_step, last_step, last_group, judged, first_vote};
  assign frame_wanted_o  = active && regs.frames && layer == '0 && injects && !has_frame_q;

  neuristor_column_sum #(`NEURISTOR_PARAMETERS) u_column_sum (
    .clk_i, .rst_ni, .ungate_i,
    .last_block_i(shape.last_block),
    .clear_i     (issue_o && !reads),
    .valid_i     (column_valid_i && column_ready_o),
    .codes_i     (column_codes_i),
    .done_o      (summed),
    .sums_o
  );

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(issue_o || retire_i || frame_taken_i || judged_i), .clk_o(gated_clk)
  );

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      group_q     <= '0;
      has_frame_q <= 1'b0;
      held_o      <= 1'b0;
    end else begin
      if (issue_o) group_q <= last_group ? '0 : group_q + 1'b1;
      has_frame_q <= frame_taken_i || (has_frame_q && !ends_slot);
      held_o      <= (ends_slot && judged) || (held_o && !judged_i);
    end
  end

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic [FlightBits-1:0] count_q;
    logic                  enters, leaves;

    assign enters = issue_o && layer == LayerBits'(i);
    assign leaves = retire_i && retire_layer_i == LayerBits'(i);
    assign in_flight[i*FlightBits+:FlightBits] = count_q;

    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) count_q <= '0;
      else count_q <= count_q + FlightBits'(enters) - FlightBits'(leaves);
    end
  end
endmodule
