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

  localparam int       WordBits = MapBits - LaneBits;
  localparam bit [2:0] LaneMask = 3'(Lanes - 1);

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
  assign write_turn = 3'(write_elements_i[MapBits-1:0]) & LaneMask;
  assign read_turn  = 3'(read_elements_i[MapBits-1:0]) & LaneMask;

  always_ff @(posedge read_clk_i) read_turn_q <= read_turn;

  for (genvar i = 0; i < Lanes; i++) begin : gen_bank
    logic [2:0]          write_lane, read_lane, read_bank;  // the lanes that use this bank, and this lane's bank
    logic [WordBits-1:0] write_group, read_group;

    assign write_lane  = (3'(i) - write_turn) & LaneMask;
    assign read_lane   = (3'(i) - read_turn) & LaneMask;
    assign read_bank   = (3'(i) + read_turn_q) & LaneMask;
    assign write_group = write_elements_i[write_lane*MapBits+LaneBits+:WordBits];
    assign read_group  = read_elements_i[read_lane*MapBits+LaneBits+:WordBits];

    neuristor_ram #(.Bits(DacBits), .AddressBits(WordBits)) u_map_ram (
      .clk_i,
      .write_i        (1'(write_lanes_i >> write_lane)),
      .write_address_i(word_of(write_group, write_ring.base, write_ring.depth_shift, write_ring.step)),
      .write_data_i   (write_codes_i[write_lane*DacBits+:DacBits]),
      .read_i         (1'(read_lanes_i >> read_lane)),
      .read_address_i (word_of(read_group, read_ring.base, read_ring.depth_shift, read_ring.step)),
      .read_data_o    (banked_codes[i*DacBits+:DacBits])
    );

    assign read_codes_o[i*DacBits+:DacBits] = banked_codes[read_bank*DacBits+:DacBits];
  end
endmodule
