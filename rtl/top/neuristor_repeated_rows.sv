// Finds the groups of hidden rows whose codes are those of the step before. It runs beside the scalers.
// Latency: 2 cycles, cannot stall. lanes_i and codes_i follow the other inputs by 2 cycles.
module neuristor_repeated_rows #(
  `include "neuristor_parameters.svh"
) (
  input  logic                     clk_i,
  input  logic [1:0]               stage_clk_i,
  input  logic [1:0]               valid_i,  // in cycles 1 and 2
  input  logic                     first_step_i,
  input  logic [GroupBits-1:0]     group_i,
  input  logic [Lanes-1:0]         lanes_i,
  input  logic [Lanes*DacBits-1:0] codes_i,
  output logic                     repeats_o
);
  logic [GroupBits-1:0]     group_q1, group_q2;
  logic [Lanes*DacBits-1:0] old_codes;
  logic [Lanes-1:0]         changes;
  logic                     first_step_q1, first_step_q2;

  logic clk1, clk0;

  assign {clk1, clk0} = stage_clk_i;
  always_ff @(posedge clk0) {first_step_q1, group_q1} <= {first_step_i, group_i};
  always_ff @(posedge clk1) {first_step_q2, group_q2} <= {first_step_q1, group_q1};

  neuristor_ram #(.Bits(Lanes * DacBits), .AddressBits(GroupBits)) u_code_ram (
    .clk_i,
    .write_i        (valid_i[1] && !repeats_o),
    .write_address_i(group_q2),
    .write_data_i   (codes_i),
    .read_i         (valid_i[0]),
    .read_address_i (group_q1),
    .read_data_o    (old_codes)
  );

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    assign changes[i] = lanes_i[i] && codes_i[i*DacBits+:DacBits] != old_codes[i*DacBits+:DacBits];
  end
  assign repeats_o = valid_i[1] && !first_step_q2 && changes == '0;
endmodule
