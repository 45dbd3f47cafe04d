// Pools a layer's codes as they come, [y][x][column] and a group at a time, and gives each result its place
// in the map, which is [column][y][x]. Codes that are a map already are one position, with a plane of 1.
// Latency: 1 cycle, cannot stall. Formats: codes are signed. An average is rounded to the nearest, ties up.
module neuristor_map_pooler #(
  parameter int WidthBits = neuristor_pkg::SideBits,
  parameter bit Pools     = 1'b1,
  `include "neuristor_parameters.svh"
) (
  input  logic                                     clk_i,
  input  logic                                     rst_ni,
  input  logic                                     ungate_i,
  input  logic [ColumnBits-LaneBits-1:0]           last_group_i,  // of a position
  input  logic [WidthBits-1:0]                     last_x_i,  // after pooling
  input  logic [MapBits-1:0]                       plane_i,
  input  logic [MapBits-1:0]                       base_i,
  input  logic [neuristor_pkg::PoolShiftBits-1:0]  pool_shift_i,
  input  logic                                     pool_max_i,
  input  logic                                     valid_i,
  input  logic                                     last_i,
  input  logic [Lanes*DacBits-1:0]                 codes_i,
  output logic                                     write_o,
  output logic [MapBits-1:0]                       address_o,  // of lane 0; each next lane is a plane further
  output logic [Lanes*DacBits-1:0]                 codes_o
);
  localparam int ShiftBits = neuristor_pkg::PoolShiftBits;
  localparam int PoolBits  = (1 << ShiftBits) - 1;
  localparam int TotalBits = DacBits + 2 * PoolBits;

  // A square is the codes that make one result.
  logic [ColumnBits-LaneBits-1:0] group_q;
  logic [PoolBits-1:0]            across_q, down_q, last_in_pool;
  logic [WidthBits-1:0]           x_q;
  logic [MapBits-1:0]             plane_start_q, line_start_q;
  logic [Lanes*DacBits-1:0]       codes_q;
  logic gated_clk, valid_q, closes_q, ends_pixel, ends_across, ends_line, ends_down;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(valid_i || valid_q), .clk_o(gated_clk));

  assign last_in_pool = ~({PoolBits{1'b1}} << pool_shift_i);
  assign ends_pixel   = group_q == last_group_i;
  assign ends_across  = across_q == last_in_pool;
  assign ends_down    = down_q == last_in_pool;
  assign ends_line    = x_q == last_x_i;
  assign write_o      = valid_q && closes_q;

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {group_q, across_q, down_q, x_q, plane_start_q, line_start_q} <= '0;
    end else if (valid_i && last_i) begin
      {group_q, across_q, down_q, x_q, plane_start_q, line_start_q} <= '0;
    end else if (valid_i && !ends_pixel) begin
      group_q       <= group_q + 1'b1;
      plane_start_q <= plane_start_q + (plane_i << LaneBits);
    end else if (valid_i) begin
      {group_q, plane_start_q} <= '0;
      across_q <= ends_across ? '0 : across_q + 1'b1;
      if (ends_across) begin
        x_q <= ends_line ? '0 : x_q + 1'b1;
        if (ends_line) down_q <= ends_down ? '0 : down_q + 1'b1;
        if (ends_line && ends_down) line_start_q <= line_start_q + MapBits'(x_q) + 1'b1;
      end
    end
  end

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) valid_q <= 1'b0;
    else valid_q <= valid_i;
  end

  always_ff @(posedge gated_clk) begin
    codes_q   <= codes_i;
    closes_q  <= ends_across && ends_down;
    address_o <= base_i + plane_start_q + line_start_q + MapBits'(x_q);
  end

  if (Pools) begin : gen_pools
    // One line of squares is open at a time, each in a slot. The RAM is still writing a slot's totals when
    // the next codes read it, so those take them directly.
    logic [RowGroupBits-1:0]    first_slot_q, slot, slot_q;
    logic [Lanes*TotalBits-1:0] stored, totals, totals_q;
    logic [ShiftBits-1:0]       shift_q;
    logic                       opens, opens_q, follows_q, takes_max_q;

    assign slot  = first_slot_q + RowGroupBits'(group_q);
    assign opens = across_q == '0 && down_q == '0;

    for (genvar i = 0; i < Lanes; i++) begin : gen_lane
      logic signed [TotalBits-1:0] code, so_far, total, half;

      assign code   = {{2 * PoolBits{codes_q[(i+1)*DacBits-1]}}, codes_q[i*DacBits+:DacBits]};
      assign so_far = follows_q ? totals_q[i*TotalBits+:TotalBits] : stored[i*TotalBits+:TotalBits];
      assign half   = (TotalBits'(1) << {shift_q, 1'b0}) >> 1;
      // A total starts from the half that rounds its mean, so that the RAM's word meets only one adder.
      assign total  = opens_q ? code + half : !takes_max_q ? so_far + code : so_far > code ? so_far : code;

      assign totals[i*TotalBits+:TotalBits] = total;
      assign codes_o[i*DacBits+:DacBits]    = DacBits'(total >>> {shift_q, 1'b0});
    end

    neuristor_ram #(.Bits(Lanes * TotalBits), .AddressBits(RowGroupBits)) u_pool_ram (
      .clk_i,
      .write_i        (valid_q && !closes_q),
      .write_address_i(slot_q),
      .write_data_i   (totals),
      .read_i         (valid_i && !opens),
      .read_address_i (slot),
      .read_data_o    (stored)
    );

    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) first_slot_q <= '0;
      else if (valid_i && ends_pixel && ends_across) first_slot_q <= ends_line ? '0 : slot + 1'b1;
    end

    always_ff @(posedge gated_clk) begin
      slot_q      <= slot;
      totals_q    <= totals;
      follows_q   <= valid_q && slot_q == slot;
      opens_q     <= opens;
      takes_max_q <= pool_max_i;
      shift_q     <= pool_max_i ? '0 : pool_shift_i;
    end
  end else begin : gen_no_pools
    logic unused_max;
    assign unused_max = pool_max_i;
    assign codes_o    = codes_q;
  end
endmodule
