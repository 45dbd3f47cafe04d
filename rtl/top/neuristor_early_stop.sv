// Holds the registers of the early answer, and shortens the schedule once the class is settled. The reads
// run ahead of the updates, so the new last step is the first that no read has begun.
// Latency: schedule_o changes 1 cycle after checked_i.
module neuristor_early_stop #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  input  logic [ScheduleRegsBits-1:0]         schedule_i,
  output logic [ScheduleRegsBits-1:0]         schedule_o,
  output logic                                checks_o,
  output logic [StepBits-1:0]                 mask_o,
  output logic [MarginBits-1:0]               margin_o,
  input  logic                                checked_i,
  input  logic                                is_settled_i,
  input  logic [StepBits-1:0]                 read_step_i  // the latest of any layer
);
  `include "neuristor_types.svh"

  schedule_regs_t      whole;
  logic [StepBits-1:0] last_step_q;
  logic                gated_clk;

  neuristor_early_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o, .early_margin_o(margin_o), .early_mask_o(mask_o)
  );

  // The host sends all of a sample's frames, so a sample with frames cannot end early.
  assign whole      = schedule_i;
  assign checks_o   = margin_o != '0 && !whole.frames && !is_settled_i;
  assign schedule_o = {whole.last_layer, is_settled_i ? last_step_q : whole.last_step, whole.last_phase, whole.frames};

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(checked_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk) begin
    if (checked_i) last_step_q <= read_step_i + StepBits'(read_step_i != whole.last_step);
  end
endmodule
