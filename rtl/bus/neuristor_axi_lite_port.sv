// An AXI4-Lite subordinate in front of the registers. What they do not accept, and a write of less than
// a word, changes nothing and gets SLVERR: the bus never waits for a sample to end.
// Latency: a request is served 1 cycle after its last transfer, or once the previous response has been
// taken, and its response follows 1 cycle later.
module neuristor_axi_lite_port (
  input  logic                                     clk_i,
  input  logic                                     rst_ni,
  input  logic                                     ungate_i,
  input  logic                                     axi_awvalid_i,
  output logic                                     axi_awready_o,
  input  logic [neuristor_pkg::RegAddressBits-1:0] axi_awaddr_i,
  input  logic                                     axi_wvalid_i,
  output logic                                     axi_wready_o,
  input  logic [31:0]                              axi_wdata_i,
  input  logic [3:0]                               axi_wstrb_i,
  output logic                                     axi_bvalid_o,
  input  logic                                     axi_bready_i,
  output logic [1:0]                               axi_bresp_o,
  input  logic                                     axi_arvalid_i,
  output logic                                     axi_arready_o,
  input  logic [neuristor_pkg::RegAddressBits-1:0] axi_araddr_i,
  output logic                                     axi_rvalid_o,
  input  logic                                     axi_rready_i,
  output logic [31:0]                              axi_rdata_o,
  output logic [1:0]                               axi_rresp_o,

  output logic                                     active_o,  // it needs its clock
  input  logic                                     busy_i,
  output logic [neuristor_pkg::BusBits-1:0]        bus_o,
  input  logic [neuristor_pkg::ReplyBits-1:0]      reply_i
);
  localparam int WordBits = neuristor_pkg::RegWordBits;

  logic [WordBits-1:0] write_word, read_word;
  logic [31:0]         data, read_data;
  logic                gated_clk, writable, readable;
  logic has_address, has_data, has_read, is_whole, writes, reads, write_failed_q, read_failed_q, unused_bytes;

  assign {writable, readable, read_data} = reply_i;
  assign active_o = |{axi_awvalid_i, axi_wvalid_i, axi_arvalid_i, writes, reads, axi_bvalid_o, axi_rvalid_o};
  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(active_o), .clk_o(gated_clk));

  neuristor_request_slot #(.Bits(WordBits)) u_write_address (
    .clk_i(gated_clk), .rst_ni, .valid_i(axi_awvalid_i), .ready_o(axi_awready_o), .data_i(axi_awaddr_i[2+:WordBits]),
    .full_o(has_address), .serve_i(writes), .data_o(write_word)
  );
  neuristor_request_slot #(.Bits(33)) u_write_data (
    .clk_i(gated_clk), .rst_ni, .valid_i(axi_wvalid_i), .ready_o(axi_wready_o), .data_i({&axi_wstrb_i, axi_wdata_i}),
    .full_o(has_data), .serve_i(writes), .data_o({is_whole, data})
  );
  neuristor_request_slot #(.Bits(WordBits)) u_read_address (
    .clk_i(gated_clk), .rst_ni, .valid_i(axi_arvalid_i), .ready_o(axi_arready_o), .data_i(axi_araddr_i[2+:WordBits]),
    .full_o(has_read), .serve_i(reads), .data_o(read_word)
  );

  assign writes       = has_address && has_data && !axi_bvalid_o;
  assign reads        = has_read && !axi_rvalid_o;
  assign bus_o        = {writes && is_whole, busy_i, write_word, data, read_word};
  assign axi_bresp_o  = {write_failed_q, 1'b0};
  assign axi_rresp_o  = {read_failed_q, 1'b0};
  assign unused_bytes = ^{axi_awaddr_i[1:0], axi_araddr_i[1:0]};

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      axi_bvalid_o <= 1'b0;
      axi_rvalid_o <= 1'b0;
    end else begin
      axi_bvalid_o <= writes || (axi_bvalid_o && !axi_bready_i);
      axi_rvalid_o <= reads || (axi_rvalid_o && !axi_rready_i);
    end
  end

  always_ff @(posedge gated_clk) begin
    if (writes) write_failed_q <= !(is_whole && writable);
    if (reads) begin
      read_failed_q <= !readable;
      axi_rdata_o   <= read_data;
    end
  end
endmodule
