// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_whole_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                    clk_i,
  input  logic                                    rst_ni,
  input  logic                                    ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]       bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0]     reply_o,
  output logic [neuristor_pkg::LongPulseBits-1:0] pulse_cycles_o
);
  `include "neuristor_types.svh"

  reg_bus_t                                bus;
  logic [31:0]                             write_data, read_data;
  logic                                    gated_clk, readable, writable, unused_bus;
  logic [neuristor_pkg::LongPulseBits-1:0] pulse_cycles_q;
  logic                                    hits_pulse_cycles;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_pulse_cycles
  };

  assign hits_pulse_cycles = 32'(bus.write_word) == neuristor_pkg::RegPulseCycles / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) pulse_cycles_q <= '0;
    else if (bus.write && hits_pulse_cycles) pulse_cycles_q <= write_data[neuristor_pkg::LongPulseBits-1:0];
  end
  assign pulse_cycles_o = pulse_cycles_q;

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegPulseCycles / 4: read_data = 32'(pulse_cycles_q);
      default:                           {readable, read_data} = '0;
    endcase
  end
endmodule
