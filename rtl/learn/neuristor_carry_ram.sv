// A carry for each weight, with a group's in one word. It is in banks, so that its size need not be a
// power of two, and an access wakes only one. Words beyond the last bank read as 0.
// After a reset it needs clear_i for as many cycles as a bank has words.
// Latency: 1 cycle from read_i. A write goes to the word that was read last.
module neuristor_carry_ram #(
  `include "neuristor_parameters.svh"
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        clear_i,
  output logic                        is_clear_o,
  input  logic                        read_i,
  input  logic [CarryAddressBits-1:0] address_i,
  output logic [Lanes*CarryBits-1:0]  carries_o,
  input  logic                        write_i,
  input  logic [Lanes*CarryBits-1:0]  carries_i
);
  localparam int WordBits  = Lanes * CarryBits;
  localparam int IndexBits = neuristor_pkg::BankIndexBits;

  logic [CarryBankBits:0]   cleared_q;
  logic [CarryBankBits-1:0] word, word_q;
  logic [IndexBits-1:0]     bank, bank_q;

  assign {bank, word} = address_i;
  assign is_clear_o   = cleared_q[CarryBankBits];

  always_ff @(posedge clk_i) if (read_i) {bank_q, word_q} <= address_i;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) cleared_q <= '0;
    else if (clear_i) cleared_q <= cleared_q + 1'b1;
  end

  // Each bank passes on its own word if it was read, and else that of the bank before it.
  for (genvar i = 0; i < CarryBanks; i++) begin : gen_bank
    logic [WordBits-1:0] own, earlier, chosen;

    neuristor_ram #(.Bits(WordBits), .AddressBits(CarryBankBits)) u_bank_ram (
      .clk_i,
      .write_i        (clear_i || (write_i && bank_q == IndexBits'(i))),
      .write_address_i(clear_i ? cleared_q[CarryBankBits-1:0] : word_q),
      .write_data_i   (clear_i ? WordBits'(0) : carries_i),
      .read_i         (read_i && bank == IndexBits'(i)),
      .read_address_i (word),
      .read_data_o    (own)
    );
    if (i == 0) begin : gen_first
      assign earlier = '0;
    end else begin : gen_later
      assign earlier = gen_bank[i-1].chosen;
    end
    assign chosen = bank_q == IndexBits'(i) ? own : earlier;
  end
  assign carries_o = gen_bank[CarryBanks-1].chosen;
endmodule
