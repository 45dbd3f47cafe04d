// Rows and reads hold until they are taken, no row is latched while a read waits, and neither queue can
// overflow. It assumes nothing: the engine, the registers and the walk may do anything.
module window_unit_proof;
  localparam int LayerBits = neuristor_pkg::LayerBits;

  logic [LayerBits-1:0]              row_layer_o, read_layer_o;
  logic [neuristor_pkg::RowBits-1:0] row_o;
  logic [neuristor_pkg::DacBits-1:0] row_code_o;
  logic clk_i, rst_ni, has_past_o, row_valid_o, row_ready_i, read_valid_o, read_ready_i;

  power_up u_power_up (.*);

  neuristor_window_unit dut (
    .clk_i, .rst_ni, .register_rst_ni(rst_ni), .row_valid_o, .row_ready_i, .row_layer_o, .row_o, .row_code_o, .read_valid_o, .read_ready_i,
    .read_layer_o
  );

  stream_rules #(.Bits(LayerBits + neuristor_pkg::RowBits + neuristor_pkg::DacBits)) u_rows (
    .valid_i(row_valid_o), .ready_i(row_ready_i), .data_i({row_layer_o, row_o, row_code_o}), .*
  );
  stream_rules #(.Bits(LayerBits)) u_reads (
    .valid_i(read_valid_o), .ready_i(read_ready_i), .data_i(read_layer_o), .*
  );

  always_comb begin
    assert (!(row_valid_o && read_valid_o));
    if (read_valid_o) assert (row_o == '0);
    cover (read_valid_o && read_layer_o == 1);
  end
endmodule
