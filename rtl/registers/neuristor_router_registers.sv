// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_router_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                always_reads_o,
  output logic                                projection_load_write_o,
  output logic [ProjectionRegsBits-1:0]       projection_o
);
  `include "neuristor_types.svh"

  reg_bus_t             bus;
  logic [31:0]          write_data, read_data;
  logic                 gated_clk, readable, writable, unused_bus;
  logic                 always_reads_q;
  logic [LayerBits-1:0] from_population_q;
  logic [DelayBits-1:0] from_delay_q;
  logic [RowBits-1:0]   from_last_channel_q;
  logic [MapBits-1:0]   from_plane_q;
  logic [RowBits-1:0]   from_last_x_q;
  logic [GridBits-1:0]  from_last_y_q;
  logic [RowBits-1:0]   kernel_last_x_q;
  logic [GridBits-1:0]  kernel_last_y_q;
  logic [GridBits-1:0]  stride_x_q;
  logic [GridBits-1:0]  stride_y_q;
  logic [GridBits-1:0]  padding_x_q;
  logic [GridBits-1:0]  padding_y_q;
  logic                 ends_layer_q;
  logic                 hits_always_reads;
  logic                 hits_from_population;
  logic                 hits_from_delay;
  logic                 hits_from_last_channel;
  logic                 hits_from_plane;
  logic                 hits_from_last_x;
  logic                 hits_from_last_y;
  logic                 hits_kernel_last_x;
  logic                 hits_kernel_last_y;
  logic                 hits_stride_x;
  logic                 hits_stride_y;
  logic                 hits_padding_x;
  logic                 hits_padding_y;
  logic                 hits_ends_layer;
  logic                 hits_projection_load;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_always_reads, hits_from_population, hits_from_delay, hits_from_last_channel,
    hits_from_plane, hits_from_last_x, hits_from_last_y, hits_kernel_last_x,
    hits_kernel_last_y, hits_stride_x, hits_stride_y, hits_padding_x,
    hits_padding_y, hits_ends_layer, hits_projection_load
  };
  assign projection_o = {
    from_population_q, from_delay_q, from_last_channel_q, from_plane_q,
    from_last_x_q, from_last_y_q, kernel_last_x_q, kernel_last_y_q,
    stride_x_q, stride_y_q, padding_x_q, padding_y_q,
    ends_layer_q
  };

  assign hits_always_reads = 32'(bus.write_word) == neuristor_pkg::RegAlwaysReads / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) always_reads_q <= '0;
    else if (bus.write && hits_always_reads) always_reads_q <= write_data[0];
  end
  assign always_reads_o = always_reads_q;

  assign hits_from_population = 32'(bus.write_word) == neuristor_pkg::RegFromPopulation / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_population_q <= '0;
    else if (bus.write && hits_from_population) from_population_q <= write_data[LayerBits-1:0];
  end

  assign hits_from_delay = 32'(bus.write_word) == neuristor_pkg::RegFromDelay / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_delay_q <= '0;
    else if (bus.write && hits_from_delay) from_delay_q <= write_data[DelayBits-1:0];
  end

  assign hits_from_last_channel = 32'(bus.write_word) == neuristor_pkg::RegFromLastChannel / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_last_channel_q <= '0;
    else if (bus.write && hits_from_last_channel) from_last_channel_q <= write_data[RowBits-1:0];
  end

  assign hits_from_plane = 32'(bus.write_word) == neuristor_pkg::RegFromPlane / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_plane_q <= '0;
    else if (bus.write && hits_from_plane) from_plane_q <= write_data[MapBits-1:0];
  end

  assign hits_from_last_x = 32'(bus.write_word) == neuristor_pkg::RegFromLastX / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_last_x_q <= '0;
    else if (bus.write && hits_from_last_x) from_last_x_q <= write_data[RowBits-1:0];
  end

  assign hits_from_last_y = 32'(bus.write_word) == neuristor_pkg::RegFromLastY / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) from_last_y_q <= '0;
    else if (bus.write && hits_from_last_y) from_last_y_q <= write_data[GridBits-1:0];
  end

  assign hits_kernel_last_x = 32'(bus.write_word) == neuristor_pkg::RegKernelLastX / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) kernel_last_x_q <= '0;
    else if (bus.write && hits_kernel_last_x) kernel_last_x_q <= write_data[RowBits-1:0];
  end

  assign hits_kernel_last_y = 32'(bus.write_word) == neuristor_pkg::RegKernelLastY / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) kernel_last_y_q <= '0;
    else if (bus.write && hits_kernel_last_y) kernel_last_y_q <= write_data[GridBits-1:0];
  end

  assign hits_stride_x = 32'(bus.write_word) == neuristor_pkg::RegStrideX / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) stride_x_q <= '0;
    else if (bus.write && hits_stride_x) stride_x_q <= write_data[GridBits-1:0];
  end

  assign hits_stride_y = 32'(bus.write_word) == neuristor_pkg::RegStrideY / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) stride_y_q <= '0;
    else if (bus.write && hits_stride_y) stride_y_q <= write_data[GridBits-1:0];
  end

  assign hits_padding_x = 32'(bus.write_word) == neuristor_pkg::RegPaddingX / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) padding_x_q <= '0;
    else if (bus.write && hits_padding_x) padding_x_q <= write_data[GridBits-1:0];
  end

  assign hits_padding_y = 32'(bus.write_word) == neuristor_pkg::RegPaddingY / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) padding_y_q <= '0;
    else if (bus.write && hits_padding_y) padding_y_q <= write_data[GridBits-1:0];
  end

  assign hits_ends_layer = 32'(bus.write_word) == neuristor_pkg::RegEndsLayer / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) ends_layer_q <= '0;
    else if (bus.write && hits_ends_layer) ends_layer_q <= write_data[0];
  end

  assign hits_projection_load = 32'(bus.write_word) == neuristor_pkg::RegProjectionLoad / 4 && !bus.busy;
  assign projection_load_write_o = bus.write && hits_projection_load;

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegAlwaysReads / 4:     read_data = 32'(always_reads_q);
      neuristor_pkg::RegFromPopulation / 4:  read_data = 32'(from_population_q);
      neuristor_pkg::RegFromDelay / 4:       read_data = 32'(from_delay_q);
      neuristor_pkg::RegFromLastChannel / 4: read_data = 32'(from_last_channel_q);
      neuristor_pkg::RegFromPlane / 4:       read_data = 32'(from_plane_q);
      neuristor_pkg::RegFromLastX / 4:       read_data = 32'(from_last_x_q);
      neuristor_pkg::RegFromLastY / 4:       read_data = 32'(from_last_y_q);
      neuristor_pkg::RegKernelLastX / 4:     read_data = 32'(kernel_last_x_q);
      neuristor_pkg::RegKernelLastY / 4:     read_data = 32'(kernel_last_y_q);
      neuristor_pkg::RegStrideX / 4:         read_data = 32'(stride_x_q);
      neuristor_pkg::RegStrideY / 4:         read_data = 32'(stride_y_q);
      neuristor_pkg::RegPaddingX / 4:        read_data = 32'(padding_x_q);
      neuristor_pkg::RegPaddingY / 4:        read_data = 32'(padding_y_q);
      neuristor_pkg::RegEndsLayer / 4:       read_data = 32'(ends_layer_q);
      default:                               {readable, read_data} = '0;
    endcase
  end
endmodule
