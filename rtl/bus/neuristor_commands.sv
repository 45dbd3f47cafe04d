// Turns a write to Command into a reset of one cycle: of the engine alone, or of the registers too.
// A scan test must control every reset, so test_enable_i turns both off.
// Latency: 1 cycle.
module neuristor_commands (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic test_enable_i,
  input  logic abort_i,
  input  logic reset_i,
  output logic abort_o,
  output logic engine_rst_no,
  output logic register_rst_no
);
  logic resets_q;

  assign engine_rst_no   = rst_ni && (test_enable_i || !abort_o);
  assign register_rst_no = rst_ni && (test_enable_i || !resets_q);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {abort_o, resets_q} <= '0;
    else {abort_o, resets_q} <= test_enable_i ? 2'b00 : {abort_i || reset_i, reset_i};
  end
endmodule
