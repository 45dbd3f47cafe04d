// How synthesis builds rtl/common/neuristor_ram.sv, whose ports and behaviour it has. A small RAM is
// made of flip-flops, and any other of banks of macros.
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
  localparam bit IsSmall = (Bits << AddressBits) <= `NEURISTOR_FLIP_FLOP_BITS;
  // A part is one word of flip-flops, or one bank.
  localparam int InnerBits = IsSmall ? 0 : AddressBits < `NEURISTOR_BANK_BITS ? AddressBits : `NEURISTOR_BANK_BITS;
  localparam int Parts     = 1 << (AddressBits - InnerBits);

  (* mem2reg *) logic [Bits-1:0] words[Parts];
  logic                          write_clk;

  for (genvar i = 0; i < Parts; i++) begin : gen_part
    logic [Bits-1:0] word;
    logic            is_written;

    assign is_written = write_i && write_address_i >> InnerBits == i;
    assign words[i]   = word;
    if (IsSmall) begin : gen_word
      logic word_clk;
      neuristor_clock_gate u_gate (.clk_i(write_clk), .enable_i(is_written), .ungate_i(1'b0), .clk_o(word_clk));
      always_ff @(posedge word_clk) word <= write_data_i;
    end else begin : gen_bank
      neuristor_ram_bank #(.Bits(Bits), .AddressBits(InnerBits)) u_bank (
        .clk_i, .write_data_i,
        .write_i        (is_written),
        .write_address_i(write_address_i[InnerBits-1:0]),
        .read_i         (read_i && read_address_i >> InnerBits == i),
        .read_address_i (read_address_i[InnerBits-1:0]),
        .read_data_o    (word)
      );
    end
  end

  if (Parts == 1) begin : gen_one
    assign read_data_o = words[0];
  end else begin : gen_several
    logic read_clk;

    neuristor_clock_gate u_read_gate (.clk_i, .enable_i(read_i), .ungate_i(1'b0), .clk_o(read_clk));
    if (IsSmall) begin : gen_words
      neuristor_clock_gate u_write_gate (.clk_i, .enable_i(write_i), .ungate_i(1'b0), .clk_o(write_clk));
      always_ff @(posedge read_clk) read_data_o <= words[read_address_i];
    end else begin : gen_banks
      logic [AddressBits-InnerBits-1:0] bank_q;
      always_ff @(posedge read_clk) bank_q <= read_address_i[AddressBits-1:InnerBits];
      assign read_data_o = words[bank_q];
    end
  end
endmodule

// It stays empty, and becomes macros once the netlist is read.
module neuristor_ram_bank #(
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
  assign read_data_o = '0;
endmodule
