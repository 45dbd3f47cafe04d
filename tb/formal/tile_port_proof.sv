// Rows and reads hold until they are taken, and a layer is read only while all its rows are latched.
// It assumes that the row queue holds its head, that a sample starts and ends only between schedules,
// and that the learner blocks no layer whose read is on offer. With the router, a layer's codes must
// come only once its slot has been passed, and a read waits for the inputs alone.
module tile_port_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  schedule_regs_t                    regs_i, regs_q;
  judging_regs_t                     judging_i;
  logic [MaxLayers-1:0]              blocked_i, is_whole_q;
  logic [LayerBits-1:0]              queue_layer_i, read_layer_o;
  logic [RowGroupBits-1:0]           queue_group_i, row_group_o;
  logic [StepBits-1:0]               read_step_o;
  logic [RowGroupBits+LayerBits+1:0] head_q;
  logic clk_i, rst_ni, ungate_i, has_past_o, start_i, finish_i, queue_valid_i, queue_ready_o, queue_last_i, queue_skipped_i;
  logic row_valid_o, row_ready_i, read_valid_o, read_ready_i, read_judged_o, head_waited_q, read_waited_q;
  logic always_reads_i, always_reads_q, read_injects_o;
  (* hierconn *) logic \dut.active ;
  (* hierconn *) logic \dut.waits ;

  power_up u_power_up (.*);
  neuristor_tile_port dut (.*);
  stream_rules #(.Bits(RowGroupBits)) u_rows (
    .valid_i(row_valid_o), .ready_i(row_ready_i), .data_i(row_group_o), .*
  );
  stream_rules #(.Bits(LayerBits)) u_reads (
    .valid_i(read_valid_o), .ready_i(read_ready_i), .data_i(read_layer_o), .*
  );

  always_ff @(posedge clk_i) begin
    regs_q         <= regs_i;
    always_reads_q <= always_reads_i;
    head_q         <= {queue_layer_i, queue_group_i, queue_last_i, queue_skipped_i};
    head_waited_q  <= queue_valid_i && !queue_ready_o;
    read_waited_q  <= read_valid_o && !read_ready_i;
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) is_whole_q <= '0;
    else if (queue_ready_o) is_whole_q[queue_layer_i] <= queue_last_i;
  end

  always_comb begin
    if (has_past_o && head_waited_q) assume (queue_valid_i && {queue_layer_i, queue_group_i, queue_last_i, queue_skipped_i} == head_q);
    if (has_past_o && read_waited_q) assume (!blocked_i[read_layer_o]);
    if (\dut.active ) assume (!start_i && !finish_i && regs_i == regs_q && always_reads_i == always_reads_q);
    assert (queue_skipped_i ? !row_valid_o : queue_ready_o == (row_valid_o && row_ready_i));
    if (read_valid_o) assert (!blocked_i[read_layer_o]);
    if (HasRouter) begin
      if (queue_valid_i && queue_layer_i != '0) assume (\dut.waits );
    end
    if (read_valid_o && (!HasRouter || (read_layer_o == '0 && read_injects_o))) begin
      assert (is_whole_q[read_layer_o]);
      if (row_valid_o) assert (queue_layer_i != read_layer_o);
    end
    cover (read_valid_o && row_valid_o && read_layer_o == 1);
  end
endmodule
