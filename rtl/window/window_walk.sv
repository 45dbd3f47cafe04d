// Walks a kernel over a map: the positions [y][x], and at each the taps [channel][y][x].
// Latency: the outputs describe the present tap, and show the next 1 cycle after advance_i.
module window_walk (
  input  logic                              clk_i,
  input  logic                              rst_ni,
  input  window_regs_t                      window_i,
  input  logic                              advance_i,
  output logic [neuristor_pkg::MapBits-1:0] address_o,
  output logic                              is_inside_o,  // not in the padding
  output logic                              ends_window_o,
  output logic                              ends_scan_o
);
  localparam int SideBits = neuristor_pkg::SideBits;
  localparam int MapBits  = neuristor_pkg::MapBits;

  logic [neuristor_pkg::RowBits-1:0] channel_q;
  logic [MapBits-1:0]                plane_start_q;
  logic [SideBits-1:0]               tap_x_q, tap_y_q, left_q, top_q;
  logic [SideBits:0]                 x, y;  // In the padding before the map, they wrap to beyond it.
  logic                              ends_tap_line, ends_plane, ends_line, unused_window;

  assign x             = {1'b0, left_q} + {1'b0, tap_x_q} - {1'b0, window_i.padding};
  assign y             = {1'b0, top_q} + {1'b0, tap_y_q} - {1'b0, window_i.padding};
  assign is_inside_o   = x <= {1'b0, window_i.last_x} && y <= {1'b0, window_i.last_x};
  assign address_o     = window_i.map_base + plane_start_q + MapBits'(y) * (MapBits'(window_i.last_x) + 1'b1)
                         + MapBits'(x);
  assign ends_tap_line = tap_x_q == window_i.last_tap;
  assign ends_plane    = ends_tap_line && tap_y_q == window_i.last_tap;
  assign ends_window_o = ends_plane && channel_q == window_i.last_channel;
  assign ends_line     = ends_window_o && left_q == window_i.last_corner;
  assign ends_scan_o   = ends_line && top_q == window_i.last_corner;
  assign unused_window = ^window_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {tap_x_q, tap_y_q, channel_q, plane_start_q, left_q, top_q} <= '0;
    end else if (advance_i) begin
      tap_x_q <= ends_tap_line ? '0 : tap_x_q + 1'b1;
      if (ends_tap_line) tap_y_q <= ends_plane ? '0 : tap_y_q + 1'b1;
      if (ends_plane) channel_q <= ends_window_o ? '0 : channel_q + 1'b1;
      if (ends_plane) plane_start_q <= ends_window_o ? '0 : plane_start_q + window_i.plane;
      if (ends_window_o) left_q <= ends_line ? '0 : left_q + window_i.step;
      if (ends_line) top_q <= ends_scan_o ? '0 : top_q + window_i.step;
    end
  end
endmodule
