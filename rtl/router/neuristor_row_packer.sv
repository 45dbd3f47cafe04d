// Joins runs of codes into groups of rows, and sends those to the tiles, with a read after each position's.
// Latency: a group is offered 1 cycle after its last run, and a read 1 cycle after its last rows are taken.
// Runs cannot stall: each group has reserved its place.
module neuristor_row_packer #(
  `include "neuristor_parameters.svh"
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     ungate_i,
  output logic                     room_o,
  input  logic                     reserve_i,
  input  logic                     valid_i,
  input  logic [Lanes-1:0]         lanes_i,
  input  logic                     ends_position_i,
  input  logic [Lanes*DacBits-1:0] codes_i,
  output logic                     row_valid_o,
  input  logic                     row_ready_i,
  output logic [RowGroupBits-1:0]  row_group_o,
  output logic [Lanes-1:0]         row_lanes_o,
  output logic [Lanes*DacBits-1:0] row_codes_o,
  output logic                     read_valid_o,
  input  logic                     read_ready_i
);
  logic [Lanes*DacBits-1:0] codes, codes_q;
  logic [Lanes-1:0]         lanes;
  logic                     gated_clk, has_rows, last_rows, row_sent, unused_settled;

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    assign lanes[i]                  = |lanes_i[Lanes-1:i];
    assign codes[i*DacBits+:DacBits] = lanes_i[i] || i == Lanes - 1 ? codes_i[i*DacBits+:DacBits] : codes_q[i*DacBits+:DacBits];
  end

  assign row_valid_o = has_rows && !read_valid_o;
  assign row_sent    = row_valid_o && row_ready_i;

  neuristor_credit_queue #(.Bits(1 + Lanes + Lanes * DacBits), .Depth(neuristor_pkg::TapQueueDepth)) u_queue (
    .clk_i, .rst_ni, .ungate_i, .room_o, .reserve_i,
    .settled_o(unused_settled),
    .push_i   (valid_i && (lanes_i[Lanes-1] || ends_position_i)),
    .data_i   ({ends_position_i, lanes, codes}),
    .valid_o  (has_rows),
    .ready_i  (row_sent),
    .data_o   ({last_rows, row_lanes_o, row_codes_o})
  );

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(valid_i || row_sent || read_valid_o), .clk_o(gated_clk));

  always_ff @(posedge gated_clk) if (valid_i) codes_q <= codes;

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      row_group_o  <= '0;
      read_valid_o <= 1'b0;
    end else begin
      if (row_sent) row_group_o <= last_rows ? '0 : row_group_o + 1'b1;
      read_valid_o <= read_valid_o ? !read_ready_i : row_sent && last_rows;
    end
  end
endmodule
