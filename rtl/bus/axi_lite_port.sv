// An AXI4-Lite subordinate in front of the registers. What they do not accept, and a write of less than
// a word, changes nothing and gets SLVERR: the bus never waits for a sample to end.
// Latency: a request is served 1 cycle after its last transfer, or once the previous response has been
// taken, and its response follows 1 cycle later.
module axi_lite_port (
  input  logic                                     clk_i,
  input  logic                                     rst_ni,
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

  input  logic                                     busy_i,
  output reg_bus_t                                 bus_o,
  input  reg_reply_t                               reply_i
);
  localparam int WordBits = neuristor_pkg::RegWordBits;

  logic [WordBits-1:0] write_word, read_word;
  logic [31:0]         data;
  logic has_address, has_data, has_read, is_whole, writes, reads, write_failed_q, read_failed_q, unused_bytes;

  request_slot #(.Bits(WordBits)) u_write_address (
    .clk_i, .rst_ni, .valid_i(axi_awvalid_i), .ready_o(axi_awready_o), .data_i(axi_awaddr_i[2+:WordBits]),
    .full_o(has_address), .serve_i(writes), .data_o(write_word)
  );
  request_slot #(.Bits(33)) u_write_data (
    .clk_i, .rst_ni, .valid_i(axi_wvalid_i), .ready_o(axi_wready_o), .data_i({&axi_wstrb_i, axi_wdata_i}),
    .full_o(has_data), .serve_i(writes), .data_o({is_whole, data})
  );
  request_slot #(.Bits(WordBits)) u_read_address (
    .clk_i, .rst_ni, .valid_i(axi_arvalid_i), .ready_o(axi_arready_o), .data_i(axi_araddr_i[2+:WordBits]),
    .full_o(has_read), .serve_i(reads), .data_o(read_word)
  );

  assign writes       = has_address && has_data && !axi_bvalid_o;
  assign reads        = has_read && !axi_rvalid_o;
  assign bus_o        = {writes && is_whole, busy_i, write_word, data, read_word};
  assign axi_bresp_o  = {write_failed_q, 1'b0};
  assign axi_rresp_o  = {read_failed_q, 1'b0};
  assign unused_bytes = ^{axi_awaddr_i[1:0], axi_araddr_i[1:0]};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      axi_bvalid_o <= 1'b0;
      axi_rvalid_o <= 1'b0;
    end else begin
      axi_bvalid_o <= writes || (axi_bvalid_o && !axi_bready_i);
      axi_rvalid_o <= reads || (axi_rvalid_o && !axi_rready_i);
    end
  end

  always_ff @(posedge clk_i) begin
    if (writes) write_failed_q <= !(is_whole && reply_i.writable);
    if (reads) begin
      read_failed_q <= !reply_i.readable;
      axi_rdata_o   <= reply_i.data;
    end
  end
endmodule
