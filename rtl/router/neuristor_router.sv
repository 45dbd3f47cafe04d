// Lets any population feed any other. It keeps each population's codes as maps of its last steps. For a
// read of the engine's, which is a scan, it gathers the layer's rows from those maps and reads the real
// tiles, once for each position. docs/hardware/router.md specifies it.
// Latency: 4 cycles from a scan to its first rows, if one run fills a group. Codes and scans cannot stall:
// a scan comes only after the codes that the one before it gave rise to.
`include "neuristor_macros.svh"

module neuristor_router #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                register_rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                always_reads_o,
  output logic [MaxLayers*ColumnBits-1:0]     last_columns_o,  // of each population
  input  logic [LayerBits-1:0]                last_layer_i,
  input  logic                                forgets_i,  // a sample starts from rest
  // From the engine
  input  logic                                code_valid_i,
  input  logic [LayerBits-1:0]                code_population_i,
  input  logic [Lanes-1:0]                    code_lanes_i,
  input  logic                                code_last_i,
  input  logic [Lanes*DacBits-1:0]            codes_i,
  input  logic                                scan_valid_i,
  input  logic [LayerBits-1:0]                scan_layer_i,
  input  logic                                scan_injects_i,
  // To the tiles
  output logic [LayerBits-1:0]                layer_o,  // of rows and of reads
  output logic                                row_valid_o,
  input  logic                                row_ready_i,
  output logic [RowGroupBits-1:0]             row_group_o,
  output logic [Lanes-1:0]                    row_lanes_o,
  output logic [Lanes*DacBits-1:0]            row_codes_o,
  output logic                                read_valid_o,
  input  logic                                read_ready_i
);
  `include "neuristor_types.svh"

  localparam int ReplyBits = neuristor_pkg::ReplyBits;
  localparam int RegsBits  = PopulationRegsBits;

  reg_bus_t                       bus;
  reg_reply_t                     table_reply;
  logic [MaxLayers*ReplyBits-1:0] replies;
  logic [MaxLayers*RegsBits-1:0]  populations;
  logic [ProjectionRegsBits-1:0]  new_projection;
  logic                           loads;

  assign bus = bus_i;

  neuristor_router_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i(bus), .reply_o(table_reply), .always_reads_o,
    .projection_o(new_projection), .projection_load_write_o(loads)
  );

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_population
    neuristor_population_registers #(
      `NEURISTOR_PARAMETERS, .Base(neuristor_pkg::PopulationRegBase + i * neuristor_pkg::PopulationRegStride)
    ) u_population (
      .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i(bus),
      .reply_o     (replies[i*ReplyBits+:ReplyBits]),
      .population_o(populations[i*RegsBits+:RegsBits])
    );
    assign last_columns_o[i*ColumnBits+:ColumnBits] = populations[(i+1)*RegsBits-1-:ColumnBits];
  end

  neuristor_reply_merge #(.Count(MaxLayers + 1)) u_reply (.replies_i({table_reply, replies}), .reply_o);

  // The step wraps, since it only picks a map. The age is the steps that have a map, up to any delay.
  logic [DelayBits-1:0] step_q, age_q;
  logic                 step_clk, ends_step, injects_q;

  assign ends_step = code_valid_i && code_last_i && code_population_i == last_layer_i + 1'b1;

  neuristor_clock_gate u_step_gate (.clk_i, .ungate_i, .enable_i(ends_step || forgets_i || scan_valid_i), .clk_o(step_clk));

  always_ff @(posedge step_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {step_q, age_q} <= '0;
    end else if (ends_step) begin
      step_q <= step_q + 1'b1;
      age_q  <= age_q + DelayBits'(age_q != '1);
    end else if (forgets_i) begin
      age_q <= '0;
    end
  end

  always_ff @(posedge step_clk) if (scan_valid_i) {layer_o, injects_q} <= {scan_layer_i, scan_injects_i};

  // Codes into maps.
  population_regs_t                        written;
  logic [neuristor_pkg::PoolShiftBits-1:0] pool_shift;
  logic [Lanes*MapBits-1:0]                write_elements;
  logic [Lanes*DacBits-1:0]                pooled;
  logic [MapBits-1:0]                      first_element, plane_q;
  logic [RingBits-1:0]                     write_ring_q;
  logic [Lanes-1:0]                        write_lanes_q;
  logic                                    write_clk, writes;

  assign written    = populations[code_population_i*RegsBits+:RegsBits];
  assign pool_shift = GridBits > 1 ? written.grid_pool[neuristor_pkg::PoolShiftBits-1:0] : 2'd0;

  neuristor_map_pooler #(`NEURISTOR_PARAMETERS, .WidthBits(GridBits), .Pools(GridBits > 1)) u_pooler (
    .clk_i, .rst_ni, .ungate_i, .codes_i,
    .last_group_i(written.last_column[ColumnBits-1:LaneBits]),
    .last_x_i    (written.grid_last_x >> pool_shift),
    .plane_i     (written.grid_plane),
    .base_i      ({MapBits{1'b0}}),
    .pool_shift_i(pool_shift),
    .pool_max_i  (written.grid_pool[neuristor_pkg::GridPoolMaxBit]),
    .valid_i     (code_valid_i),
    .last_i      (code_last_i),
    .write_o     (writes),
    .address_o   (first_element),
    .codes_o     (pooled)
  );

  neuristor_clock_gate u_write_gate (.clk_i, .ungate_i, .enable_i(code_valid_i), .clk_o(write_clk));

  always_ff @(posedge write_clk) begin
    write_ring_q  <= {written.grid_base, written.depth_shift, step_q};
    write_lanes_q <= code_lanes_i;
    plane_q       <= written.grid_plane;
  end

  // Maps into rows. A name ends in the cycle, after its run's fetch, in which it holds that run.
  population_regs_t         source;
  logic [Lanes*MapBits-1:0] read_elements;
  logic [Lanes*DacBits-1:0] stored, codes_q2;
  logic [RingBits-1:0]      read_ring_q1;
  logic [LayerBits-1:0]     target_index, source_index;
  logic [DelayBits-1:0]     delay;
  logic [Lanes-1:0]         lanes, lanes_q1, lanes_q2, is_inside, read_lanes, read_lanes_q2;
  logic [1:0]               stage_clk;
  logic [2:0]               valid;
  logic clk0, clk1, scanning, has_room, fetches, has_codes_q1, ends_position, ends_position_q1, ends_position_q2;
  logic                     unused_bits;

  assign target_index = (scan_valid_i ? scan_layer_i : layer_o) + 1'b1;
  assign source       = populations[source_index*RegsBits+:RegsBits];
  assign fetches      = scanning && has_room;
  assign read_lanes   = valid[1] && has_codes_q1 ? lanes_q1 & is_inside : '0;
  assign {clk1, clk0} = stage_clk;
  assign unused_bits  = ^{written, source, valid[0]};

  neuristor_projection_walk #(`NEURISTOR_PARAMETERS) u_walk (
    .clk_i, .rst_ni, .ungate_i,
    .load_i         (loads),
    .load_index_i   (bus.data[TableBits-1:0]),
    .projection_i   (new_projection),
    .target_i       (populations[target_index*RegsBits+:RegsBits]),
    .start_i        (scan_valid_i),
    .advance_i      (fetches),
    .active_o       (scanning),
    .source_o       (source_index),
    .delay_o        (delay),
    .lanes_o        (lanes),
    .ends_position_o(ends_position),
    .elements_o     (read_elements),
    .is_inside_o    (is_inside)
  );

  neuristor_stage_clocks #(.Stages(2)) u_clocks (
    .clk_i, .rst_ni, .ungate_i, .valid_i(fetches), .valid_o(valid), .stage_clk_o(stage_clk)
  );

  always_ff @(posedge clk0) begin
    read_ring_q1     <= {source.grid_base, source.depth_shift, step_q - delay};
    has_codes_q1     <= delay <= age_q && (source_index != '0 || injects_q);
    lanes_q1         <= lanes;
    ends_position_q1 <= ends_position;
  end

  always_ff @(posedge clk1) {read_lanes_q2, lanes_q2, ends_position_q2} <= {read_lanes, lanes_q1, ends_position_q1};

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    assign write_elements[i*MapBits+:MapBits] = first_element + MapBits'(i) * plane_q;
    assign codes_q2[i*DacBits+:DacBits]       = read_lanes_q2[i] ? stored[i*DacBits+:DacBits] : '0;
  end

  neuristor_map_banks #(`NEURISTOR_PARAMETERS) u_banks (
    .clk_i,
    .read_clk_i      (clk1),
    .write_lanes_i   (writes ? write_lanes_q : {Lanes{1'b0}}),
    .write_elements_i(write_elements),
    .write_ring_i    (write_ring_q),
    .write_codes_i   (pooled),
    .read_lanes_i    (read_lanes),
    .read_elements_i (read_elements),
    .read_ring_i     (read_ring_q1),
    .read_codes_o    (stored)
  );

  neuristor_row_packer #(`NEURISTOR_PARAMETERS) u_packer (
    .clk_i, .rst_ni, .ungate_i,
    .row_valid_o, .row_ready_i, .row_group_o, .row_lanes_o, .row_codes_o, .read_valid_o, .read_ready_i,
    .room_o         (has_room),
    .reserve_i      (fetches && (lanes[Lanes-1] || ends_position)),
    .valid_i        (valid[2]),
    .lanes_i        (lanes_q2),
    .ends_position_i(ends_position_q2),
    .codes_i        (codes_q2)
  );

  `NEURISTOR_ASSERT(one_scan_at_a_time, !(scan_valid_i && (scanning || row_valid_o || read_valid_o)))
endmodule
