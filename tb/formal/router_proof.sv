// Rows and reads hold until they are taken, they never come together, each position's rows start at
// group 0, and the queue cannot overflow. It assumes nothing: the engine, the registers and the walk may
// do anything.
module router_proof #(
  `include "neuristor_parameters.svh"
);
  logic [RowGroupBits-1:0]  row_group_o;
  logic [Lanes-1:0]         row_lanes_o;
  logic [Lanes*DacBits-1:0] row_codes_o;
  logic clk_i, rst_ni, has_past_o, row_valid_o, row_ready_i, read_valid_o, read_ready_i;

  power_up u_power_up (.*);

  neuristor_router dut (
    .clk_i, .rst_ni, .register_rst_ni(rst_ni), .row_valid_o, .row_ready_i, .row_group_o, .row_lanes_o, .row_codes_o,
    .read_valid_o, .read_ready_i
  );

  stream_rules #(.Bits(RowGroupBits + Lanes + Lanes * DacBits)) u_rows (
    .valid_i(row_valid_o), .ready_i(row_ready_i), .data_i({row_group_o, row_lanes_o, row_codes_o}), .*
  );
  stream_rules u_reads (.valid_i(read_valid_o), .ready_i(read_ready_i), .data_i(1'b0), .*);

  always_comb begin
    assert (!(row_valid_o && read_valid_o));
    if (read_valid_o) assert (row_group_o == '0);
    cover (row_valid_o && row_group_o == 2);
  end
endmodule
