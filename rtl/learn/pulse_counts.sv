// Gives each row its count of pulses, in proportion to its DAC code, and knows each layer's highest
// and lowest count. Like the tiles, it latches a layer's counts as the rows pass, and holds them from
// the layer's read, so that a write uses the traces that its error came from.
// Latency: the count is combinational. Formats: counts are signed, and clamp symmetrically.
module pulse_counts (
  input  logic                                                              clk_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::CountShiftBits-1:0] shifts_i,
  input  logic                                                              row_sent_i,
  input  logic                                                              row_first_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                               row_layer_i,
  input  logic signed [neuristor_pkg::DacBits-1:0]                          row_code_i,
  output logic signed [neuristor_pkg::PulseCountBits:0]                     row_pulses_o,
  input  logic                                                              read_sent_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                               read_layer_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                               write_layer_i,
  output logic signed [neuristor_pkg::PulseCountBits:0]                     highest_o,  // at least 0
  output logic signed [neuristor_pkg::PulseCountBits:0]                     lowest_o    // at most 0
);
  localparam int Bits      = neuristor_pkg::PulseCountBits + 1;
  localparam int WideBits  = neuristor_pkg::DacBits + Bits;
  localparam int ShiftBits = neuristor_pkg::CountShiftBits;
  localparam int LayerBits = neuristor_pkg::LayerBits;
  localparam logic signed [WideBits-1:0] Most = (1 << neuristor_pkg::PulseCountBits) - 1;

  logic signed [WideBits-1:0]                 wanted;
  logic [neuristor_pkg::MaxLayers*2*Bits-1:0] held;

  rounding_shift #(.Bits(WideBits), .ShiftBits(ShiftBits)) u_count (
    .value_i(WideBits'(row_code_i)), .shift_i(shifts_i[row_layer_i*ShiftBits+:ShiftBits]), .value_o(wanted)
  );
  assign row_pulses_o          = Bits'(wanted > Most ? Most : wanted < -Most ? -Most : wanted);
  assign {highest_o, lowest_o} = held[write_layer_i*2*Bits+:2*Bits];

  for (genvar i = 0; i < neuristor_pkg::MaxLayers; i++) begin : gen_layer
    logic signed [Bits-1:0]   highest, lowest, highest_q, lowest_q;
    logic        [2*Bits-1:0] held_q;
    assign {highest, lowest} = row_first_i ? '0 : {highest_q, lowest_q};
    always_ff @(posedge clk_i) begin
      if (row_sent_i && row_layer_i == LayerBits'(i)) begin
        highest_q <= row_pulses_o > highest ? row_pulses_o : highest;
        lowest_q  <= row_pulses_o < lowest ? row_pulses_o : lowest;
      end
      if (read_sent_i && read_layer_i == LayerBits'(i)) held_q <= {highest_q, lowest_q};
    end
    assign held[i*2*Bits+:2*Bits] = held_q;
  end
endmodule
