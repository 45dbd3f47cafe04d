// The constants that only threshold neurons have. Other addresses read as 0.
// Latency: a write shows after 1 cycle. The read is combinational.
module threshold_registers (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  neuristor_pkg::reg_bus_t        bus_i,
  output logic [31:0]                    read_data_o,
  output neuristor_pkg::threshold_regs_t regs_o
);
  localparam int GainBits  = neuristor_pkg::CoefficientBits;
  localparam int ShiftBits = neuristor_pkg::ShiftBits;
  localparam int VBits     = neuristor_pkg::VBits;

  logic unused_high_bits;
  assign unused_high_bits = ^bus_i.data;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      regs_o <= '0;
    end else if (bus_i.write) begin
      case (32'(bus_i.write_address))
        neuristor_pkg::RegTraceLeak:      regs_o.trace_leak      <= GainBits'(bus_i.data);
        neuristor_pkg::RegRefractoryLeak: regs_o.refractory_leak <= GainBits'(bus_i.data);
        neuristor_pkg::RegRefractoryStep: regs_o.refractory_step <= VBits'(bus_i.data);
        neuristor_pkg::RegSpikeWeight:    regs_o.spike_weight    <= GainBits'(bus_i.data);
        neuristor_pkg::RegInputWeight:    regs_o.input_weight    <= GainBits'(bus_i.data);
        neuristor_pkg::RegInputDacGain:   regs_o.input_dac_gain  <= GainBits'(bus_i.data);
        neuristor_pkg::RegInputDacShift:  regs_o.input_dac_shift <= ShiftBits'(bus_i.data);
        default: ;
      endcase
    end
  end

  always_comb begin
    case (32'(bus_i.read_address))
      neuristor_pkg::RegTraceLeak:      read_data_o = 32'(regs_o.trace_leak);
      neuristor_pkg::RegRefractoryLeak: read_data_o = 32'(regs_o.refractory_leak);
      neuristor_pkg::RegRefractoryStep: read_data_o = 32'(regs_o.refractory_step);
      neuristor_pkg::RegSpikeWeight:    read_data_o = 32'(regs_o.spike_weight);
      neuristor_pkg::RegInputWeight:    read_data_o = 32'(regs_o.input_weight);
      neuristor_pkg::RegInputDacGain:   read_data_o = 32'(regs_o.input_dac_gain);
      neuristor_pkg::RegInputDacShift:  read_data_o = 32'(regs_o.input_dac_shift);
      default:                          read_data_o = '0;
    endcase
  end
endmodule
