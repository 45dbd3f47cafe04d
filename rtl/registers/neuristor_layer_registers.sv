// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_layer_registers #(
  parameter int Base = neuristor_pkg::LayerRegBase,
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [ShapeRegsBits-1:0]            shape_o,
  output logic [InputScaleRegsBits-1:0]       input_scale_o,
  output logic [DacScaleRegsBits-1:0]         dac_scale_o
);
  `include "neuristor_types.svh"

  reg_bus_t                            bus;
  logic [31:0]                         write_data, read_data;
  logic                                gated_clk, readable, writable, unused_bus;
  logic [AddressBits-1:0]              last_neuron_q;
  logic [AddressBits-1:0]              first_address_q;
  logic [BlockBits-1:0]                last_block_q;
  logic [CoefficientBits-1:0]          input_gain_q;
  logic [neuristor_pkg::ShiftBits-1:0] input_shift_q;
  logic [CoefficientBits-1:0]          dac_gain_q;
  logic [neuristor_pkg::ShiftBits-1:0] dac_shift_q;
  logic                                hits_last_neuron;
  logic                                hits_first_address;
  logic                                hits_last_block;
  logic                                hits_input_gain;
  logic                                hits_input_shift;
  logic                                hits_dac_gain;
  logic                                hits_dac_shift;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_last_neuron, hits_first_address, hits_last_block, hits_input_gain,
    hits_input_shift, hits_dac_gain, hits_dac_shift
  };
  assign shape_o = {
    last_neuron_q, first_address_q, last_block_q
  };
  assign input_scale_o = {
    input_gain_q, input_shift_q
  };
  assign dac_scale_o = {
    dac_gain_q, dac_shift_q
  };

  assign hits_last_neuron = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegLastNeuron) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_neuron_q <= '0;
    else if (bus.write && hits_last_neuron) last_neuron_q <= write_data[AddressBits-1:0];
  end

  assign hits_first_address = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegFirstAddress) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) first_address_q <= '0;
    else if (bus.write && hits_first_address) first_address_q <= write_data[AddressBits-1:0];
  end

  assign hits_last_block = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegLastBlock) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_block_q <= '0;
    else if (bus.write && hits_last_block) last_block_q <= write_data[BlockBits-1:0];
  end

  assign hits_input_gain = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegInputGain) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) input_gain_q <= '0;
    else if (bus.write && hits_input_gain) input_gain_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_input_shift = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegInputShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) input_shift_q <= '0;
    else if (bus.write && hits_input_shift) input_shift_q <= write_data[neuristor_pkg::ShiftBits-1:0];
  end

  assign hits_dac_gain = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegDacGain) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) dac_gain_q <= '0;
    else if (bus.write && hits_dac_gain) dac_gain_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_dac_shift = 32'(bus.write_word) == (Base + neuristor_pkg::LayerRegDacShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) dac_shift_q <= '0;
    else if (bus.write && hits_dac_shift) dac_shift_q <= write_data[neuristor_pkg::ShiftBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      (Base + neuristor_pkg::LayerRegLastNeuron) / 4:   read_data = 32'(last_neuron_q);
      (Base + neuristor_pkg::LayerRegFirstAddress) / 4: read_data = 32'(first_address_q);
      (Base + neuristor_pkg::LayerRegLastBlock) / 4:    read_data = 32'(last_block_q);
      (Base + neuristor_pkg::LayerRegInputGain) / 4:    read_data = 32'(input_gain_q);
      (Base + neuristor_pkg::LayerRegInputShift) / 4:   read_data = 32'(input_shift_q);
      (Base + neuristor_pkg::LayerRegDacGain) / 4:      read_data = 32'(dac_gain_q);
      (Base + neuristor_pkg::LayerRegDacShift) / 4:     read_data = 32'(dac_shift_q);
      default:                                          {readable, read_data} = '0;
    endcase
  end
endmodule
