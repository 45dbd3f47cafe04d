// Holds the table of projections, and walks through a layer's rows: the positions [y][x], at each the
// projections, and in each the taps [channel][y][x]. A run is as much of one line of a kernel as fits in
// what is left of a group of rows.
// Latency: the first run shows 1 cycle after start_i, and the next 1 cycle after advance_i. The last two
// outputs follow advance_i by 1 cycle.
module neuristor_projection_walk #(
  `include "neuristor_parameters.svh"
) (
  input  logic                          clk_i,
  input  logic                          rst_ni,
  input  logic                          ungate_i,
  input  logic                          load_i,
  input  logic [TableBits-1:0]          load_index_i,
  input  logic [ProjectionRegsBits-1:0] projection_i,
  input  logic [PopulationRegsBits-1:0] target_i,  // from start_i on
  input  logic                          start_i,
  input  logic                          advance_i,
  output logic                          active_o,
  output logic [LayerBits-1:0]          source_o,
  output logic [DelayBits-1:0]          delay_o,
  output logic [Lanes-1:0]              lanes_o,  // that the run fills
  output logic                          ends_position_o,
  output logic [Lanes*MapBits-1:0]      elements_o,
  output logic [Lanes-1:0]              is_inside_o  // not in the padding
);
  `include "neuristor_types.svh"

  // A place in the padding before the map wraps to beyond it.
  localparam int DownBits   = 2 * GridBits + 1;
  localparam int AcrossBits = (RowBits > 2 * GridBits ? RowBits : 2 * GridBits) + 2;

  population_regs_t     target;
  projection_regs_t     projection;
  logic [TableBits-1:0] index_d, index_q;
  logic [RowBits-1:0]   channel_q, tap_x_q, taps_left, lanes_left, run;
  logic [GridBits-1:0]  tap_y_q, position_x_q, position_y_q;
  logic [MapBits-1:0]   plane_start_q;
  logic [Lanes-1:0]     filled;
  logic [2:0]           fill_q;  // the rows that the group has so far
  logic gated_clk, ends_tap_line, ends_plane, ends_projection, ends_line, ends_scan, unused_target;

  // The three counts are less one.
  assign taps_left  = projection.kernel_last_x - tap_x_q;
  assign lanes_left = RowBits'(Lanes - 1 - 32'(fill_q));
  assign run        = ends_tap_line ? taps_left : lanes_left;
  assign filled     = ~({Lanes{1'b1}} << fill_q);

  assign target          = target_i;
  assign unused_target   = ^target;
  assign source_o        = projection.from_population;
  assign delay_o         = projection.from_delay;
  assign lanes_o         = ~({Lanes{1'b1}} << (32'(fill_q) + 32'(run) % Lanes + 1)) & ~filled;
  assign ends_tap_line   = taps_left <= lanes_left;
  assign ends_plane      = ends_tap_line && tap_y_q == projection.kernel_last_y;
  assign ends_projection = ends_plane && channel_q == projection.from_last_channel;
  assign ends_position_o = ends_projection && projection.ends_layer;
  assign ends_line       = ends_position_o && position_x_q == target.grid_last_x;
  assign ends_scan       = ends_line && position_y_q == target.grid_last_y;
  assign index_d         = start_i || projection.ends_layer ? target.first_projection : index_q + 1'b1;

  neuristor_ram #(.Bits(ProjectionRegsBits), .AddressBits(TableBits)) u_table_ram (
    .clk_i,
    .write_i        (load_i),
    .write_address_i(load_index_i),
    .write_data_i   (projection_i),
    .read_i         (start_i || (advance_i && ends_projection && index_d != index_q)),
    .read_address_i (index_d),
    .read_data_o    (projection)
  );

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(start_i || advance_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {active_o, fill_q, tap_x_q, tap_y_q, channel_q, plane_start_q, position_x_q, position_y_q} <= '0;
    end else if (start_i) begin
      active_o <= 1'b1;
    end else if (advance_i) begin
      active_o <= !ends_scan;
      fill_q   <= ends_position_o ? '0 : 3'((32'(fill_q) + 32'(run) + 1) % Lanes);
      tap_x_q  <= ends_tap_line ? '0 : tap_x_q + run + 1'b1;
      if (ends_tap_line) tap_y_q <= ends_plane ? '0 : tap_y_q + 1'b1;
      if (ends_plane) channel_q <= ends_projection ? '0 : channel_q + 1'b1;
      if (ends_plane) plane_start_q <= ends_projection ? '0 : plane_start_q + projection.from_plane;
      if (ends_position_o) position_x_q <= ends_line ? '0 : position_x_q + 1'b1;
      if (ends_line) position_y_q <= ends_scan ? '0 : position_y_q + 1'b1;
    end
  end

  // A name that ends in 1 belongs to the run of the cycle before. x is where lane 0 would be.
  logic [DownBits-1:0]   y;
  logic [GridBits-1:0]   y_q1;
  logic [AcrossBits-1:0] x_q1;
  logic [RowBits-1:0]    last_x_q1;
  logic [MapBits-1:0]    plane_start_q1, first_element;
  logic                  is_line_inside_q1;

  assign y = DownBits'(position_y_q) * DownBits'(projection.stride_y) + DownBits'(tap_y_q)
           - DownBits'(projection.padding_y);

  always_ff @(posedge gated_clk) begin
    if (start_i || (advance_i && ends_projection)) index_q <= index_d;
    x_q1 <= AcrossBits'(position_x_q) * AcrossBits'(projection.stride_x) + AcrossBits'(tap_x_q)
          - AcrossBits'(projection.padding_x) - AcrossBits'(fill_q);
    y_q1              <= GridBits'(y);
    is_line_inside_q1 <= y <= DownBits'(projection.from_last_y);
    last_x_q1         <= projection.from_last_x;
    plane_start_q1    <= plane_start_q;
  end

  assign first_element = plane_start_q1 + MapBits'(y_q1) * (MapBits'(last_x_q1) + 1'b1)
                       + MapBits'({{MapBits{x_q1[AcrossBits-1]}}, x_q1});

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    assign elements_o[i*MapBits+:MapBits] = first_element + MapBits'(i);
    assign is_inside_o[i] = is_line_inside_q1 && x_q1 + AcrossBits'(i) <= AcrossBits'(last_x_q1);
  end
endmodule
