// A clock for each stage of a pipeline, which ticks only when an item passes. Bit n of each output is
// about the item that came in n cycles ago. Give each clock a wire of its own before you use its edge:
// on the bits of a vector, Verilator is several times slower.
// Latency: Stages cycles to the top bit of valid_o, cannot stall. Reset empties it.
module neuristor_stage_clocks #(
  parameter int Stages = 1
) (
  input  logic              clk_i,
  input  logic              rst_ni,
  input  logic              ungate_i,
  input  logic              valid_i,
  output logic [Stages:0]   valid_o,
  output logic [Stages-1:0] stage_clk_o
);
  logic [Stages-1:0] valid_q;
  logic              gated_clk;

  assign valid_o = {valid_q, valid_i};
  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(|valid_o), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) valid_q <= '0;
    else valid_q <= valid_o[Stages-1:0];
  end

  for (genvar i = 0; i < Stages; i++) begin : gen_stage
    neuristor_clock_gate u_gate (.clk_i(gated_clk), .ungate_i, .enable_i(valid_o[i]), .clk_o(stage_clk_o[i]));
  end
endmodule
