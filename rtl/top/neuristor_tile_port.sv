// Orders the traffic to the tiles. A layer is read only when all its rows are latched, and its rows
// are latched again only after that read. Reads follow the schedule ahead of the sequencer, so that
// the columns are waiting by the time it wants them. With the router, a slot instead waits for the
// rows that the slot before it gave rise to.
// Latency: rows pass combinationally. A read can go out 1 cycle after the last row.
`include "neuristor_macros.svh"

module neuristor_tile_port #(
  `include "neuristor_parameters.svh"
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        ungate_i,
  input  logic [ScheduleRegsBits-1:0] regs_i,
  input  logic [JudgingRegsBits-1:0]  judging_i,
  input  logic [MaxLayers-1:0]        blocked_i,  // by writes
  input  logic                        always_reads_i,
  input  logic                        start_i,
  input  logic                        finish_i,
  input  logic                        queue_valid_i,
  output logic                        queue_ready_o,
  input  logic [LayerBits-1:0]        queue_layer_i,
  input  logic [RowGroupBits-1:0]     queue_group_i,  // of an input, in a core with row skipping
  input  logic                        queue_skipped_i,
  input  logic                        queue_last_i,
  output logic                        row_valid_o,
  input  logic                        row_ready_i,
  output logic [RowGroupBits-1:0]     row_group_o,
  output logic                        read_valid_o,
  input  logic                        read_ready_i,
  output logic [LayerBits-1:0]        read_layer_o,
  output logic [StepBits-1:0]         read_step_o,  // the latest of any layer
  output logic                        read_injects_o,
  output logic                        read_judged_o
);
  `include "neuristor_types.svh"

  schedule_regs_t regs;

  assign regs = regs_i;

  // Without frames, layer 0 stays loaded for the whole sample: every injection reads the same inputs.
  logic [MaxLayers-1:0]    loaded_d, loaded_q;
  logic [RowGroupBits-1:0] group_q;
  logic gated_clk, active, reads, may_pass, is_ready, read_sent, advances, waits, unused_first_step, unused_last_step, unused_first_vote;

  neuristor_schedule #(`NEURISTOR_PARAMETERS) u_schedule (
    .clk_i, .rst_ni, .ungate_i, .regs_i(regs), .judging_i, .start_i, .always_reads_i,
    .checks_i    (1'b0),
    .check_mask_i({StepBits{1'b0}}),
    .head_step_o (read_step_o),
    .advance_i   (advances),
    .active_o    (active),
    .layer_o     (read_layer_o),
    .first_step_o(unused_first_step),
    .last_step_o (unused_last_step),
    .judged_o    (read_judged_o),
    .first_vote_o(unused_first_vote),
    .injects_o   (read_injects_o),
    .reads_o     (reads)
  );

  assign may_pass      = queue_valid_i && !loaded_q[queue_layer_i];
  assign row_valid_o   = may_pass && !queue_skipped_i;
  assign row_group_o   = HasRowSkipping && queue_layer_i == '0 ? queue_group_i : group_q;
  assign queue_ready_o = may_pass && (row_ready_i || queue_skipped_i);
  assign is_ready      = HasRouter ? !waits && (loaded_q[0] || read_layer_o != '0 || !read_injects_o) : loaded_q[read_layer_o];
  assign read_valid_o  = active && reads && is_ready && !blocked_i[read_layer_o];
  assign read_sent     = read_valid_o && read_ready_i;
  assign advances      = read_sent || (active && !reads && !waits);

  if (HasRouter) begin : gen_waits
    // A slot that does not read may end in the very cycle in which it is passed.
    logic ends_rows, waits_q;

    assign ends_rows = queue_ready_o && queue_last_i && queue_layer_i != '0;
    assign waits     = waits_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) waits_q <= 1'b0;
      else waits_q <= waits_q ^ advances ^ ends_rows;
    end
  end else begin : gen_no_waits
    assign waits = 1'b0;
  end

  always_comb begin
    loaded_d = loaded_q;
    if (queue_ready_o && queue_last_i && (!HasRouter || queue_layer_i == '0)) loaded_d[queue_layer_i] = 1'b1;
    if (read_sent && (read_layer_o != '0 || regs.frames)) loaded_d[read_layer_o] = 1'b0;
    if (finish_i) loaded_d[0] = 1'b0;
  end

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(queue_ready_o || read_sent || finish_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      loaded_q <= '0;
      group_q  <= '0;
    end else begin
      loaded_q <= loaded_d;
      if (queue_ready_o) group_q <= queue_last_i ? '0 : group_q + 1'b1;
    end
  end

  `NEURISTOR_ASSERT(no_row_meets_its_read, !(row_valid_o && read_valid_o && queue_layer_i == read_layer_o))
endmodule
