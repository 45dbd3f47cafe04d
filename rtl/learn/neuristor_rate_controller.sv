// Moves each layer's theta to hold its rate of events. Each visit earns the layer a part of an event.
// An event raises theta by a small fraction, and a whole one that was earned lowers it by as much.
// Latency: theta_o is combinational, to be stored when write_o is high. Cannot stall.
// Formats: theta is unsigned with ThetaFracBits fraction bits; the rate is a fraction below 1.
module neuristor_rate_controller #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic [TriggerRegsBits-1:0]          regs_i,
  input  logic                                valid_i,
  input  logic [LayerBits-1:0]                layer_i,
  input  logic                                fired_i,
  input  logic [neuristor_pkg::ThetaBits-1:0] theta_i,
  output logic                                write_o,
  output logic [neuristor_pkg::ThetaBits-1:0] theta_o
);
  `include "neuristor_types.svh"

  trigger_regs_t regs;

  assign regs = regs_i;

  localparam int RateBits  = neuristor_pkg::EventRateBits;
  localparam int ThetaBits = neuristor_pkg::ThetaBits;

  logic [MaxLayers*RateBits-1:0] credits;
  logic [RateBits-1:0]           credit_d;
  logic [ThetaBits-1:0]          step;
  logic                          earned, raises, lowers;

  assign {earned, credit_d} = {1'b0, credits[layer_i*RateBits+:RateBits]} + {1'b0, regs.event_rate};

  assign step    = theta_i >> regs.theta_shift;
  assign raises  = fired_i && !earned && !theta_i[ThetaBits-1];
  assign lowers  = !fired_i && earned && theta_i[ThetaBits-1:neuristor_pkg::ThetaFracBits+1] != '0;
  assign write_o = valid_i && 32'(regs.form) < neuristor_pkg::FormContinuous && (raises || lowers);
  assign theta_o = raises ? theta_i + step : theta_i - step;

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    logic [RateBits-1:0] credit_q;
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) credit_q <= '0;
      else if (valid_i && layer_i == LayerBits'(i)) credit_q <= credit_d;
    end
    assign credits[i*RateBits+:RateBits] = credit_q;
  end
endmodule
