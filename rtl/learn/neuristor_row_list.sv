// Keeps each layer's groups of rows that have a count other than 0, so that a write passes over no others.
// A layer has two lists: a read holds one for the writes that follow it, while new rows fill the other.
// Latency: 1 cycle from fetch_i. length_o and groups_o are combinational.
module neuristor_row_list #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                      clk_i,
  input  logic                                      rst_ni,
  input  logic                                      row_sent_i,
  input  logic [LayerBits-1:0]                      row_layer_i,
  input  logic [RowGroupBits-1:0]                   row_group_i,
  input  logic [Lanes*neuristor_pkg::LevelBits-1:0] row_counts_i,  // 0 in a lane without a row
  input  logic                                      read_sent_i,
  input  logic [LayerBits-1:0]                      read_layer_i,
  input  logic [LayerBits-1:0]                      layer_i,
  output logic [RowGroupBits:0]                     length_o,
  output logic [RowGroupBits:0]                     groups_o,  // listed or not
  input  logic                                      fetch_i,
  input  logic [RowGroupBits-1:0]                   index_i,
  output logic [RowGroupBits-1:0]                   group_o,
  output logic [Lanes*neuristor_pkg::LevelBits-1:0] counts_o
);
  localparam int LevelBits = neuristor_pkg::LevelBits;
  localparam int SizeBits  = RowGroupBits + 1;

  logic [MaxLayers*SizeBits-1:0] filled, lengths, groups;
  logic [MaxLayers-1:0]          held_lists;
  logic [SizeBits-1:0]           place;
  logic                          is_listed;

  assign is_listed = row_counts_i != '0;
  assign place     = row_group_i == '0 ? '0 : filled[row_layer_i*SizeBits+:SizeBits];
  assign length_o  = lengths[layer_i*SizeBits+:SizeBits];
  assign groups_o  = groups[layer_i*SizeBits+:SizeBits];

  neuristor_ram #(.Bits(RowGroupBits + Lanes * LevelBits), .AddressBits(LayerBits + 1 + RowGroupBits)) u_list_ram (
    .clk_i,
    .write_i        (row_sent_i && is_listed),
    .write_address_i({row_layer_i, !held_lists[row_layer_i], place[RowGroupBits-1:0]}),
    .write_data_i   ({row_group_i, row_counts_i}),
    .read_i         (fetch_i),
    .read_address_i ({layer_i, held_lists[layer_i], index_i}),
    .read_data_o    ({group_o, counts_o})
  );

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic [SizeBits-1:0] filled_q, length_q, sent_q, groups_q;
    logic                filled_list_q, held_list_q, is_sent, is_read;

    assign is_sent = row_sent_i && 32'(row_layer_i) == i;
    assign is_read = read_sent_i && 32'(read_layer_i) == i;

    always_ff @(posedge clk_i) begin
      if (is_sent) {filled_list_q, filled_q, sent_q} <= {!held_list_q, place + SizeBits'(is_listed), row_group_i + SizeBits'(1)};
      if (is_read) {length_q, groups_q} <= {filled_q, sent_q};
    end
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) held_list_q <= 1'b0;
      else if (is_read) held_list_q <= filled_list_q;
    end

    assign filled[i*SizeBits+:SizeBits]  = filled_q;
    assign lengths[i*SizeBits+:SizeBits] = length_q;
    assign groups[i*SizeBits+:SizeBits]  = groups_q;
    assign held_lists[i]                 = held_list_q;
  end
endmodule
