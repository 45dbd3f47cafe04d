// Turns a neuron's error into an UP or a DOWN event, or none. The accumulating form keeps what is left
// below the threshold in a RAM, which loading a neuron's feedback clears.
// Latency: 1 cycle, cannot stall. A RAM takes half of a cycle, so coming_i tells of each visit 1 cycle
// ahead. Formats: the error and the accumulator are signed with the scale of the threshold, and the
// accumulator clamps. An event's size is unsigned, and never 0.
module neuristor_event_generator #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                          clk_i,
  input  logic                                          rst_ni,
  input  logic        [1:0]                             form_i,
  input  logic                                          clear_i,
  input  logic        [AddressBits-1:0]                 clear_address_i,
  input  logic                                          coming_i,
  input  logic        [AddressBits-1:0]                 coming_address_i,
  input  logic                                          valid_i,
  input  logic        [VisitBits-1:0]                   visit_i,
  input  logic                                          in_box_i,
  input  logic signed [neuristor_pkg::ThetaIntBits-1:0] error_i,
  input  logic        [neuristor_pkg::ThetaIntBits-1:0] threshold_i,  // of visit_o's layer
  output logic                                          valid_o,
  output logic        [VisitBits-1:0]                   visit_o,
  output logic                                          up_o,
  output logic                                          down_o,
  output logic        [neuristor_pkg::ThetaIntBits-1:0] size_o
);
  `include "neuristor_types.svh"

  visit_t decided;

  assign visit_o = decided;

  localparam int Bits = neuristor_pkg::ThetaIntBits;

  logic signed [Bits:0]   stored, so_far, value, kept;
  logic signed [Bits+1:0] wide_q;
  logic        [Bits:0]   magnitude;
  logic                   in_box_q, accumulates, continuous, reaches, fires, unused_clamped;

  assign accumulates = 32'(form_i) == neuristor_pkg::FormAccumulating;
  assign continuous  = 32'(form_i) >= neuristor_pkg::FormContinuous;

  neuristor_ram #(.Bits(Bits + 1), .AddressBits(AddressBits)) u_accumulator_ram (
    .clk_i,
    .write_i        (clear_i || (valid_o && in_box_q && accumulates)),
    .write_address_i(clear_i ? clear_address_i : decided.address),
    .write_data_i   (clear_i ? (Bits + 1)'(0) : kept),
    .read_i         (coming_i && accumulates),
    .read_address_i (coming_address_i),
    .read_data_o    (stored)
  );

  assign so_far = accumulates ? stored : (Bits + 1)'(0);
  neuristor_saturate #(.InBits(Bits + 2), .OutBits(Bits + 1)) u_limit (
    .value_i(wide_q), .value_o(value), .clamped_o(unused_clamped)
  );

  assign magnitude = value[Bits] ? -value : value;
  assign reaches   = (accumulates ? {magnitude, 1'b0} : {1'b0, magnitude}) >= {2'b00, threshold_i};
  assign size_o    = continuous ? magnitude[Bits-1:0] : threshold_i;
  assign fires     = valid_o && in_box_q && value != '0 && size_o != '0 && (continuous || reaches);

  // The weights move against the error.
  assign up_o   = fires && value[Bits];
  assign down_o = fires && !value[Bits];
  assign kept   = up_o ? value + {1'b0, size_o} : down_o ? value - {1'b0, size_o} : value;

  always_ff @(posedge clk_i) begin
    decided  <= visit_i;
    in_box_q <= in_box_i;
    wide_q   <= (Bits + 2)'(so_far) + (Bits + 2)'(error_i);
  end
  neuristor_valid_line u_valid (.clk_i, .rst_ni, .valid_i, .valid_o);
endmodule
