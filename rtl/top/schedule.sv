// Walks through the slots of one sample; a slot is one layer at one step. Round r holds layer 0 at
// step r, then layer 1 at step r - 1, and so on. Each slot's inputs therefore left the pipeline a
// round earlier, and it never has to drain.
// Latency: the first slot shows 1 cycle after start_i, and the next one 1 cycle after advance_i.
module schedule (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  schedule_regs_t                      regs_i,
  input  judging_regs_t                       judging_i,
  input  logic                                start_i,
  input  logic                                advance_i,
  output logic                                active_o,
  output logic [neuristor_pkg::LayerBits-1:0] layer_o,
  output logic                                first_step_o,
  output logic                                last_step_o,
  output logic                                judged_o,  // the learner takes its votes
  output logic                                first_vote_o,
  output logic                                reads_o  // the slot takes columns from the tiles
);
  // "head" is the first slot of the round. The phase counts layer 0's steps between injections.
  logic [neuristor_pkg::LayerBits-1:0] head_layer_q;
  logic [neuristor_pkg::StepBits-1:0]  head_step_q, step_q, phase_q;
  logic                                last_layer, unused_frames;

  assign last_layer   = layer_o == regs_i.last_layer;
  assign first_step_o = step_q == '0;
  assign last_step_o  = step_q == regs_i.last_step;
  assign reads_o      = layer_o != '0 || phase_q == '0;
  assign first_vote_o = step_q <= judging_i.first_vote_step;
  assign judged_o     = neuristor_pkg::IsThreshold ? step_q >= judging_i.first_vote_step || last_step_o
                                                   : judging_i.learn && last_layer && last_step_o;
  assign unused_frames = regs_i.frames;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) active_o <= 1'b0;
    else if (start_i) active_o <= 1'b1;
    else if (advance_i && last_layer && last_step_o) active_o <= 1'b0;
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {head_layer_q, head_step_q, layer_o, step_q, phase_q} <= '0;
    end else if (advance_i) begin
      if (!last_layer && !first_step_o) begin
        layer_o <= layer_o + 1'b1;
        step_q  <= step_q - 1'b1;
      end else if (head_step_q != regs_i.last_step) begin
        head_step_q <= head_step_q + 1'b1;
        layer_o     <= '0;
        step_q      <= head_step_q + 1'b1;
        phase_q     <= phase_q == regs_i.last_phase ? '0 : phase_q + 1'b1;
      end else begin
        head_layer_q <= head_layer_q + 1'b1;
        layer_o      <= head_layer_q + 1'b1;
        step_q       <= head_step_q;
      end
    end
  end
endmodule
