// Orders the traffic to the tiles. A layer is read only when all its rows are latched, and its rows
// are latched again only after that read. Reads follow the schedule ahead of the sequencer, so that
// the columns are waiting by the time it wants them.
// Latency: rows pass combinationally. A read can go out 1 cycle after the last row.
module tile_port (
  input  logic                                   clk_i,
  input  logic                                   rst_ni,
  input  schedule_regs_t                         regs_i,
  input  judging_regs_t                          judging_i,
  input  logic [neuristor_pkg::MaxLayers-1:0]    blocked_i,  // by writes
  input  logic                                   start_i,
  input  logic                                   finish_i,
  input  logic                                   queue_valid_i,
  output logic                                   queue_ready_o,
  input  logic [neuristor_pkg::LayerBits-1:0]    queue_layer_i,
  input  logic                                   queue_last_i,
  output logic                                   row_valid_o,
  input  logic                                   row_ready_i,
  output logic [neuristor_pkg::RowGroupBits-1:0] row_group_o,
  output logic                                   read_valid_o,
  input  logic                                   read_ready_i,
  output logic [neuristor_pkg::LayerBits-1:0]    read_layer_o,
  output logic                                   read_judged_o
);
  // Without frames, layer 0 stays loaded for the whole sample: every injection reads the same inputs.
  logic [neuristor_pkg::MaxLayers-1:0] loaded_d, loaded_q;
  logic active, reads, row_sent, read_sent, unused_first_step, unused_last_step, unused_first_vote;

  schedule u_schedule (
    .clk_i, .rst_ni, .regs_i, .judging_i, .start_i,
    .advance_i   (active && (read_sent || !reads)),
    .active_o    (active),
    .layer_o     (read_layer_o),
    .first_step_o(unused_first_step),
    .last_step_o (unused_last_step),
    .judged_o    (read_judged_o),
    .first_vote_o(unused_first_vote),
    .reads_o     (reads)
  );

  assign row_valid_o   = queue_valid_i && !loaded_q[queue_layer_i];
  assign row_sent      = row_valid_o && row_ready_i;
  assign queue_ready_o = row_sent;
  assign read_valid_o  = active && reads && loaded_q[read_layer_o] && !blocked_i[read_layer_o];
  assign read_sent     = read_valid_o && read_ready_i;

  always_comb begin
    loaded_d = loaded_q;
    if (row_sent && queue_last_i) loaded_d[queue_layer_i] = 1'b1;
    if (read_sent && (read_layer_o != '0 || regs_i.frames)) loaded_d[read_layer_o] = 1'b0;
    if (finish_i) loaded_d[0] = 1'b0;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      loaded_q    <= '0;
      row_group_o <= '0;
    end else begin
      loaded_q <= loaded_d;
      if (row_sent) row_group_o <= queue_last_i ? '0 : row_group_o + 1'b1;
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) if (row_valid_o && read_valid_o) assert (queue_layer_i != read_layer_o);
`endif
endmodule
