// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_cell_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                    clk_i,
  input  logic                                    rst_ni,
  input  logic                                    ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]       bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0]     reply_o,
  input  logic                                    cell_address_moves_i,
  input  logic [31:0]                             cell_address_i,
  output logic [31:0]                             cell_address_o,
  output logic [neuristor_pkg::LongPulseBits-1:0] last_set_cycle_o,
  output logic [neuristor_pkg::LongPulseBits-1:0] last_reset_cycle_o,
  output logic [neuristor_pkg::RetryBits-1:0]     most_pulses_o,
  output logic                                    cell_target_write_o,
  input  logic                                    cell_pulses_i,
  input  logic                                    failed_cells_i,
  input  logic [31:0]                             failed_address_i
);
  `include "neuristor_types.svh"

  reg_bus_t                                bus;
  logic [31:0]                             write_data, read_data;
  logic                                    gated_clk, readable, writable, unused_bus;
  logic [31:0]                             cell_address_q;
  logic [neuristor_pkg::LongPulseBits-1:0] last_set_cycle_q;
  logic [neuristor_pkg::LongPulseBits-1:0] last_reset_cycle_q;
  logic [neuristor_pkg::RetryBits-1:0]     most_pulses_q;
  logic [CounterBits-1:0]                  cell_pulses_q;
  logic [CounterBits-1:0]                  failed_cells_q;
  logic                                    hits_cell_address;
  logic                                    hits_last_set_cycle;
  logic                                    hits_last_reset_cycle;
  logic                                    hits_most_pulses;
  logic                                    hits_cell_target;
  logic                                    hits_cell_pulses;
  logic                                    hits_failed_cells;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write || cell_address_moves_i), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_cell_address, hits_last_set_cycle, hits_last_reset_cycle, hits_most_pulses,
    hits_cell_target, hits_cell_pulses, hits_failed_cells
  };

  assign hits_cell_address = 32'(bus.write_word) == neuristor_pkg::RegCellAddress / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) cell_address_q <= '0;
    else if (bus.write && hits_cell_address) cell_address_q <= write_data[31:0];
    else if (cell_address_moves_i) cell_address_q <= cell_address_i;
  end
  assign cell_address_o = cell_address_q;

  assign hits_last_set_cycle = 32'(bus.write_word) == neuristor_pkg::RegLastSetCycle / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_set_cycle_q <= '0;
    else if (bus.write && hits_last_set_cycle) last_set_cycle_q <= write_data[neuristor_pkg::LongPulseBits-1:0];
  end
  assign last_set_cycle_o = last_set_cycle_q;

  assign hits_last_reset_cycle = 32'(bus.write_word) == neuristor_pkg::RegLastResetCycle / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) last_reset_cycle_q <= '0;
    else if (bus.write && hits_last_reset_cycle) last_reset_cycle_q <= write_data[neuristor_pkg::LongPulseBits-1:0];
  end
  assign last_reset_cycle_o = last_reset_cycle_q;

  assign hits_most_pulses = 32'(bus.write_word) == neuristor_pkg::RegMostPulses / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) most_pulses_q <= '0;
    else if (bus.write && hits_most_pulses) most_pulses_q <= write_data[neuristor_pkg::RetryBits-1:0];
  end
  assign most_pulses_o = most_pulses_q;

  assign hits_cell_target = 32'(bus.write_word) == neuristor_pkg::RegCellTarget / 4 && !bus.busy;
  assign cell_target_write_o = bus.write && hits_cell_target;

  assign hits_cell_pulses = 32'(bus.write_word) == neuristor_pkg::RegCellPulses / 4;
  neuristor_counter #(.Bits(CounterBits)) u_cell_pulses (
    .clk_i, .rst_ni, .ungate_i, .count_i(cell_pulses_i), .value_o(cell_pulses_q),
    .load_i(bus.write && hits_cell_pulses), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_failed_cells = 32'(bus.write_word) == neuristor_pkg::RegFailedCells / 4;
  neuristor_counter #(.Bits(CounterBits)) u_failed_cells (
    .clk_i, .rst_ni, .ungate_i, .count_i(failed_cells_i), .value_o(failed_cells_q),
    .load_i(bus.write && hits_failed_cells), .value_i(write_data[CounterBits-1:0])
  );

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegCellAddress / 4:    read_data = cell_address_q;
      neuristor_pkg::RegLastSetCycle / 4:   read_data = 32'(last_set_cycle_q);
      neuristor_pkg::RegLastResetCycle / 4: read_data = 32'(last_reset_cycle_q);
      neuristor_pkg::RegMostPulses / 4:     read_data = 32'(most_pulses_q);
      neuristor_pkg::RegCellPulses / 4:     read_data = 32'(cell_pulses_q);
      neuristor_pkg::RegFailedCells / 4:    read_data = 32'(failed_cells_q);
      neuristor_pkg::RegFailedAddress / 4:  read_data = failed_address_i;
      default:                              {readable, read_data} = '0;
    endcase
  end
endmodule
