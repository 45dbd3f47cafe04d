// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_population_registers #(
  parameter int Base = neuristor_pkg::PopulationRegBase,
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [PopulationRegsBits-1:0]       population_o
);
  `include "neuristor_types.svh"

  reg_bus_t                    bus;
  logic [31:0]                 write_data, read_data;
  logic                        gated_clk, readable, writable, unused_bus;
  logic [ColumnBits-1:0]       last_column_q;
  logic [GridBits-1:0]         grid_last_x_q;
  logic [GridBits-1:0]         grid_last_y_q;
  logic [2:0]                  grid_pool_q;
  logic [MapBits-1:0]          grid_plane_q;
  logic [MapBits-LaneBits-1:0] grid_base_q;
  logic [DepthShiftBits-1:0]   depth_shift_q;
  logic [TableBits-1:0]        first_projection_q;
  logic                        hits_last_column;
  logic                        hits_grid_last_x;
  logic                        hits_grid_last_y;
  logic                        hits_grid_pool;
  logic                        hits_grid_plane;
  logic                        hits_grid_base;
  logic                        hits_depth_shift;
  logic                        hits_first_projection;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_last_column, hits_grid_last_x, hits_grid_last_y, hits_grid_pool,
    hits_grid_plane, hits_grid_base, hits_depth_shift, hits_first_projection
  };
  assign population_o = {
    last_column_q, grid_last_x_q, grid_last_y_q, grid_pool_q,
    grid_plane_q, grid_base_q, depth_shift_q, first_projection_q
  };

  assign hits_last_column = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegLastColumn) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_column_q <= '0;
    else if (bus.write && hits_last_column) last_column_q <= write_data[ColumnBits-1:0];
  end

  assign hits_grid_last_x = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegGridLastX) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) grid_last_x_q <= '0;
    else if (bus.write && hits_grid_last_x) grid_last_x_q <= write_data[GridBits-1:0];
  end

  assign hits_grid_last_y = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegGridLastY) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) grid_last_y_q <= '0;
    else if (bus.write && hits_grid_last_y) grid_last_y_q <= write_data[GridBits-1:0];
  end

  assign hits_grid_pool = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegGridPool) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) grid_pool_q <= '0;
    else if (bus.write && hits_grid_pool) grid_pool_q <= write_data[2:0];
  end

  assign hits_grid_plane = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegGridPlane) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) grid_plane_q <= '0;
    else if (bus.write && hits_grid_plane) grid_plane_q <= write_data[MapBits-1:0];
  end

  assign hits_grid_base = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegGridBase) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) grid_base_q <= '0;
    else if (bus.write && hits_grid_base) grid_base_q <= write_data[MapBits-LaneBits-1:0];
  end

  assign hits_depth_shift = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegDepthShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) depth_shift_q <= '0;
    else if (bus.write && hits_depth_shift) depth_shift_q <= write_data[DepthShiftBits-1:0];
  end

  assign hits_first_projection = 32'(bus.write_word) == (Base + neuristor_pkg::PopulationRegFirstProjection) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) first_projection_q <= '0;
    else if (bus.write && hits_first_projection) first_projection_q <= write_data[TableBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      (Base + neuristor_pkg::PopulationRegLastColumn) / 4:      read_data = 32'(last_column_q);
      (Base + neuristor_pkg::PopulationRegGridLastX) / 4:       read_data = 32'(grid_last_x_q);
      (Base + neuristor_pkg::PopulationRegGridLastY) / 4:       read_data = 32'(grid_last_y_q);
      (Base + neuristor_pkg::PopulationRegGridPool) / 4:        read_data = 32'(grid_pool_q);
      (Base + neuristor_pkg::PopulationRegGridPlane) / 4:       read_data = 32'(grid_plane_q);
      (Base + neuristor_pkg::PopulationRegGridBase) / 4:        read_data = 32'(grid_base_q);
      (Base + neuristor_pkg::PopulationRegDepthShift) / 4:      read_data = 32'(depth_shift_q);
      (Base + neuristor_pkg::PopulationRegFirstProjection) / 4: read_data = 32'(first_projection_q);
      default:                                                  {readable, read_data} = '0;
    endcase
  end
endmodule
