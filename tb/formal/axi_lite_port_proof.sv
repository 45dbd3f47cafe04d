// For any manager at all: each request is served once and in order, gets one response, which holds
// until it is taken, and waits for nothing but the manager.
module axi_lite_port_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  localparam int WordBits = neuristor_pkg::RegWordBits;

  reg_bus_t            bus_o;
  reg_reply_t          reply_i;
  logic [WordBits+1:0] axi_awaddr_i, axi_araddr_i;
  logic [31:0]         axi_wdata_i, axi_rdata_o;
  logic [3:0]          axi_wstrb_i;
  logic [1:0]          axi_bresp_o, axi_rresp_o;
  logic clk_i, rst_ni, ungate_i, has_past_o, busy_i, active_o, axi_awvalid_i, axi_awready_o, axi_wvalid_i, axi_wready_o;
  logic                axi_bvalid_o, axi_bready_i, axi_arvalid_i, axi_arready_o, axi_rvalid_o, axi_rready_i;
  logic                has_address, has_data, has_read, has_write_answer, has_read_answer, writes, reads;

  power_up u_power_up (.*);
  neuristor_axi_lite_port dut (.*);

  assign writes = has_address && has_data && !has_write_answer;
  assign reads  = has_read && !has_read_answer;

  order_rules #(.Bits(WordBits)) u_write_addresses (
    .clk_i, .rst_ni, .in_i(axi_awvalid_i && axi_awready_o), .in_data_i(axi_awaddr_i[2+:WordBits]),
    .out_i(writes), .out_data_i(bus_o.write_word), .held_o(has_address)
  );
  order_rules #(.Bits(33)) u_write_data (
    .clk_i, .rst_ni, .in_i(axi_wvalid_i && axi_wready_o), .in_data_i({axi_wstrb_i == 4'hF, axi_wdata_i}),
    .out_i(writes), .out_data_i({bus_o.write, bus_o.data}), .held_o(has_data)
  );
  order_rules #(.Bits(WordBits)) u_read_addresses (
    .clk_i, .rst_ni, .in_i(axi_arvalid_i && axi_arready_o), .in_data_i(axi_araddr_i[2+:WordBits]),
    .out_i(reads), .out_data_i(bus_o.read_word), .held_o(has_read)
  );
  order_rules #(.Bits(2)) u_write_answers (
    .clk_i, .rst_ni, .in_i(writes), .in_data_i({!(bus_o.write && reply_i.writable), 1'b0}),
    .out_i(axi_bvalid_o && axi_bready_i), .out_data_i(axi_bresp_o), .held_o(has_write_answer)
  );
  order_rules #(.Bits(34)) u_read_answers (
    .clk_i, .rst_ni, .in_i(reads), .in_data_i({!reply_i.readable, 1'b0, reply_i.data}),
    .out_i(axi_rvalid_o && axi_rready_i), .out_data_i({axi_rresp_o, axi_rdata_o}), .held_o(has_read_answer)
  );
  stream_rules #(.Bits(2)) u_write_responses (
    .clk_i, .rst_ni, .valid_i(axi_bvalid_o), .ready_i(axi_bready_i), .data_i(axi_bresp_o)
  );
  stream_rules #(.Bits(34)) u_read_responses (
    .clk_i, .rst_ni, .valid_i(axi_rvalid_o), .ready_i(axi_rready_i), .data_i({axi_rresp_o, axi_rdata_o})
  );

  always_comb begin
    assert ({axi_awready_o, axi_wready_o, axi_arready_o} == ~{has_address, has_data, has_read});
    assert ({axi_bvalid_o, axi_rvalid_o} == {has_write_answer, has_read_answer});
    if (bus_o.write) assert (writes);
    if (writes || reads || has_write_answer || has_read_answer) assert (active_o);
  end
endmodule
