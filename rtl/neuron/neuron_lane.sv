// Many neurons on one datapath: reads a neuron's state, updates it, and writes it back. A sample's
// first step starts from rest_i instead of the RAM, so nothing needs clearing between samples.
// Latency: 18 cycles from valid_i to valid_o, cannot stall. sum_i follows valid_i by 1 cycle. A
// neuron may come again from the cycle after its valid_o.
module neuron_lane (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  neuristor_pkg::neuron_regs_t                                  regs_i,
  input  neuristor_pkg::state_t                                        rest_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  input  logic                                                         valid_i,
  input  neuristor_pkg::tag_t                                          tag_i,
  input  logic signed [neuristor_pkg::SumBits-1:0]                     sum_i,
  output logic                                                         valid_o,
  output neuristor_pkg::tag_t                                          tag_o,
  output neuristor_pkg::state_t                                        state_o,
  output neuristor_pkg::clamped_t                                      clamped_o
);
  localparam int ScaleBits = neuristor_pkg::ScaleBits;

  neuristor_pkg::tag_t                      tag_q1;
  neuristor_pkg::state_t                    stored_q1, state_q2;
  neuristor_pkg::scale_t                    scale_q2;
  logic signed [neuristor_pkg::SumBits-1:0] sum_q2;
  logic                                     direct_q2;

  ram #(.Bits(neuristor_pkg::StateBits), .AddressBits(neuristor_pkg::AddressBits)) u_state_ram (
    .clk_i,
    .write_i        (valid_o),
    .write_address_i(tag_o.address),
    .write_data_i   (state_o),
    .read_address_i (tag_i.address),
    .read_data_o    (stored_q1)
  );

  always_ff @(posedge clk_i) begin
    tag_q1    <= tag_i;
    state_q2  <= tag_q1.first_step ? rest_i : stored_q1;
    scale_q2  <= scales_i[tag_q1.layer*ScaleBits+:ScaleBits];
    sum_q2    <= sum_i;
    direct_q2 <= tag_q1.layer != '0;
  end

  mif_update u_update (
    .clk_i, .regs_i, .direct_i(direct_q2), .scale_i(scale_q2), .sum_i(sum_q2), .state_i(state_q2),
    .state_o, .clamped_o
  );
  delay_line #(.Bits(neuristor_pkg::TagBits), .Cycles(1 + neuristor_pkg::UpdateLatency)) u_tag (
    .clk_i, .data_i(tag_q1), .data_o(tag_o)
  );
  valid_line #(.Cycles(2 + neuristor_pkg::UpdateLatency)) u_valid (.clk_i, .rst_ni, .valid_i, .valid_o);
endmodule
