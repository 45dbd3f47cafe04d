// Keeps reads off a layer's tiles from a read that will be learnt from, until every event that came of
// it has been written. Reads and writes therefore never meet on a tile.
// Latency: 1 cycle, cannot stall.
module neuristor_tile_guard #(
  `include "neuristor_parameters.svh"
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 read_i,
  input  logic [LayerBits-1:0] read_layer_i,
  input  logic                 event_i,
  input  logic                 pass_done_i,
  input  logic [LayerBits-1:0] visit_layer_i,
  input  logic                 written_i,
  input  logic [LayerBits-1:0] write_layer_i,
  output logic [MaxLayers-1:0] blocked_o
);
  localparam int CountBits = $clog2(neuristor_pkg::EventQueueDepth + 2);

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic [CountBits-1:0] unwritten_q;
    logic                 awaits_pass_q, is_read, is_visited, is_written;

    assign is_read      = read_i && read_layer_i == LayerBits'(i);
    assign is_visited   = visit_layer_i == LayerBits'(i);
    assign is_written   = written_i && write_layer_i == LayerBits'(i);
    assign blocked_o[i] = awaits_pass_q || unwritten_q != '0;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        awaits_pass_q <= 1'b0;
        unwritten_q   <= '0;
      end else begin
        awaits_pass_q <= is_read || (awaits_pass_q && !(pass_done_i && is_visited));
        unwritten_q   <= unwritten_q + CountBits'(event_i && is_visited) - CountBits'(is_written);
      end
    end
  end
endmodule
