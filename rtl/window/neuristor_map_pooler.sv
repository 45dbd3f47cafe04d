// Pools a layer's codes as they come, [y][x][channel], and gives each result its place in the map, which
// is [channel][y][x]. With in_order_i the codes are the map already.
// Latency: 1 cycle, cannot stall. Formats: codes are signed. An average is rounded to the nearest, ties up.
module neuristor_map_pooler #(
  `include "neuristor_parameters.svh"
) (
  input  logic                             clk_i,
  input  logic                             rst_ni,
  input  logic                             ungate_i,
  input  logic        [WindowRegsBits-1:0] window_i,
  input  logic                             in_order_i,
  input  logic                             valid_i,
  input  logic                             last_i,
  input  logic signed [DacBits-1:0]        code_i,
  output logic                             write_o,
  output logic        [MapBits-1:0]        address_o,
  output logic signed [DacBits-1:0]        code_o
);
  `include "neuristor_types.svh"

  window_regs_t window;

  assign window = window_i;

  localparam int ShiftBits = neuristor_pkg::PoolShiftBits;
  localparam int PoolBits  = (1 << ShiftBits) - 1;
  localparam int TotalBits = DacBits + 2 * PoolBits;

  // A square is the codes that make one result. One line of squares is open at a time, each in a slot.
  logic [RowBits-1:0]                 channel_q, first_slot_q, slot;
  logic [PoolBits-1:0]                across_q, down_q, last_in_pool;
  logic [neuristor_pkg::SideBits-1:0] x_q;
  logic [MapBits-1:0]                 plane_start_q, line_start_q;
  logic                               ends_pixel, ends_across, ends_line, ends_down, unused_window;
  logic                               gated_clk, valid_q;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(valid_i || valid_q), .clk_o(gated_clk));

  assign last_in_pool  = ~({PoolBits{1'b1}} << window.pool_shift);
  assign slot          = first_slot_q + channel_q;
  assign ends_pixel    = !in_order_i && channel_q == window.last_channel;
  assign ends_across   = across_q == last_in_pool;
  assign ends_down     = down_q == last_in_pool;
  assign ends_line     = x_q == window.last_x;
  assign unused_window = ^window;

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {channel_q, first_slot_q, across_q, down_q, x_q, plane_start_q, line_start_q} <= '0;
    end else if (valid_i && last_i) begin
      {channel_q, first_slot_q, across_q, down_q, x_q, plane_start_q, line_start_q} <= '0;
    end else if (valid_i && !ends_pixel) begin
      channel_q     <= channel_q + 1'b1;
      plane_start_q <= plane_start_q + (in_order_i ? MapBits'(1) : window.plane);
    end else if (valid_i) begin
      {channel_q, plane_start_q} <= '0;
      across_q <= ends_across ? '0 : across_q + 1'b1;
      if (ends_across) begin
        x_q          <= ends_line ? '0 : x_q + 1'b1;
        first_slot_q <= ends_line ? '0 : slot + 1'b1;
        if (ends_line) down_q <= ends_down ? '0 : down_q + 1'b1;
        if (ends_line && ends_down) line_start_q <= line_start_q + MapBits'(x_q) + 1'b1;
      end
    end
  end

  // The RAM is still writing a slot's total when the next code reads it, so that one takes it directly.
  logic signed [TotalBits-1:0] code_q, stored, so_far, total, total_q, half;
  logic        [RowBits-1:0]   slot_q;
  logic        [ShiftBits-1:0] shift_q;
  logic                        opens, opens_q, closes_q, follows_q, takes_max_q;

  assign opens   = across_q == '0 && down_q == '0;
  assign so_far  = follows_q ? total_q : stored;
  assign total   = opens_q ? code_q : !takes_max_q ? so_far + code_q : so_far > code_q ? so_far : code_q;
  assign half    = (TotalBits'(1) << {shift_q, 1'b0}) >> 1;
  assign code_o  = DacBits'((total + half) >>> {shift_q, 1'b0});
  assign write_o = valid_q && closes_q;

  neuristor_ram #(.Bits(TotalBits), .AddressBits(RowBits)) u_pool_ram (
    .clk_i,
    .write_i        (valid_q && !closes_q),
    .write_address_i(slot_q),
    .write_data_i   (total),
    .read_i         (valid_i && !opens),
    .read_address_i (slot),
    .read_data_o    (stored)
  );

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) valid_q <= 1'b0;
    else valid_q <= valid_i;
  end

  always_ff @(posedge gated_clk) begin
    code_q      <= {{(TotalBits - DacBits) {code_i[DacBits-1]}}, code_i};
    slot_q      <= slot;
    total_q     <= total;
    follows_q   <= valid_q && slot_q == slot;
    opens_q     <= opens;
    closes_q    <= ends_across && ends_down;
    takes_max_q <= window.pool_max;
    shift_q     <= window.pool_max ? '0 : window.pool_shift;
    address_o   <= window.map_base + plane_start_q + line_start_q + MapBits'(x_q);
  end
endmodule
