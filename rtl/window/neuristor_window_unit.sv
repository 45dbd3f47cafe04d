// Lets a convolution keep one kernel on its tiles. To the engine it is the tiles: it takes a whole layer's
// rows, and then one read. It keeps the rows as a map, and for that read it latches and reads the real
// tiles once for each position. Every layer has two maps, so the next step's rows never wait.
// Latency: 3 cycles from a read that it takes to the first row. It needs one lane.
module neuristor_window_unit #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                register_rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  // From the engine. Rows cannot stall.
  input  logic                                code_valid_i,
  input  logic [LayerBits-1:0]                code_layer_i,
  input  logic                                code_last_i,
  input  logic [DacBits-1:0]                  code_i,
  input  logic                                scan_valid_i,
  output logic                                scan_ready_o,
  input  logic [LayerBits-1:0]                scan_layer_i,
  // To the tiles
  output logic                                row_valid_o,
  input  logic                                row_ready_i,
  output logic [LayerBits-1:0]                row_layer_o,
  output logic [RowBits-1:0]                  row_o,
  output logic [DacBits-1:0]                  row_code_o,
  output logic                                read_valid_o,
  input  logic                                read_ready_i,
  output logic [LayerBits-1:0]                read_layer_o
);
  `include "neuristor_types.svh"

  localparam int ReplyBits = neuristor_pkg::ReplyBits;

  logic [MaxLayers*WindowBits-1:0] windows;
  logic [MaxLayers*ReplyBits-1:0]  replies;

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    neuristor_window_registers #(
      `NEURISTOR_PARAMETERS, .Base(neuristor_pkg::WindowRegBase + i * neuristor_pkg::WindowRegStride)
    ) u_window (
      .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i,
      .reply_o(replies[i*ReplyBits+:ReplyBits]), .window_o(windows[i*WindowBits+:WindowBits])
    );
  end
  neuristor_reply_merge #(.Count(MaxLayers)) u_reply (.replies_i(replies), .reply_o);

  // A layer has at most one scan waiting or running, so its other map is free to be written.
  logic [MaxLayers-1:0] newest_map_q, scanning_q;
  logic [LayerBits-1:0] layer, tap_layer_q;
  logic [MapBits-1:0]   write_address, read_address;
  logic [DacBits-1:0]   pooled, stored;
  logic scan_taken, has_scan, map, write_map_q, writes, has_room, taps, is_inside, ends_window, ends_scan;
  logic                 tapped_q, is_inside_q, ends_window_q, tap_valid, last_row, row_sent, unused_room;
  logic [1:0]           unused_settled;

  assign scan_ready_o = !scanning_q[scan_layer_i];
  assign scan_taken   = scan_valid_i && scan_ready_o;
  assign taps         = has_scan && has_room;
  assign row_valid_o  = tap_valid && !read_valid_o;
  assign row_sent     = row_valid_o && row_ready_i;

  // Layer 0's codes are its map already.
  window_regs_t window;
  logic         in_order, unused_window;

  assign window        = windows[code_layer_i*WindowBits+:WindowBits];
  assign in_order      = code_layer_i == '0;
  assign unused_window = ^window;

  neuristor_map_pooler #(`NEURISTOR_PARAMETERS) u_pooler (
    .clk_i, .rst_ni, .ungate_i,
    .last_group_i(in_order ? {ColumnBits{1'b1}} : ColumnBits'(window.last_channel)),
    .last_x_i    (window.last_x),
    .plane_i     (in_order ? MapBits'(1) : window.plane),
    .base_i      (window.map_base),
    .pool_shift_i(window.pool_shift),
    .pool_max_i  (window.pool_max),
    .valid_i     (code_valid_i),
    .last_i      (code_last_i),
    .codes_i     (code_i),
    .write_o     (writes),
    .address_o   (write_address),
    .codes_o     (pooled)
  );

  // One cycle is too short to go from the pooler's RAM into this one, so a write waits for a cycle. A tap
  // that meets it takes its code directly.
  logic [MapBits:0]   place_q;
  logic [DacBits-1:0] pooled_q, met_code_q;
  logic               writes_q, meets_q, write_clk;

  neuristor_valid_line u_writes (.clk_i, .rst_ni, .valid_i(writes), .valid_o(writes_q));
  neuristor_clock_gate u_write_gate (.clk_i, .ungate_i, .enable_i(writes || writes_q), .clk_o(write_clk));
  always_ff @(posedge write_clk) {place_q, pooled_q, met_code_q} <= {write_map_q, write_address, pooled, pooled_q};
  always_ff @(posedge clk_i) meets_q <= writes_q && place_q == {map, read_address};

  neuristor_ram #(.Bits(DacBits), .AddressBits(MapBits + 1)) u_map_ram (
    .clk_i,
    .write_i        (writes_q),
    .write_address_i(place_q),
    .write_data_i   (pooled_q),
    .read_i         (taps && is_inside),
    .read_address_i ({map, read_address}),
    .read_data_o    (stored)
  );

  neuristor_credit_queue #(.Bits(LayerBits + 1), .Depth(MaxLayers)) u_scans (
    .clk_i, .rst_ni, .ungate_i,
    .room_o   (unused_room),
    .settled_o(unused_settled[0]),
    .reserve_i(scan_taken),
    .push_i   (scan_taken),
    .data_i   ({scan_layer_i, newest_map_q[scan_layer_i]}),
    .valid_o  (has_scan),
    .ready_i  (taps && ends_scan),
    .data_o   ({layer, map})
  );

  neuristor_window_walk #(`NEURISTOR_PARAMETERS) u_walk (
    .clk_i, .rst_ni, .ungate_i,
    .window_i     (windows[layer*WindowBits+:WindowBits]),
    .advance_i    (taps),
    .address_o    (read_address),
    .is_inside_o  (is_inside),
    .ends_window_o(ends_window),
    .ends_scan_o  (ends_scan)
  );

  neuristor_credit_queue #(.Bits(LayerBits + 1 + DacBits), .Depth(neuristor_pkg::TapQueueDepth)) u_taps (
    .clk_i, .rst_ni, .ungate_i,
    .room_o   (has_room),
    .settled_o(unused_settled[1]),
    .reserve_i(taps),
    .push_i   (tapped_q),
    .data_i   ({tap_layer_q, ends_window_q, !is_inside_q ? DacBits'(0) : meets_q ? met_code_q : stored}),
    .valid_o  (tap_valid),
    .ready_i  (row_sent),
    .data_o   ({row_layer_o, last_row, row_code_o})
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      newest_map_q <= '0;
      scanning_q   <= '0;
      tapped_q     <= 1'b0;
      read_valid_o <= 1'b0;
      row_o        <= '0;
    end else begin
      if (code_valid_i && code_last_i) newest_map_q[code_layer_i] <= !newest_map_q[code_layer_i];
      if (taps && ends_scan) scanning_q[layer] <= 1'b0;
      if (scan_taken) scanning_q[scan_layer_i] <= 1'b1;
      if (row_sent) row_o <= last_row ? '0 : row_o + 1'b1;
      tapped_q     <= taps;
      read_valid_o <= read_valid_o ? !read_ready_i : row_sent && last_row;
    end
  end

  always_ff @(posedge clk_i) begin
    write_map_q <= !newest_map_q[code_layer_i];
    {tap_layer_q, ends_window_q, is_inside_q} <= {layer, ends_window, is_inside};
    if (row_sent) read_layer_o <= row_layer_o;
  end
endmodule
