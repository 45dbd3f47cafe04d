// The registers that describe a network to the engine. Those of the other kinds of neuron give 0.
// Latency: a write shows after 1 cycle. The reply is combinational.
module neuristor_settings #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [RowBits-1:0]                  last_input_o,
  output logic                                skips_rows_o,
  output logic [ScheduleRegsBits-1:0]         schedule_o,
  output logic [WatchRegsBits-1:0]            watch_o,
  output logic [SynapseRegsBits-1:0]          synapse_o,
  output logic [MifRegsBits-1:0]              mif_o,
  output logic [RestRegsBits-1:0]             rest_o,
  output logic [ThresholdRegsBits-1:0]        threshold_o,
  output logic [LeakyRegsBits-1:0]            leaky_o,
  output logic                                leaky_load_o,
  output logic [InputRegsBits-1:0]            input_o,
  output logic [MaxLayers*ShapeBits-1:0]      shapes_o,
  output logic [MaxLayers*ScaleBits-1:0]      input_scales_o,
  output logic [MaxLayers*ScaleBits-1:0]      dac_scales_o
);
  `include "neuristor_types.svh"

  localparam int ReplyBits = neuristor_pkg::ReplyBits;

  reg_reply_t                     network_reply, neuron_reply, constants_reply, skipping_reply;
  logic [MaxLayers*ReplyBits-1:0] layer_replies;

  neuristor_network_registers #(`NEURISTOR_PARAMETERS) u_network (
    .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o(network_reply), .last_input_o, .schedule_o, .watch_o, .synapse_o
  );

  if (IsThreshold) begin : gen_threshold
    assign {mif_o, rest_o} = '0;
    neuristor_threshold_registers #(`NEURISTOR_PARAMETERS) u_neuron (
      .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o(neuron_reply), .threshold_o, .input_o
    );
  end else if (IsLeaky) begin : gen_leaky
    assign {mif_o, rest_o, threshold_o, input_o, neuron_reply} = '0;
  end else begin : gen_mif
    assign {threshold_o, input_o} = '0;
    neuristor_mif_registers #(`NEURISTOR_PARAMETERS) u_neuron (
      .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o(neuron_reply), .mif_o, .rest_o
    );
  end

  if (HasConstants) begin : gen_constants
    neuristor_leaky_registers #(`NEURISTOR_PARAMETERS) u_constants (
      .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o(constants_reply), .leaky_o, .leaky_load_write_o(leaky_load_o)
    );
  end else begin : gen_no_constants
    assign {constants_reply, leaky_o, leaky_load_o} = '0;
  end

  if (HasRowSkipping) begin : gen_skipping
    neuristor_skipping_registers #(`NEURISTOR_PARAMETERS) u_skipping (
      .clk_i, .rst_ni, .ungate_i, .bus_i, .reply_o(skipping_reply), .skip_rows_o(skips_rows_o)
    );
  end else begin : gen_no_skipping
    assign {skipping_reply, skips_rows_o} = '0;
  end

  for (genvar i = 0; i < MaxLayers; i++) begin : gen_layer
    neuristor_layer_registers #(
      `NEURISTOR_PARAMETERS, .Base(neuristor_pkg::LayerRegBase + i * neuristor_pkg::LayerRegStride)
    ) u_layer (
      .clk_i, .rst_ni, .ungate_i, .bus_i,
      .reply_o      (layer_replies[i*ReplyBits+:ReplyBits]),
      .shape_o      (shapes_o[i*ShapeBits+:ShapeBits]),
      .input_scale_o(input_scales_o[i*ScaleBits+:ScaleBits]),
      .dac_scale_o  (dac_scales_o[i*ScaleBits+:ScaleBits])
    );
  end

  neuristor_reply_merge #(.Count(MaxLayers + 4)) u_reply (
    .replies_i({network_reply, neuron_reply, constants_reply, skipping_reply, layer_replies}), .reply_o
  );
endmodule
