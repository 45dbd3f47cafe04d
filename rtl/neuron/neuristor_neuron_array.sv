// Updates one group of neurons a clock, one in each lane, and carries its tag beside it.
// Latency: 18 cycles from valid_i to valid_o, 8 for threshold neurons and 9 for leaky ones; cannot stall.
// sums_i follows valid_i by 1 cycle. A group may come again from the cycle after its valid_o.
module neuristor_neuron_array #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                        clk_i,
  input  logic                                        rst_ni,
  input  logic                                        ungate_i,
  input  logic [SynapseRegsBits-1:0]                  synapse_i,
  input  logic [MifRegsBits-1:0]                      mif_i,
  input  logic [RestRegsBits-1:0]                     rest_i,
  input  logic [ThresholdRegsBits-1:0]                threshold_i,
  input  logic [LeakyRegsBits-1:0]                    leaky_i,
  input  logic                                        load_i,  // leaky_i into one neuron
  input  logic [AddressBits-1:0]                      load_place_i,
  input  logic [MaxLayers*ScaleBits-1:0]              scales_i,
  input  logic                                        continues_i,  // from the sample before
  input  logic                                        valid_i,
  input  logic [TagBits-1:0]                          tag_i,
  input  logic [Lanes*SumBits-1:0]                    sums_i,
  output logic                                        valid_o,
  output logic [TagBits-1:0]                          tag_o,
  output logic [Lanes-1:0]                            lanes_o,  // written now
  output logic [Lanes-1:0]                            spikes_o,  // of those
  output logic                                        saturation_o,
  output logic [Lanes*CurrentBits-1:0]                a_o,
  output logic [Lanes*CurrentBits-1:0]                current_o,
  output logic [Lanes*XBits-1:0]                      x1_o,
  output logic [Lanes*XBits-1:0]                      x2_o,
  output logic [Lanes*VBits-1:0]                      v_o,
  output logic [Lanes*VBits-1:0]                      u_o,
  output logic [Lanes*neuristor_pkg::ClampedBits-1:0] clamped_o
);
  `include "neuristor_types.svh"

  localparam int ClampedBits = neuristor_pkg::ClampedBits;

  tag_t                   tag, tag_q1, done_tag;
  logic [ScaleBits-1:0]   scale_q2;
  logic [LaneLatency-1:0] stage_clk;
  logic [LaneLatency:0]   valid;
  logic [Lanes-1:0]       spikes, clamps;
  logic                   direct_q2, unused_valid;

  assign tag          = tag_i;
  assign tag_o        = done_tag;
  assign valid_o      = valid[LaneLatency];
  assign unused_valid = ^valid;

  neuristor_stage_clocks #(.Stages(LaneLatency)) u_clocks (
    .clk_i, .rst_ni, .ungate_i, .valid_i, .valid_o(valid), .stage_clk_o(stage_clk)
  );

  logic clk0, clk1;

  assign {clk0, clk1} = {stage_clk[0], stage_clk[1]};
  always_ff @(posedge clk0) tag_q1 <= tag;
  always_ff @(posedge clk1) begin
    scale_q2  <= scales_i[tag_q1.layer*ScaleBits+:ScaleBits];
    direct_q2 <= tag_q1.layer != '0 && OwnSynapses == 0;
  end
  neuristor_delay_line #(.Bits(TagBits), .Cycles(LaneLatency - 1)) u_tag (
    .stage_clk_i(stage_clk[LaneLatency-1:1]), .data_i(tag_q1), .data_o(done_tag)
  );

  assign lanes_o      = valid_o ? done_tag.lanes : '0;
  assign spikes_o     = spikes & lanes_o;
  assign saturation_o = |(clamps & lanes_o);

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    state_t state;
    logic   is_loaded;
    assign is_loaded = load_i && 32'(load_place_i) % Lanes == i;
    neuristor_neuron_lane #(`NEURISTOR_PARAMETERS) u_lane (
      .clk_i, .synapse_i, .mif_i, .rest_i, .threshold_i, .leaky_i,
      .load_i         (is_loaded),
      .load_group_i   (load_place_i[AddressBits-1:LaneBits]),
      .stage_clk_i    (stage_clk),
      .read_i         (valid_i && (!tag.first_step || continues_i)),
      .read_group_i   (tag.group),
      .valid_q3_i     (valid[3]),
      .first_step_q1_i(tag_q1.first_step && !continues_i),
      .sum_q1_i       (sums_i[i*SumBits+:SumBits]),
      .scale_q2_i     (scale_q2),
      .direct_q2_i    (direct_q2),
      .write_i        (lanes_o[i]),
      .write_group_i  (done_tag.group),
      .state_o        (state),
      .u_o            (u_o[i*VBits+:VBits]),
      .spike_o        (spikes[i]),
      .clamped_o      (clamped_o[i*ClampedBits+:ClampedBits])
    );
    assign {a_o[i*CurrentBits+:CurrentBits], current_o[i*CurrentBits+:CurrentBits],
            x1_o[i*XBits+:XBits], x2_o[i*XBits+:XBits], v_o[i*VBits+:VBits]} = state;
    assign clamps[i] = |clamped_o[i*ClampedBits+:ClampedBits];
  end
endmodule
