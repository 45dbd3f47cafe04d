// The map RAM, with a bank for each lane. Element e of a map is in bank e % Lanes, so the lanes of one
// access never meet in a bank: their elements must follow one another, counted modulo Lanes.
// Latency: 1 cycle from a read to its codes, cannot stall. A lane that did not read has no meaning.
module neuristor_map_banks #(
  `include "neuristor_parameters.svh"
) (
  input  logic                     clk_i,
  input  logic                     read_clk_i,  // ticks with each read
  input  logic [Lanes-1:0]         write_lanes_i,
  input  logic [Lanes*MapBits-1:0] write_elements_i,
  input  logic [RingBits-1:0]      write_ring_i,
  input  logic [Lanes*DacBits-1:0] write_codes_i,
  input  logic [Lanes-1:0]         read_lanes_i,
  input  logic [Lanes*MapBits-1:0] read_elements_i,
  input  logic [RingBits-1:0]      read_ring_i,
  output logic [Lanes*DacBits-1:0] read_codes_o
);
  `include "neuristor_types.svh"

  localparam int WordBits = MapBits - LaneBits;

  // A group's maps of several steps lie side by side, so no ring needs the size of its map.
  function automatic logic [WordBits-1:0] word_of(input logic [WordBits-1:0] group, input logic [WordBits-1:0] base,
                                                  input logic [DepthShiftBits-1:0] depth_shift,
                                                  input logic [DelayBits-1:0] step);
    word_of = base + (group << depth_shift) + (WordBits'(step) & ~({WordBits{1'b1}} << depth_shift));
  endfunction

  ring_t                    write_ring, read_ring;
  logic [Lanes*DacBits-1:0] banked_codes;
  logic [2:0]               write_turn, read_turn, read_turn_q;  // lane 0's bank

  assign write_ring = write_ring_i;
  assign read_ring  = read_ring_i;
  assign write_turn = 3'(32'(write_elements_i[MapBits-1:0]) % Lanes);
  assign read_turn  = 3'(32'(read_elements_i[MapBits-1:0]) % Lanes);

  logic unused_turn;  // with one lane
  assign unused_turn = ^read_turn_q;

  always_ff @(posedge read_clk_i) read_turn_q <= read_turn;

  for (genvar i = 0; i < Lanes; i++) begin : gen_bank
    logic [WordBits-1:0] write_group, read_group;

    assign write_group = write_elements_i[(i-32'(write_turn))%Lanes*MapBits+LaneBits+:WordBits];
    assign read_group  = read_elements_i[(i-32'(read_turn))%Lanes*MapBits+LaneBits+:WordBits];

    neuristor_ram #(.Bits(DacBits), .AddressBits(WordBits)) u_map_ram (
      .clk_i,
      .write_i        (write_lanes_i[(i-32'(write_turn))%Lanes]),
      .write_address_i(word_of(write_group, write_ring.base, write_ring.depth_shift, write_ring.step)),
      .write_data_i   (write_codes_i[(i-32'(write_turn))%Lanes*DacBits+:DacBits]),
      .read_i         (read_lanes_i[(i-32'(read_turn))%Lanes]),
      .read_address_i (word_of(read_group, read_ring.base, read_ring.depth_shift, read_ring.step)),
      .read_data_o    (banked_codes[i*DacBits+:DacBits])
    );

    assign read_codes_o[i*DacBits+:DacBits] = banked_codes[(i+32'(read_turn_q))%Lanes*DacBits+:DacBits];
  end
endmodule
