// Every count is within 15 of 0, and so are the highest and the lowest that a write uses. Those change
// only when their layer is read, which comes after its first rows.
module pulse_counts_proof;
  localparam int Lanes = neuristor_pkg::Lanes;
  localparam int Bits  = neuristor_pkg::LevelBits;
  localparam int Most  = (1 << neuristor_pkg::PulseCountBits) - 1;

  logic        [neuristor_pkg::MaxLayers*neuristor_pkg::CountShiftBits-1:0] shifts_i;
  logic [neuristor_pkg::LayerBits-1:0] row_layer_i, read_layer_i, write_layer_i, layer_q;
  logic        [Lanes-1:0]                                                  row_lanes_i;
  logic        [Lanes*neuristor_pkg::DacBits-1:0]                           row_codes_i;
  logic        [Lanes*Bits-1:0]                                             row_pulses_o;
  logic signed [Bits-1:0] highest_o, lowest_o, highest_q, lowest_q;
  logic clk_i, rst_ni, has_past_o, row_sent_i, row_first_i, read_sent_i, is_read, was_read_q;
  logic                                                                     has_rows_q, has_read_q;

  power_up u_power_up (.*);
  neuristor_pulse_counts dut (.*);

  assign is_read = read_sent_i && read_layer_i == write_layer_i;
  always_ff @(posedge clk_i) begin
    {layer_q, highest_q, lowest_q, was_read_q} <= {write_layer_i, highest_o, lowest_o, is_read};
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {has_rows_q, has_read_q} <= '0;
    end else begin
      if (row_sent_i && row_first_i && row_layer_i == write_layer_i) has_rows_q <= 1'b1;
      if (is_read) has_read_q <= 1'b1;
    end
  end

  always_comb begin
    if (rst_ni) assume (write_layer_i == layer_q);  // Any one layer.
    if (is_read) assume (has_rows_q);
    for (int i = 0; i < Lanes; i++) assert ($signed(row_pulses_o[i*Bits+:Bits]) >= -Most);
    if (has_read_q) assert (highest_o >= 0 && lowest_o <= 0 && lowest_o >= -Most);
    if (has_past_o && !was_read_q) assert (highest_o == highest_q && lowest_o == lowest_q);
    cover (has_read_q && highest_o == Most && lowest_o == -Most);
  end
endmodule
