// At the core's ports, with no assumption at all, and aborts at any time: a layer is never offered a read while a pulse is on
// offer or on, the two polarities are never on together, and no class is given before the last write
// has ended. bound/learner.svh has what that rests on.

module core_writes_proof;
  localparam int LayerBits = neuristor_pkg::LayerBits;

  logic [LayerBits-1:0] read_layer_o, pulse_layer_o;
  logic clk_i, rst_ni, has_past_o, read_valid_o, pulse_valid_o, pulse_up_o, pulse_down_o, class_valid_o, writes;

  power_up u_power_up (.*);
  neuristor_top dut (
    .clk_i, .rst_ni, .read_valid_o, .read_layer_o, .pulse_valid_o, .pulse_layer_o, .pulse_up_o, .pulse_down_o,
    .class_valid_o
  );

  assign writes = pulse_valid_o || pulse_up_o || pulse_down_o;
  always_comb begin
    assert (!(writes && read_valid_o && read_layer_o == pulse_layer_o));
    assert (!(pulse_up_o && pulse_down_o));
    assert (!(writes && class_valid_o));
    cover (pulse_up_o && read_valid_o);
    cover (pulse_down_o && read_valid_o);
  end
endmodule
