// The core's one clock gate, to be replaced by your library's. A rising edge passes if enable_i or
// ungate_i was high before it. Gates only save energy: the core does the same with all of them open.
// Define NEURISTOR_UNGATED to leave them out, as an FPGA needs.
module neuristor_clock_gate (
  input  logic clk_i,
  input  logic enable_i,
  input  logic ungate_i,  // for a scan test, and during reset
  output logic clk_o
);
`ifdef NEURISTOR_UNGATED
  logic unused_enables;

  assign unused_enables = enable_i ^ ungate_i;
  assign clk_o          = clk_i;
`else
  logic is_open;

  always_latch if (!clk_i) is_open = enable_i || ungate_i;
  assign clk_o = clk_i && is_open;
`endif
endmodule
