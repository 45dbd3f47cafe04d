// No event is taken between a frame's last event and its last rows. The rows then come in order, and
// none is missing unless skips_i is set, and each group holds its place until it is taken. The settings cannot change while the core
// is busy.
module frame_buffer_proof;
  localparam int Lanes     = neuristor_pkg::Lanes;
  localparam int GroupBits = neuristor_pkg::RowGroupBits;

  logic [neuristor_pkg::RowBits-1:0]       last_input_i, last_input_q, event_row_i;
  logic [neuristor_pkg::DacBits-1:0]       event_value_i;
  logic [GroupBits-1:0]                    rows_group_o, next_group_q;
  logic [Lanes-1:0]                        rows_lanes_o;
  logic [Lanes*neuristor_pkg::DacBits-1:0] rows_codes_o;
  logic clk_i, rst_ni, ungate_i, has_past_o, enable_i, busy_o, stray_o, clipped_o, is_complete_q;
  logic                                    skips_i, skips_q, forgets_i, clearing_o, rows_first_o;
  logic event_valid_i, event_ready_o, event_last_i, rows_valid_o, rows_ready_i, rows_last_o;

  power_up u_power_up (.*);
  neuristor_frame_buffer dut (.*);
  stream_rules #(.Bits(GroupBits + Lanes + 1)) u_rows (
    .valid_i(rows_valid_o), .ready_i(rows_ready_i), .data_i({rows_group_o, rows_lanes_o, rows_last_o}), .*
  );

  always_ff @(posedge clk_i) {last_input_q, skips_q} <= {last_input_i, skips_i};
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      is_complete_q <= 1'b0;
      next_group_q  <= '0;
    end else if (event_valid_i && event_ready_o) begin
      is_complete_q <= event_last_i;
    end else if (rows_valid_o && rows_ready_i) begin
      is_complete_q <= !rows_last_o;
      next_group_q  <= rows_last_o ? '0 : rows_group_o + 1'b1;
    end
  end

  always_comb begin
    if (busy_o) assume (last_input_i == last_input_q && skips_i == skips_q && !forgets_i);
    if (is_complete_q) assert (busy_o && !event_ready_o);
    if (rows_valid_o) assert (is_complete_q && (skips_i ? rows_group_o >= next_group_q : rows_group_o == next_group_q));
    if (rows_valid_o) assert (rows_first_o == (next_group_q == '0));
    if (rows_valid_o) assert (rows_group_o * Lanes <= last_input_i);
    cover (rows_valid_o && rows_group_o > next_group_q);
    cover (rows_valid_o && rows_last_o && rows_group_o == 2);
  end
endmodule
