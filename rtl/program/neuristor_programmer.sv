// Write-verify, one cell at a time: it reads the cell, gives it one pulse towards its target, and reads it
// again, until a reading is within the tolerance or the pulses run out. docs/hardware/programming.md specifies each cycle.
// Latency: the first reading is asked for 1 cycle after the write to CellTarget.
`include "neuristor_macros.svh"

module neuristor_programmer #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                register_rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                cell_valid_o,
  output logic [31:0]                         cell_address_o,
  output logic [neuristor_pkg::SenseBits-1:0] cell_target_o,
  output logic                                cell_set_o,
  output logic                                cell_reset_o,
  output logic                                sense_valid_o,
  input  logic                                sense_ready_i,
  input  logic [neuristor_pkg::SenseBits-1:0] sense_code_i
);
  `include "neuristor_types.svh"

  localparam int SenseBits = neuristor_pkg::SenseBits;

  typedef enum logic [1:0] {Idle, Sensing, Judging, Pulsing} state_e;

  state_e                                  state_d, state_q;
  reg_bus_t                                bus;
  logic [31:0]                             data, failed_address_q;
  logic [neuristor_pkg::LongPulseBits-1:0] last_set_cycle, last_reset_cycle, cycles_left_q;
  logic [neuristor_pkg::RetryBits-1:0]     most_pulses, pulses_left_q;
  logic [SenseBits-1:0]                    tolerance_q, code_q, error;
  logic gated_clk, starts, is_low, is_within, ends, fails, pulses, unused_bus;

  assign bus        = bus_i;
  assign data       = bus.data;
  assign unused_bus = ^{bus, data};

  neuristor_cell_registers #(`NEURISTOR_PARAMETERS) u_registers (
    .clk_i, .rst_ni(register_rst_ni), .ungate_i, .bus_i, .reply_o, .cell_address_o,
    .cell_address_moves_i(ends),
    .cell_address_i      (cell_address_o + 1'b1),
    .last_set_cycle_o    (last_set_cycle),
    .last_reset_cycle_o  (last_reset_cycle),
    .most_pulses_o       (most_pulses),
    .cell_target_write_o (starts),
    .cell_pulses_i       (pulses),
    .failed_cells_i      (fails),
    .failed_address_i    (failed_address_q)
  );
  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(starts || cell_valid_o), .clk_o(gated_clk));

  assign cell_valid_o  = state_q != Idle;
  assign sense_valid_o = state_q == Sensing;
  assign is_low        = code_q < cell_target_o;
  assign error         = is_low ? cell_target_o - code_q : code_q - cell_target_o;
  assign is_within     = error <= tolerance_q;
  assign ends          = state_q == Judging && (is_within || pulses_left_q == '0);
  assign fails         = ends && !is_within;
  assign pulses        = state_q == Judging && !ends;

  always_comb begin
    state_d = state_q;
    case (state_q)
      Idle:    if (starts) state_d = Sensing;
      Sensing: if (sense_ready_i) state_d = Judging;
      Judging: state_d = Pulsing;
      default: if (cycles_left_q == '0) state_d = Sensing;
    endcase
    if (ends) state_d = Idle;
  end

  // The polarity lines come straight from flip-flops, so they cannot glitch, and reset ends a pulse.
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q      <= Idle;
      cell_set_o   <= 1'b0;
      cell_reset_o <= 1'b0;
    end else begin
      state_q      <= state_d;
      cell_set_o   <= state_d == Pulsing && is_low;
      cell_reset_o <= state_d == Pulsing && !is_low;
    end
  end

  always_ff @(posedge gated_clk or negedge register_rst_ni) begin
    if (!register_rst_ni) failed_address_q <= '0;
    else if (fails) failed_address_q <= cell_address_o;
  end

  always_ff @(posedge gated_clk) begin
    if (starts) begin
      cell_target_o <= data[neuristor_pkg::CellTargetCodeBit+:SenseBits];
      tolerance_q   <= data[neuristor_pkg::CellTargetToleranceBit+:SenseBits];
      pulses_left_q <= most_pulses;
    end
    if (sense_valid_o) code_q <= sense_code_i;
    if (pulses) pulses_left_q <= pulses_left_q - 1'b1;
    cycles_left_q <= !pulses ? cycles_left_q - 1'b1 : is_low ? last_set_cycle : last_reset_cycle;
  end

  `NEURISTOR_ASSERT(one_cell_at_a_time, !(starts && cell_valid_o))
endmodule
