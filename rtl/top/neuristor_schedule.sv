// Walks through the slots of one sample; a slot is one layer at one step. Round r holds layer 0 at
// step r, then layer 1 at step r - 1, and so on. Each slot's inputs therefore left the pipeline a
// round earlier, and it never has to drain. With the router, a round is all the layers at one step.
// Latency: the first slot shows 1 cycle after start_i, and the next one 1 cycle after advance_i.
module neuristor_schedule #(
  `include "neuristor_parameters.svh"
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        ungate_i,
  input  logic [ScheduleRegsBits-1:0] regs_i,
  input  logic [JudgingRegsBits-1:0]  judging_i,
  input  logic                        checks_i,  // for an early answer
  input  logic [StepBits-1:0]         check_mask_i,
  input  logic                        always_reads_i,
  input  logic                        start_i,
  input  logic                        advance_i,
  output logic                        active_o,
  output logic [LayerBits-1:0]        layer_o,
  output logic [StepBits-1:0]         head_step_o,
  output logic                        first_step_o,
  output logic                        last_step_o,
  output logic                        judged_o,  // the learner takes its votes, or the lead is checked
  output logic                        first_vote_o,
  output logic                        injects_o,
  output logic                        reads_o  // the slot takes columns from the tiles
);
  `include "neuristor_types.svh"

  schedule_regs_t regs;
  judging_regs_t  judging;

  assign regs    = regs_i;
  assign judging = judging_i;

  // "head" is the first slot of the round. The phase counts layer 0's steps between injections.
  logic [LayerBits-1:0] head_layer_q;
  logic [StepBits-1:0]  head_step_q, step_q, phase_q;
  logic                 gated_clk, last_layer, is_checked, unused_frames;

  assign last_layer   = layer_o == regs.last_layer;
  assign first_step_o = step_q == '0;
  assign last_step_o  = step_q == regs.last_step;
  assign injects_o    = phase_q == '0;
  assign reads_o      = layer_o != '0 || injects_o || always_reads_i;
  assign first_vote_o = step_q <= judging.first_vote_step;
  assign head_step_o  = head_step_q;
  assign is_checked   = checks_i && (step_q & check_mask_i) == check_mask_i;
  assign judged_o     = IsThreshold ? step_q >= judging.first_vote_step || last_step_o
                                    : last_layer && (last_step_o ? judging.learn : is_checked);
  assign unused_frames = regs.frames;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(start_i || advance_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) active_o <= 1'b0;
    else if (start_i) active_o <= 1'b1;
    else if (advance_i && last_layer && last_step_o) active_o <= 1'b0;
  end

  always_ff @(posedge gated_clk) begin
    if (start_i) begin
      {head_layer_q, head_step_q, layer_o, step_q, phase_q} <= '0;
    end else if (advance_i) begin
      if (!last_layer && (HasRouter || !first_step_o)) begin
        layer_o <= layer_o + 1'b1;
        step_q  <= step_q - StepBits'(!HasRouter);
      end else if (head_step_q != regs.last_step) begin
        head_step_q <= head_step_q + 1'b1;
        layer_o     <= '0;
        step_q      <= head_step_q + 1'b1;
        phase_q     <= phase_q == regs.last_phase ? '0 : phase_q + 1'b1;
      end else begin
        head_layer_q <= head_layer_q + 1'b1;
        layer_o      <= head_layer_q + 1'b1;
        step_q       <= head_step_q;
      end
    end
  end
endmodule
