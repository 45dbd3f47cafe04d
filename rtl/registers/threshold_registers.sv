// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module threshold_registers (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  reg_bus_t        bus_i,
  output reg_reply_t      reply_o,
  output threshold_regs_t threshold_o,
  output input_regs_t     input_o
);
  logic [31:0]                               write_data, read_data;
  logic                                      readable, writable, unused_bus;
  logic [neuristor_pkg::CoefficientBits-1:0] trace_leak_q;
  logic [neuristor_pkg::CoefficientBits-1:0] refractory_leak_q;
  logic [neuristor_pkg::VBits-1:0]           refractory_step_q;
  logic [neuristor_pkg::CoefficientBits-1:0] spike_weight_q;
  logic [neuristor_pkg::CoefficientBits-1:0] input_weight_q;
  logic [neuristor_pkg::CoefficientBits-1:0] input_dac_gain_q;
  logic [neuristor_pkg::ShiftBits-1:0]       input_dac_shift_q;
  logic                                      hits_trace_leak;
  logic                                      hits_refractory_leak;
  logic                                      hits_refractory_step;
  logic                                      hits_spike_weight;
  logic                                      hits_input_weight;
  logic                                      hits_input_dac_gain;
  logic                                      hits_input_dac_shift;

  assign write_data = bus_i.data;
  assign unused_bus = ^{write_data, bus_i.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_trace_leak, hits_refractory_leak, hits_refractory_step, hits_spike_weight,
    hits_input_weight, hits_input_dac_gain, hits_input_dac_shift
  };
  assign threshold_o = {
    trace_leak_q, refractory_leak_q, refractory_step_q, spike_weight_q
  };
  assign input_o = {
    input_weight_q, input_dac_gain_q, input_dac_shift_q
  };

  assign hits_trace_leak = 32'(bus_i.write_word) == neuristor_pkg::RegTraceLeak / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) trace_leak_q <= '0;
    else if (bus_i.write && hits_trace_leak) trace_leak_q <= write_data[neuristor_pkg::CoefficientBits-1:0];
  end

  assign hits_refractory_leak = 32'(bus_i.write_word) == neuristor_pkg::RegRefractoryLeak / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) refractory_leak_q <= '0;
    else if (bus_i.write && hits_refractory_leak) refractory_leak_q <= write_data[neuristor_pkg::CoefficientBits-1:0];
  end

  assign hits_refractory_step = 32'(bus_i.write_word) == neuristor_pkg::RegRefractoryStep / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) refractory_step_q <= '0;
    else if (bus_i.write && hits_refractory_step) refractory_step_q <= write_data[neuristor_pkg::VBits-1:0];
  end

  assign hits_spike_weight = 32'(bus_i.write_word) == neuristor_pkg::RegSpikeWeight / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) spike_weight_q <= '0;
    else if (bus_i.write && hits_spike_weight) spike_weight_q <= write_data[neuristor_pkg::CoefficientBits-1:0];
  end

  assign hits_input_weight = 32'(bus_i.write_word) == neuristor_pkg::RegInputWeight / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) input_weight_q <= '0;
    else if (bus_i.write && hits_input_weight) input_weight_q <= write_data[neuristor_pkg::CoefficientBits-1:0];
  end

  assign hits_input_dac_gain = 32'(bus_i.write_word) == neuristor_pkg::RegInputDacGain / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) input_dac_gain_q <= '0;
    else if (bus_i.write && hits_input_dac_gain) input_dac_gain_q <= write_data[neuristor_pkg::CoefficientBits-1:0];
  end

  assign hits_input_dac_shift = 32'(bus_i.write_word) == neuristor_pkg::RegInputDacShift / 4 && !bus_i.busy;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) input_dac_shift_q <= '0;
    else if (bus_i.write && hits_input_dac_shift) input_dac_shift_q <= write_data[neuristor_pkg::ShiftBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus_i.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegTraceLeak / 4:      read_data = 32'(trace_leak_q);
      neuristor_pkg::RegRefractoryLeak / 4: read_data = 32'(refractory_leak_q);
      neuristor_pkg::RegRefractoryStep / 4: read_data = 32'(refractory_step_q);
      neuristor_pkg::RegSpikeWeight / 4:    read_data = 32'(spike_weight_q);
      neuristor_pkg::RegInputWeight / 4:    read_data = 32'(input_weight_q);
      neuristor_pkg::RegInputDacGain / 4:   read_data = 32'(input_dac_gain_q);
      neuristor_pkg::RegInputDacShift / 4:  read_data = 32'(input_dac_shift_q);
      default:                              {readable, read_data} = '0;
    endcase
  end
endmodule
