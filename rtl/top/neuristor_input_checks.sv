// Asserts the rule of every stream that comes into the core, so that a neighbour's fault is not silent.
// A sender may give up what it offered at an abort.
module neuristor_input_checks #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                            clk_i,
  input  logic                                            rst_ni,
  input  logic                                            engine_rst_ni,
  input  logic axi_awvalid_i, axi_awready_o, axi_wvalid_i, axi_wready_o, axi_arvalid_i, axi_arready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0] axi_awaddr_i, axi_araddr_i,
  input  logic        [31:0]                              axi_wdata_i,
  input  logic        [3:0]                               axi_wstrb_i,
  input  logic                                            event_valid_i, event_ready_o, event_last_i,
  input  logic        [RowBits-1:0]                       event_row_i,
  input  logic signed [DacBits-1:0]                       event_value_i,
  input  logic                                            column_valid_i, column_ready_o,
  input  logic        [Lanes*AdcBits-1:0]                 column_codes_i
);
  neuristor_stream_check #(.Bits(neuristor_pkg::RegAddressBits)) u_write_address (
    .clk_i, .rst_ni, .valid_i(axi_awvalid_i), .ready_i(axi_awready_o), .data_i(axi_awaddr_i)
  );
  neuristor_stream_check #(.Bits(36)) u_write_data (
    .clk_i, .rst_ni, .valid_i(axi_wvalid_i), .ready_i(axi_wready_o), .data_i({axi_wstrb_i, axi_wdata_i})
  );
  neuristor_stream_check #(.Bits(neuristor_pkg::RegAddressBits)) u_read_address (
    .clk_i, .rst_ni, .valid_i(axi_arvalid_i), .ready_i(axi_arready_o), .data_i(axi_araddr_i)
  );
  neuristor_stream_check #(.Bits(RowBits + DacBits + 1)) u_event (
    .clk_i, .rst_ni(engine_rst_ni), .valid_i(event_valid_i), .ready_i(event_ready_o),
    .data_i({event_row_i, event_value_i, event_last_i})
  );
  neuristor_stream_check #(.Bits(Lanes * AdcBits)) u_column (
    .clk_i, .rst_ni(engine_rst_ni), .valid_i(column_valid_i), .ready_i(column_ready_o), .data_i(column_codes_i)
  );
endmodule
