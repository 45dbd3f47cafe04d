// Many neurons on one datapath: reads a neuron's state, updates it, and writes it back. A sample's
// first step starts from rest_i instead of the RAM, so nothing needs clearing between samples.
// Latency: LaneLatency cycles from read_group_i, cannot stall. A name ends in the cycle, after that, in
// which it must hold this update.
module neuristor_neuron_lane #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                         clk_i,
  input  logic        [LaneLatency-1:0]                stage_clk_i,
  input  logic        [SynapseRegsBits-1:0]            synapse_i,
  input  logic        [MifRegsBits-1:0]                mif_i,
  input  logic        [RestRegsBits-1:0]               rest_i,
  input  logic        [ThresholdRegsBits-1:0]          threshold_i,
  input  logic        [LeakyRegsBits-1:0]              leaky_i,
  input  logic                                         load_i,
  input  logic        [GroupBits-1:0]                  load_group_i,
  input  logic                                         read_i,
  input  logic        [GroupBits-1:0]                  read_group_i,
  input  logic                                         valid_q3_i,
  input  logic                                         first_step_q1_i,
  input  logic signed [SumBits-1:0]                    sum_q1_i,
  input  logic        [ScaleBits-1:0]                  scale_q2_i,
  input  logic                                         direct_q2_i,
  input  logic                                         write_i,
  input  logic        [GroupBits-1:0]                  write_group_i,
  output logic        [StateBits-1:0]                  state_o,
  output logic signed [VBits-1:0]                      u_o,  // U, or v
  output logic                                         spike_o,
  output logic        [neuristor_pkg::ClampedBits-1:0] clamped_o
);
  `include "neuristor_types.svh"

  synapse_regs_t synapse;
  mif_regs_t     mif;
  rest_regs_t    rest;

  assign synapse = synapse_i;
  assign mif     = mif_i;
  assign rest    = rest_i;

  localparam int StoredBits = IsThreshold ? 2 * CurrentBits + VBits :
                               IsCustom    ? 4 * CurrentBits :
                               HasRise     ? 3 * CurrentBits :
                               IsLeaky     ? 2 * CurrentBits : StateBits;

  logic        [StoredBits-1:0] stored_q1, state_d, state_q2, new_state;
  logic signed [SumBits-1:0]    sum_q2;

  neuristor_ram #(.Bits(StoredBits), .AddressBits(GroupBits)) u_state_ram (
    .clk_i, .write_i, .read_i,
    .write_address_i(write_group_i),
    .write_data_i   (new_state),
    .read_address_i (read_group_i),
    .read_data_o    (stored_q1)
  );

  logic clk1;

  assign clk1 = stage_clk_i[1];
  always_ff @(posedge clk1) begin
    state_q2 <= state_d;
    sum_q2   <= sum_q1_i;
  end

  // Each neuron's constants. A MIF neuron has only those in the middle of the word, and only some leaky
  // neurons have the one at its top.
  logic [LeakyBits-1:0] constants_q4;

  if (HasConstants) begin : gen_constants
    localparam int Lowest       = IsLeaky ? 0 : 2 * CurrentBits + 2;
    localparam int ConstantBits = LeakyBits - Lowest - (HasRise ? 0 : CoefficientBits);

    logic [GroupBits-1:0]    group_q3;
    logic [ConstantBits-1:0] stored_q4;
    logic                    unused_constants;

    assign unused_constants = ^leaky_i;
    assign constants_q4     = LeakyBits'(stored_q4) << Lowest;

    neuristor_delay_line #(.Bits(GroupBits), .Cycles(3)) u_group (
      .stage_clk_i(stage_clk_i[2:0]), .data_i(read_group_i), .data_o(group_q3)
    );

    neuristor_ram #(.Bits(ConstantBits), .AddressBits(GroupBits)) u_constant_ram (
      .clk_i,
      .write_i        (load_i),
      .write_address_i(load_group_i),
      .write_data_i   (leaky_i[Lowest+:ConstantBits]),
      .read_i         (valid_q3_i),
      .read_address_i (group_q3),
      .read_data_o    (stored_q4)
    );
  end else begin : gen_no_constants
    logic unused_loads;
    assign unused_loads = ^{leaky_i, load_i, load_group_i, valid_q3_i, stage_clk_i[0]};
    assign constants_q4 = '0;
  end

  if (IsThreshold) begin : gen_threshold
    logic [CurrentBits-1:0] old_q, old_p, q, p;
    logic [VBits-1:0]       old_r, r;
    logic                   unused_inputs;
    assign unused_inputs         = ^{mif, rest, direct_q2_i, constants_q4};
    assign state_d               = first_step_q1_i ? '0 : stored_q1;
    assign {old_q, old_p, old_r} = state_q2;
    assign new_state             = {q, p, r};
    assign state_o               = {q, p, {2 * XBits{1'b0}}, r};
    assign spike_o               = !u_o[VBits-1] && u_o != '0;
    neuristor_threshold_update #(`NEURISTOR_PARAMETERS) u_update (
      .stage_clk_i(stage_clk_i[LaneLatency-1:2]),
      .synapse_i(synapse), .u_o, .clamped_o, .regs_i(threshold_i), .scale_i(scale_q2_i), .sum_i(sum_q2),
      .q_i(old_q), .p_i(old_p), .r_i(old_r), .q_o(q), .p_o(p), .r_o(r)
    );
  end else if (IsLeaky) begin : gen_leaky
    // The states that not every leaky neuron has are the top bits of their word.
    logic [4*CurrentBits-1:0] old_words, new_words;
    logic [CurrentBits-1:0]   old_custom, custom;
    logic [CurrentBits-1:0]   old_rise, old_current, old_membrane, rise, current, membrane;
    logic                     unused_inputs;

    assign unused_inputs = ^{synapse, mif, rest, threshold_i, direct_q2_i, new_words, old_custom};
    assign state_d       = first_step_q1_i ? '0 : stored_q1;
    assign old_words     = (4 * CurrentBits)'(state_q2);
    assign new_words     = {custom, rise, current, membrane};
    assign new_state     = new_words[StoredBits-1:0];
    assign state_o       = {current, membrane, {2 * XBits{1'b0}}, u_o};

    assign {old_custom, old_rise, old_current, old_membrane} = old_words;

    // neuristor_config.svh names the module of a custom neuron. See docs/developing/extending.md.
`ifdef NEURISTOR_CUSTOM_UPDATE
    `NEURISTOR_CUSTOM_UPDATE #(`NEURISTOR_PARAMETERS) u_update (
      .first_i(synapse.synapse_leak), .second_i(synapse.synapse_gain), .custom_i(old_custom), .custom_o(custom),
`else
    assign custom = '0;

    neuristor_leaky_update #(`NEURISTOR_PARAMETERS) u_update (
`endif
      .stage_clk_i(stage_clk_i[LaneLatency-1:2]),
      .spike_o, .clamped_o, .constants_i(constants_q4), .scale_i(scale_q2_i), .sum_i(sum_q2),
      .rise_i(old_rise), .current_i(old_current), .membrane_i(old_membrane),
      .rise_o(rise), .current_o(current), .membrane_o(membrane), .output_o(u_o)
    );
  end else begin : gen_mif
    logic signed [VBits-1:0] level, old_v;
    logic                    was_above, unused_inputs;
    assign unused_inputs = ^threshold_i;
    assign state_d = first_step_q1_i ? {{2 * CurrentBits{1'b0}}, rest.rest_x1, rest.rest_x2, rest.rest_v}
                                     : stored_q1;
    assign state_o = new_state;
    assign u_o     = new_state[VBits-1:0];
    assign level   = mif.spike_level;
    assign old_v   = state_q2[VBits-1:0];
    assign spike_o = u_o > level && !was_above;
    neuristor_delay_line #(.Cycles(UpdateLatency)) u_was_above (
      .stage_clk_i(stage_clk_i[LaneLatency-1:2]), .data_i(old_v > level), .data_o(was_above)
    );
    neuristor_mif_update #(`NEURISTOR_PARAMETERS) u_update (
      .stage_clk_i(stage_clk_i[LaneLatency-1:2]),
      .synapse_i(synapse), .clamped_o, .regs_i(mif), .constants_i(constants_q4), .scale_i(scale_q2_i), .sum_i(sum_q2),
      .direct_i(direct_q2_i), .state_i(state_q2), .state_o(new_state)
    );
  end
endmodule
