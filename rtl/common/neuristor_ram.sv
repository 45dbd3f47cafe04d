// A RAM with one write port and one read port, to be replaced by a macro. It is never cleared.
// Latency: 1 cycle from read_i, and the word holds until the next read. The core never uses a word
// that it read while that word was being written.
module neuristor_ram #(
  parameter int Bits        = 1,
  parameter int AddressBits = 1
) (
  input  logic                   clk_i,
  input  logic                   write_i,
  input  logic [AddressBits-1:0] write_address_i,
  input  logic [Bits-1:0]        write_data_i,
  input  logic                   read_i,
  input  logic [AddressBits-1:0] read_address_i,
  output logic [Bits-1:0]        read_data_o
);
  logic [Bits-1:0] words[1<<AddressBits];

  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= words[read_address_i];
`ifdef VERILATOR
    // The same, since nothing else reads the words. A delayed write would cost time in every cycle.
    // verilator lint_off BLKSEQ
    if (write_i) words[write_address_i] = write_data_i;
    // verilator lint_on BLKSEQ
`else
    if (write_i) words[write_address_i] <= write_data_i;
`endif
  end
endmodule
