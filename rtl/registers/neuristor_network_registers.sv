// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_network_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [RowBits-1:0]                  last_input_o,
  output logic [ScheduleRegsBits-1:0]         schedule_o,
  output logic [WatchRegsBits-1:0]            watch_o,
  output logic [SynapseRegsBits-1:0]          synapse_o
);
  `include "neuristor_types.svh"

  reg_bus_t                   bus;
  logic [31:0]                write_data, read_data;
  logic                       gated_clk, readable, writable, unused_bus;
  logic [LayerBits-1:0]       last_layer_q;
  logic [StepBits-1:0]        last_step_q;
  logic [StepBits-1:0]        last_phase_q;
  logic [RowBits-1:0]         last_input_q;
  logic                       frames_q;
  logic                       spike_enable_q;
  logic [LayerBits-1:0]       spike_layer_q;
  logic [CoefficientBits-1:0] synapse_leak_q;
  logic [CoefficientBits-1:0] synapse_gain_q;
  logic                       hits_last_layer;
  logic                       hits_last_step;
  logic                       hits_last_phase;
  logic                       hits_last_input;
  logic                       hits_frames;
  logic                       hits_spike_enable;
  logic                       hits_spike_layer;
  logic                       hits_synapse_leak;
  logic                       hits_synapse_gain;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_last_layer, hits_last_step, hits_last_phase, hits_last_input,
    hits_frames, hits_spike_enable, hits_spike_layer, hits_synapse_leak,
    hits_synapse_gain
  };
  assign schedule_o = {
    last_layer_q, last_step_q, last_phase_q, frames_q
  };
  assign watch_o = {
    spike_enable_q, spike_layer_q
  };
  assign synapse_o = {
    synapse_leak_q, synapse_gain_q
  };

  assign hits_last_layer = 32'(bus.write_word) == neuristor_pkg::RegLastLayer / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_layer_q <= '0;
    else if (bus.write && hits_last_layer) last_layer_q <= write_data[LayerBits-1:0];
  end

  assign hits_last_step = 32'(bus.write_word) == neuristor_pkg::RegLastStep / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_step_q <= '0;
    else if (bus.write && hits_last_step) last_step_q <= write_data[StepBits-1:0];
  end

  assign hits_last_phase = 32'(bus.write_word) == neuristor_pkg::RegLastPhase / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_phase_q <= '0;
    else if (bus.write && hits_last_phase) last_phase_q <= write_data[StepBits-1:0];
  end

  assign hits_last_input = 32'(bus.write_word) == neuristor_pkg::RegLastInput / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_input_q <= '0;
    else if (bus.write && hits_last_input) last_input_q <= write_data[RowBits-1:0];
  end
  assign last_input_o = last_input_q;

  assign hits_frames = 32'(bus.write_word) == neuristor_pkg::RegFrames / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) frames_q <= '0;
    else if (bus.write && hits_frames) frames_q <= write_data[0];
  end

  assign hits_spike_enable = 32'(bus.write_word) == neuristor_pkg::RegSpikeEnable / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) spike_enable_q <= '0;
    else if (bus.write && hits_spike_enable) spike_enable_q <= write_data[0];
  end

  assign hits_spike_layer = 32'(bus.write_word) == neuristor_pkg::RegSpikeLayer / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) spike_layer_q <= '0;
    else if (bus.write && hits_spike_layer) spike_layer_q <= write_data[LayerBits-1:0];
  end

  assign hits_synapse_leak = 32'(bus.write_word) == neuristor_pkg::RegSynapseLeak / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) synapse_leak_q <= '0;
    else if (bus.write && hits_synapse_leak) synapse_leak_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_synapse_gain = 32'(bus.write_word) == neuristor_pkg::RegSynapseGain / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) synapse_gain_q <= '0;
    else if (bus.write && hits_synapse_gain) synapse_gain_q <= write_data[CoefficientBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegLastLayer / 4:   read_data = 32'(last_layer_q);
      neuristor_pkg::RegLastStep / 4:    read_data = 32'(last_step_q);
      neuristor_pkg::RegLastPhase / 4:   read_data = 32'(last_phase_q);
      neuristor_pkg::RegLastInput / 4:   read_data = 32'(last_input_q);
      neuristor_pkg::RegFrames / 4:      read_data = 32'(frames_q);
      neuristor_pkg::RegSpikeEnable / 4: read_data = 32'(spike_enable_q);
      neuristor_pkg::RegSpikeLayer / 4:  read_data = 32'(spike_layer_q);
      neuristor_pkg::RegSynapseLeak / 4: read_data = 32'(synapse_leak_q);
      neuristor_pkg::RegSynapseGain / 4: read_data = 32'(synapse_gain_q);
      default:                           {readable, read_data} = '0;
    endcase
  end
endmodule
