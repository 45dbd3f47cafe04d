// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_window_registers #(
  parameter int Base = neuristor_pkg::WindowRegBase,
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [WindowRegsBits-1:0]           window_o
);
  `include "neuristor_types.svh"

  reg_bus_t                                bus;
  logic [31:0]                             write_data, read_data;
  logic                                    gated_clk, readable, writable, unused_bus;
  logic [RowBits-1:0]                      last_channel_q;
  logic [neuristor_pkg::SideBits-1:0]      last_x_q;
  logic [MapBits-1:0]                      plane_q;
  logic [MapBits-1:0]                      map_base_q;
  logic [neuristor_pkg::PoolShiftBits-1:0] pool_shift_q;
  logic                                    pool_max_q;
  logic [neuristor_pkg::SideBits-1:0]      last_tap_q;
  logic [neuristor_pkg::SideBits-1:0]      padding_q;
  logic [neuristor_pkg::SideBits-1:0]      step_q;
  logic [neuristor_pkg::SideBits-1:0]      last_corner_q;
  logic                                    hits_last_channel;
  logic                                    hits_last_x;
  logic                                    hits_plane;
  logic                                    hits_map_base;
  logic                                    hits_pool_shift;
  logic                                    hits_pool_max;
  logic                                    hits_last_tap;
  logic                                    hits_padding;
  logic                                    hits_step;
  logic                                    hits_last_corner;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_last_channel, hits_last_x, hits_plane, hits_map_base,
    hits_pool_shift, hits_pool_max, hits_last_tap, hits_padding,
    hits_step, hits_last_corner
  };
  assign window_o = {
    last_channel_q, last_x_q, plane_q, map_base_q,
    pool_shift_q, pool_max_q, last_tap_q, padding_q,
    step_q, last_corner_q
  };

  assign hits_last_channel = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegLastChannel) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_channel_q <= '0;
    else if (bus.write && hits_last_channel) last_channel_q <= write_data[RowBits-1:0];
  end

  assign hits_last_x = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegLastX) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_x_q <= '0;
    else if (bus.write && hits_last_x) last_x_q <= write_data[neuristor_pkg::SideBits-1:0];
  end

  assign hits_plane = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegPlane) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) plane_q <= '0;
    else if (bus.write && hits_plane) plane_q <= write_data[MapBits-1:0];
  end

  assign hits_map_base = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegMapBase) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) map_base_q <= '0;
    else if (bus.write && hits_map_base) map_base_q <= write_data[MapBits-1:0];
  end

  assign hits_pool_shift = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegPoolShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) pool_shift_q <= '0;
    else if (bus.write && hits_pool_shift) pool_shift_q <= write_data[neuristor_pkg::PoolShiftBits-1:0];
  end

  assign hits_pool_max = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegPoolMax) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) pool_max_q <= '0;
    else if (bus.write && hits_pool_max) pool_max_q <= write_data[0];
  end

  assign hits_last_tap = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegLastTap) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_tap_q <= '0;
    else if (bus.write && hits_last_tap) last_tap_q <= write_data[neuristor_pkg::SideBits-1:0];
  end

  assign hits_padding = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegPadding) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) padding_q <= '0;
    else if (bus.write && hits_padding) padding_q <= write_data[neuristor_pkg::SideBits-1:0];
  end

  assign hits_step = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegStep) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) step_q <= '0;
    else if (bus.write && hits_step) step_q <= write_data[neuristor_pkg::SideBits-1:0];
  end

  assign hits_last_corner = 32'(bus.write_word) == (Base + neuristor_pkg::WindowRegLastCorner) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_corner_q <= '0;
    else if (bus.write && hits_last_corner) last_corner_q <= write_data[neuristor_pkg::SideBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      (Base + neuristor_pkg::WindowRegLastChannel) / 4: read_data = 32'(last_channel_q);
      (Base + neuristor_pkg::WindowRegLastX) / 4:       read_data = 32'(last_x_q);
      (Base + neuristor_pkg::WindowRegPlane) / 4:       read_data = 32'(plane_q);
      (Base + neuristor_pkg::WindowRegMapBase) / 4:     read_data = 32'(map_base_q);
      (Base + neuristor_pkg::WindowRegPoolShift) / 4:   read_data = 32'(pool_shift_q);
      (Base + neuristor_pkg::WindowRegPoolMax) / 4:     read_data = 32'(pool_max_q);
      (Base + neuristor_pkg::WindowRegLastTap) / 4:     read_data = 32'(last_tap_q);
      (Base + neuristor_pkg::WindowRegPadding) / 4:     read_data = 32'(padding_q);
      (Base + neuristor_pkg::WindowRegStep) / 4:        read_data = 32'(step_q);
      (Base + neuristor_pkg::WindowRegLastCorner) / 4:  read_data = 32'(last_corner_q);
      default:                                          {readable, read_data} = '0;
    endcase
  end
endmodule
