// Updates one group of neurons a clock, one in each lane, and carries its tag beside it.
// Latency: 18 cycles from valid_i to valid_o, 8 for threshold neurons and 9 for leaky ones; cannot stall.
// sums_i follows valid_i by 1 cycle. A group may come again from the cycle after its valid_o.
module neuron_array (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  synapse_regs_t                                                synapse_i,
  input  mif_regs_t                                                    mif_i,
  input  rest_regs_t                                                   rest_i,
  input  threshold_regs_t                                              threshold_i,
  input  leaky_regs_t                                                  leaky_i,
  input  logic                                                         load_i,  // leaky_i into one neuron
  input  logic [neuristor_pkg::AddressBits-1:0]                        load_place_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  input  logic                                                         valid_i,
  input  tag_t                                                         tag_i,
  input  logic [neuristor_pkg::Lanes*neuristor_pkg::SumBits-1:0]       sums_i,
  output logic                                                         valid_o,
  output tag_t                                                         tag_o,
  output logic [neuristor_pkg::Lanes-1:0]                              lanes_o,  // written now
  output logic [neuristor_pkg::Lanes-1:0]                              spikes_o,  // of those
  output logic                                                         saturation_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::CurrentBits-1:0]   a_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::CurrentBits-1:0]   current_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::XBits-1:0]         x1_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::XBits-1:0]         x2_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::VBits-1:0]         v_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::VBits-1:0]         u_o,
  output logic [neuristor_pkg::Lanes*neuristor_pkg::ClampedBits-1:0]   clamped_o
);
  localparam int Lanes       = neuristor_pkg::Lanes;
  localparam int ScaleBits   = neuristor_pkg::ScaleBits;
  localparam int SumBits     = neuristor_pkg::SumBits;
  localparam int CurrentBits = neuristor_pkg::CurrentBits;
  localparam int XBits       = neuristor_pkg::XBits;
  localparam int VBits       = neuristor_pkg::VBits;
  localparam int ClampedBits = neuristor_pkg::ClampedBits;

  tag_t             tag_q1;
  scale_t           scale_q2;
  logic             direct_q2;
  logic [Lanes-1:0] spikes, clamps;

  always_ff @(posedge clk_i) begin
    tag_q1    <= tag_i;
    scale_q2  <= scales_i[tag_q1.layer*ScaleBits+:ScaleBits];
    direct_q2 <= tag_q1.layer != '0;
  end
  delay_line #(.Bits(neuristor_pkg::TagBits), .Cycles(neuristor_pkg::LaneLatency - 1)) u_tag (
    .clk_i, .data_i(tag_q1), .data_o(tag_o)
  );
  valid_line #(.Cycles(neuristor_pkg::LaneLatency)) u_valid (.clk_i, .rst_ni, .valid_i, .valid_o);

  assign lanes_o      = valid_o ? tag_o.lanes : '0;
  assign spikes_o     = spikes & lanes_o;
  assign saturation_o = |(clamps & lanes_o);

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    state_t state;
    logic   is_loaded;
    assign is_loaded = load_i && 32'(load_place_i) % Lanes == i;
    neuron_lane u_lane (
      .clk_i, .synapse_i, .mif_i, .rest_i, .threshold_i, .leaky_i,
      .load_i         (is_loaded),
      .load_group_i   (load_place_i[neuristor_pkg::AddressBits-1:neuristor_pkg::LaneBits]),
      .read_group_i   (tag_i.group),
      .first_step_q1_i(tag_q1.first_step),
      .sum_q1_i       (sums_i[i*SumBits+:SumBits]),
      .scale_q2_i     (scale_q2),
      .direct_q2_i    (direct_q2),
      .write_i        (lanes_o[i]),
      .write_group_i  (tag_o.group),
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
