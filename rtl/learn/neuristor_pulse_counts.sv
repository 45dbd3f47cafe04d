// Gives each row its count of pulses, in proportion to its DAC code, and knows each layer's highest
// and lowest count. Like the tiles, it latches a layer's counts as the rows pass, and holds them from
// the layer's read, so that a write uses the traces that its error came from.
// Latency: the counts are combinational. Formats: counts are signed, and clamp symmetrically.
module neuristor_pulse_counts #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                                      clk_i,
  input  logic        [MaxLayers*neuristor_pkg::CountShiftBits-1:0] shifts_i,
  input  logic                                                      row_sent_i,
  input  logic                                                      row_first_i,
  input  logic        [LayerBits-1:0]                               row_layer_i,
  input  logic        [Lanes-1:0]                                   row_lanes_i,
  input  logic        [Lanes*DacBits-1:0]                           row_codes_i,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0]          row_pulses_o,
  input  logic                                                      read_sent_i,
  input  logic        [LayerBits-1:0]                               read_layer_i,
  input  logic        [LayerBits-1:0]                               write_layer_i,
  output logic signed [neuristor_pkg::LevelBits-1:0]                highest_o,  // at least 0
  output logic signed [neuristor_pkg::LevelBits-1:0]                lowest_o  // at most 0
);
  localparam int Bits      = neuristor_pkg::LevelBits;
  localparam int WideBits  = DacBits > Bits ? DacBits : Bits;
  localparam int ShiftBits = neuristor_pkg::CountShiftBits;
  localparam logic signed [WideBits-1:0] Most = (1 << neuristor_pkg::PulseCountBits) - 1;

  logic [MaxLayers*2*Bits-1:0] latched, held;
  logic [2*Bits-1:0]           so_far, range;

  assign so_far                = row_first_i ? '0 : latched[row_layer_i*2*Bits+:2*Bits];
  assign {highest_o, lowest_o} = held[write_layer_i*2*Bits+:2*Bits];

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [DacBits-1:0]  code;
    logic signed [WideBits-1:0] wide, wanted;
    logic signed [Bits-1:0]     count;

    assign code = row_codes_i[i*DacBits+:DacBits];
    assign wide = WideBits'(code);
    neuristor_rounding_shift #(.Bits(WideBits), .ShiftBits(ShiftBits)) u_count (
      .value_i(wide), .shift_i(shifts_i[row_layer_i*ShiftBits+:ShiftBits]), .value_o(wanted)
    );
    assign count = Bits'(wanted > Most ? Most : wanted < -Most ? -Most : wanted);
    assign row_pulses_o[i*Bits+:Bits] = row_lanes_i[i] ? count : '0;
  end

  neuristor_count_range #(.Lanes(Lanes)) u_range (.range_i(so_far), .counts_i(row_pulses_o), .range_o(range));

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic [2*Bits-1:0] latched_q, held_q;
    always_ff @(posedge clk_i) begin
      if (row_sent_i && 32'(row_layer_i) == i) latched_q <= range;
      if (read_sent_i && 32'(read_layer_i) == i) held_q <= latched_q;
    end
    assign latched[i*2*Bits+:2*Bits] = latched_q;
    assign held[i*2*Bits+:2*Bits]    = held_q;
  end
endmodule
