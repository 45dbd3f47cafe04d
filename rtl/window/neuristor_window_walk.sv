// Walks a kernel over a map: the positions [y][x], and at each the taps [channel][y][x].
// Latency: the outputs describe the present tap, and show the next 1 cycle after advance_i.
module neuristor_window_walk #(
  `include "neuristor_parameters.svh"
) (
  input  logic                      clk_i,
  input  logic                      rst_ni,
  input  logic                      ungate_i,
  input  logic [WindowRegsBits-1:0] window_i,
  input  logic                      advance_i,
  output logic [MapBits-1:0]        address_o,
  output logic                      is_inside_o,  // not in the padding
  output logic                      ends_window_o,
  output logic                      ends_scan_o
);
  `include "neuristor_types.svh"

  window_regs_t window;

  assign window = window_i;

  localparam int SideBits = neuristor_pkg::SideBits;

  logic [RowBits-1:0]  channel_q;
  logic [MapBits-1:0]  plane_start_q;
  logic [SideBits-1:0] tap_x_q, tap_y_q, left_q, top_q;
  logic [SideBits:0]   x, y;  // In the padding before the map, they wrap to beyond it.
  logic                gated_clk, ends_tap_line, ends_plane, ends_line, unused_window;

  assign x           = {1'b0, left_q} + {1'b0, tap_x_q} - {1'b0, window.padding};
  assign y           = {1'b0, top_q} + {1'b0, tap_y_q} - {1'b0, window.padding};
  assign is_inside_o = x <= {1'b0, window.last_x} && y <= {1'b0, window.last_x};
  assign address_o     = window.map_base + plane_start_q + MapBits'(y) * (MapBits'(window.last_x) + 1'b1)
                         + MapBits'(x);
  assign ends_tap_line = tap_x_q == window.last_tap;
  assign ends_plane    = ends_tap_line && tap_y_q == window.last_tap;
  assign ends_window_o = ends_plane && channel_q == window.last_channel;
  assign ends_line     = ends_window_o && left_q == window.last_corner;
  assign ends_scan_o   = ends_line && top_q == window.last_corner;
  assign unused_window = ^window;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(advance_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {tap_x_q, tap_y_q, channel_q, plane_start_q, left_q, top_q} <= '0;
    end else if (advance_i) begin
      tap_x_q <= ends_tap_line ? '0 : tap_x_q + 1'b1;
      if (ends_tap_line) tap_y_q <= ends_plane ? '0 : tap_y_q + 1'b1;
      if (ends_plane) channel_q <= ends_window_o ? '0 : channel_q + 1'b1;
      if (ends_plane) plane_start_q <= ends_window_o ? '0 : plane_start_q + window.plane;
      if (ends_window_o) left_q <= ends_line ? '0 : left_q + window.step;
      if (ends_line) top_q <= ends_scan_o ? '0 : top_q + window.step;
    end
  end
endmodule
