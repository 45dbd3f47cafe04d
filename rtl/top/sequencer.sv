// Issues the neuron updates of one sample in the order of the schedule, one a clock. An update waits
// for its columns, for a place in the row queue, and for the same neuron's previous update. After a
// judged slot, the next one waits for the learner.
// Latency: the first can issue 1 cycle after start_i. sum_o follows issue_o by 1 cycle.
module sequencer (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  neuristor_pkg::schedule_regs_t                                regs_i,
  input  neuristor_pkg::judging_regs_t                                 judging_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ShapeBits-1:0] shapes_i,
  input  logic                                                         start_i,
  output logic                                                         frame_wanted_o,
  input  logic                                                         frame_taken_i,
  output logic                                                         held_o,
  input  logic                                                         judged_i,
  input  logic                                                         column_valid_i,
  output logic                                                         column_ready_o,
  input  logic signed [neuristor_pkg::AdcBits-1:0]                     column_code_i,
  input  logic                                                         row_room_i,
  output logic                                                         row_reserve_o,
  output logic                                                         issue_o,
  output neuristor_pkg::tag_t                                          tag_o,
  output logic signed [neuristor_pkg::SumBits-1:0]                     sum_o,
  input  logic                                                         retire_i,
  input  logic [neuristor_pkg::LayerBits-1:0]                          retire_layer_i
);
  localparam int LayerBits   = neuristor_pkg::LayerBits;
  localparam int AddressBits = neuristor_pkg::AddressBits;
  localparam int ShapeBits   = neuristor_pkg::ShapeBits;
  localparam int FlightBits  = $clog2(neuristor_pkg::UpdateLatency + 4);

  neuristor_pkg::shape_t  shape;
  logic [LayerBits-1:0]   layer;
  logic [AddressBits-1:0] neuron_q, address;
  logic                   active, first_step, last_step, last_neuron, reads;
  logic                   hidden, state_ready, can_issue, summed, judged, first_vote, has_frame_q;

  (* mem2reg *) logic [FlightBits-1:0] in_flight[neuristor_pkg::MaxLayers];

  schedule u_schedule (
    .clk_i, .rst_ni, .regs_i, .judging_i, .start_i,
    .advance_i   (issue_o && last_neuron),
    .active_o    (active),
    .layer_o     (layer),
    .first_step_o(first_step),
    .last_step_o (last_step),
    .judged_o    (judged),
    .first_vote_o(first_vote),
    .reads_o     (reads)
  );
  assign shape       = shapes_i[layer*ShapeBits+:ShapeBits];
  assign hidden      = layer != regs_i.last_layer;
  assign last_neuron = neuron_q == shape.last_neuron;
  assign address     = shape.first_address + neuron_q;

  // Updates retire in order, so a neuron is still in the pipeline only if its whole layer is.
  assign state_ready    = AddressBits'(in_flight[layer]) <= shape.last_neuron;
  assign can_issue      = active && !held_o && state_ready && (row_room_i || !hidden);
  assign column_ready_o = can_issue && reads;
  assign issue_o        = reads ? summed : can_issue;
  assign row_reserve_o  = issue_o && hidden;
  assign tag_o          = {layer, address, first_step, last_step, last_neuron, judged, first_vote};
  assign frame_wanted_o = active && regs_i.frames && layer == '0 && reads && !has_frame_q;

  column_sum u_column_sum (
    .clk_i, .rst_ni,
    .last_block_i(shape.last_block),
    .clear_i     (!reads),
    .valid_i     (column_valid_i && column_ready_o),
    .code_i      (column_code_i),
    .done_o      (summed),
    .sum_o
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      neuron_q    <= '0;
      has_frame_q <= 1'b0;
      held_o      <= 1'b0;
    end else begin
      if (issue_o) neuron_q <= last_neuron ? '0 : neuron_q + 1'b1;
      has_frame_q <= frame_taken_i || (has_frame_q && !(issue_o && last_neuron));
      held_o      <= (issue_o && last_neuron && judged) || (held_o && !judged_i);
    end
  end

  for (genvar i = 0; i < neuristor_pkg::MaxLayers; i++) begin : gen_layer
    logic [FlightBits-1:0] count_q;
    logic                  enters, leaves;

    assign enters       = issue_o && layer == LayerBits'(i);
    assign leaves       = retire_i && retire_layer_i == LayerBits'(i);
    assign in_flight[i] = count_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) count_q <= '0;
      else count_q <= count_q + FlightBits'(enters) - FlightBits'(leaves);
    end
  end
endmodule
