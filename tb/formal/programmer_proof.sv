// A cell gets at most MostPulses pulses. Each follows a reading outside the tolerance, leads towards the target,
// and is on for exactly its cycles, with no reading meanwhile. A cell fails if and only if its last reading is
// outside the tolerance. It assumes what neuristor_top does: the bus is busy while a cell is held.
module programmer_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  localparam int SenseBits = neuristor_pkg::SenseBits;

  reg_bus_t                                bus_i;
  logic [neuristor_pkg::ReplyBits-1:0]     reply_o;
  logic [31:0]                             cell_address_o, address_q;
  logic [SenseBits-1:0]                    cell_target_o, sense_code_i, target_q, tolerance_q, reading_q;
  logic [neuristor_pkg::RetryBits:0]       pulses_q;
  logic [neuristor_pkg::LongPulseBits-1:0] cycles_q, last_cycle;
  logic clk_i, rst_ni, has_past_o, cell_valid_o, cell_set_o, cell_reset_o, sense_valid_o, sense_ready_i;
  logic is_on, was_on_q, was_valid_q, was_last_q, is_low, is_high;

  power_up u_power_up (.*);
  neuristor_programmer dut (.register_rst_ni(rst_ni), .ungate_i(1'b1), .*);

  (* hierconn *) logic [neuristor_pkg::LongPulseBits-1:0] \dut.last_set_cycle , \dut.last_reset_cycle , \dut.cycles_left_q ;
  (* hierconn *) logic [neuristor_pkg::RetryBits-1:0]     \dut.most_pulses , \dut.pulses_left_q ;
  (* hierconn *) logic [SenseBits-1:0]                    \dut.tolerance_q , \dut.code_q ;
  (* hierconn *) logic [1:0]                              \dut.state_q ;
  (* hierconn *) logic                                    \dut.ends , \dut.fails ;

  assign is_on      = cell_set_o || cell_reset_o;
  assign last_cycle = cell_set_o ? \dut.last_set_cycle : \dut.last_reset_cycle ;
  assign is_low     = 11'(reading_q) + 11'(tolerance_q) < 11'(target_q);
  assign is_high    = 11'(reading_q) > 11'(target_q) + 11'(tolerance_q);

  always_ff @(posedge clk_i) begin
    if (!cell_valid_o) begin
      target_q    <= bus_i[neuristor_pkg::RegWordBits+neuristor_pkg::CellTargetCodeBit+:SenseBits];
      tolerance_q <= bus_i[neuristor_pkg::RegWordBits+neuristor_pkg::CellTargetToleranceBit+:SenseBits];
    end
    if (sense_valid_o && sense_ready_i) reading_q <= sense_code_i;
    pulses_q <= cell_valid_o ? pulses_q + (is_on && cycles_q == '0) : '0;
    cycles_q <= is_on ? cycles_q + 1'b1 : '0;
    {was_on_q, was_valid_q, was_last_q, address_q} <= {is_on, cell_valid_o, cycles_q == last_cycle, cell_address_o};
  end

  always_comb begin
    if (cell_valid_o) assume (bus_i.busy);

    assert (2'(cell_set_o) + 2'(cell_reset_o) + 2'(sense_valid_o) <= 2'(cell_valid_o));
    if (cell_valid_o) assert (cell_target_o == target_q && pulses_q <= \dut.most_pulses );
    if (has_past_o && cell_valid_o && was_valid_q) assert (cell_address_o == address_q);
    if (cell_set_o) assert (is_low);
    if (cell_reset_o) assert (is_high);
    if (has_past_o && was_on_q) assert (is_on == !was_last_q);
    if (\dut.ends ) assert (\dut.fails == (is_low || is_high));
    if (\dut.fails ) assert (pulses_q == \dut.most_pulses );

    // For the induction. The states count from Idle to Pulsing.
    assert (is_on == (\dut.state_q == 3));
    if (cell_valid_o) assert (tolerance_q == \dut.tolerance_q );
    if (cell_valid_o) assert (18'(pulses_q) + (is_on && cycles_q == '0) + \dut.pulses_left_q == \dut.most_pulses );
    if (\dut.state_q >= 2) assert (reading_q == \dut.code_q );
    if (is_on) assert (25'(cycles_q) + \dut.cycles_left_q == last_cycle);

    cover (\dut.fails && pulses_q == 2);
    cover (\dut.ends && !\dut.fails && pulses_q == 1 && \dut.last_set_cycle == 2);
  end
endmodule
