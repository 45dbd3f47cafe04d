// For any carry and any move that a strength and a count can make: no part of a pulse is lost or made up, the
// carry stays below one pulse, and a row gets at most 15.
module pulse_rounder_proof #(
  `include "neuristor_parameters.svh"
);
  localparam int LevelBits = neuristor_pkg::LevelBits;
  localparam int Most      = (1 << neuristor_pkg::PulseCountBits) - 1;
  localparam int One       = 1 << (CarryBits - 1);

  logic signed [LevelBits-1:0] counts_i;
  logic clk_i, rst_ni, has_past_o;

  power_up u_power_up (.*);
  neuristor_pulse_rounder dut (.clk_i, .rst_ni, .counts_i);

  (* hierconn *) logic signed [LevelBits+CarryBits-2:0] \dut.moves_d , \dut.moves_q , \dut.late_moves_q ;
  (* hierconn *) logic signed [CarryBits-1:0]           \dut.gen_carries.stored , \dut.gen_carries.kept ;
  (* hierconn *) logic signed [LevelBits-1:0]           \dut.pulses ;
  (* hierconn *) logic                                  \dut.early_valid_q , \dut.valid_q , \dut.is_moved_q ;

  always_comb begin
    assume (counts_i >= -Most);
    assume (\dut.gen_carries.stored > -One);  // as every carry that it writes is

    if (\dut.early_valid_q ) assert (\dut.moves_d >= -Most * One && \dut.moves_d <= Most * One);
    if (\dut.valid_q ) assert (\dut.moves_q >= -Most * One && \dut.moves_q <= Most * One);
    if (\dut.is_moved_q ) begin
      assert (\dut.pulses * One + \dut.gen_carries.kept == \dut.late_moves_q + \dut.gen_carries.stored + 0);
      assert (\dut.gen_carries.kept > -One && \dut.pulses >= -Most);
    end
    cover (\dut.is_moved_q && \dut.pulses == -Most && \dut.gen_carries.kept == 1 - One);
  end
endmodule
