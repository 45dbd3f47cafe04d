// Checks, in forms that Verilator, Icarus 11, Yosys 0.23 and slang all read.
`ifndef NEURISTOR_MACROS_SVH
`define NEURISTOR_MACROS_SVH

// Holds at every rising edge of clk_i, outside reset. The name is in the message and in the hierarchy.
`ifdef SYNTHESIS
`define NEURISTOR_ASSERT(name, holds)
`else
`define NEURISTOR_ASSERT(name, holds) \
  always @(posedge clk_i or negedge rst_ni) if (!rst_ni) begin end else begin : name \
    assert (holds) else $error("%m does not hold"); \
  end
`endif

// Stops elaboration. Icarus 11 has no $error there, so it gets a module that does not exist.
`ifdef __ICARUS__
`define NEURISTOR_REQUIRE(name, holds, text) if (!(holds)) begin : name name u_missing (); end
`else
`define NEURISTOR_REQUIRE(name, holds, text) if (!(holds)) begin : name $error(text); end
`endif

`endif
