// Holds KeepState, and knows whether a sample goes on from the state that the one before it left.
// Latency: 1 cycle from a class that is taken, or from a write.
module neuristor_stream_state #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                register_rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  input  logic                                finish_i,
  output logic                                continues_o
);
  `include "neuristor_types.svh"

  reg_bus_t   bus;
  reg_reply_t reply;
  logic       gated_clk, keeps, restarts;

  assign bus      = bus_i;
  assign reply_o  = reply;
  assign restarts = bus.write && reply.writable;

  neuristor_stream_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i(bus), .reply_o(reply), .keep_state_o(keeps)
  );

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(finish_i || restarts), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) continues_o <= 1'b0;
    else if (finish_i) continues_o <= keeps;
    else if (restarts) continues_o <= 1'b0;
  end
endmodule
