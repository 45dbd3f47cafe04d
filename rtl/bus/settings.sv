// The registers that describe a network to the engine. Those of the other kinds of neuron give 0.
// Latency: a write shows after 1 cycle. The reply is combinational.
module settings (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  reg_bus_t                                                     bus_i,
  output reg_reply_t                                                   reply_o,
  output logic [neuristor_pkg::RowBits-1:0]                            last_input_o,
  output schedule_regs_t                                               schedule_o,
  output watch_regs_t                                                  watch_o,
  output synapse_regs_t                                                synapse_o,
  output mif_regs_t                                                    mif_o,
  output rest_regs_t                                                   rest_o,
  output threshold_regs_t                                              threshold_o,
  output leaky_regs_t                                                  leaky_o,
  output logic                                                         leaky_load_o,
  output input_regs_t                                                  input_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ShapeBits-1:0] shapes_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] input_scales_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] dac_scales_o
);
  localparam int MaxLayers = neuristor_pkg::MaxLayers;
  localparam int ShapeBits = neuristor_pkg::ShapeBits;
  localparam int ScaleBits = neuristor_pkg::ScaleBits;
  localparam int ReplyBits = neuristor_pkg::ReplyBits;

  reg_reply_t                     network_reply, neuron_reply;
  logic [MaxLayers*ReplyBits-1:0] layer_replies;

  network_registers u_network (
    .clk_i, .rst_ni, .bus_i, .reply_o(network_reply), .last_input_o, .schedule_o, .watch_o, .synapse_o
  );

  if (neuristor_pkg::IsThreshold) begin : gen_threshold
    assign {mif_o, rest_o, leaky_o, leaky_load_o} = '0;
    threshold_registers u_neuron (.clk_i, .rst_ni, .bus_i, .reply_o(neuron_reply), .threshold_o, .input_o);
  end else if (neuristor_pkg::IsLeaky) begin : gen_leaky
    assign {mif_o, rest_o, threshold_o, input_o} = '0;
    leaky_registers u_neuron (
      .clk_i, .rst_ni, .bus_i, .reply_o(neuron_reply), .leaky_o, .leaky_load_write_o(leaky_load_o)
    );
  end else begin : gen_mif
    assign {threshold_o, input_o, leaky_o, leaky_load_o} = '0;
    mif_registers u_neuron (.clk_i, .rst_ni, .bus_i, .reply_o(neuron_reply), .mif_o, .rest_o);
  end

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    layer_registers #(.Base(neuristor_pkg::LayerRegBase + i * neuristor_pkg::LayerRegStride)) u_layer (
      .clk_i, .rst_ni, .bus_i,
      .reply_o      (layer_replies[i*ReplyBits+:ReplyBits]),
      .shape_o      (shapes_o[i*ShapeBits+:ShapeBits]),
      .input_scale_o(input_scales_o[i*ScaleBits+:ScaleBits]),
      .dac_scale_o  (dac_scales_o[i*ScaleBits+:ScaleBits])
    );
  end

  reply_merge #(.Count(MaxLayers + 2)) u_reply (
    .replies_i({network_reply, neuron_reply, layer_replies}), .reply_o
  );
endmodule
