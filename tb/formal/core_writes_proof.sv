// At the core's ports, with no assumption at all, and aborts at any time. A layer is never offered a read while
// its rows are being selected, or a pulse is on offer or on. The two polarities are never on together, and no
// class is given before the last write has ended. While the programming engine holds a cell, there is no read
// and no pulse of the learner's. bound/learner.svh has what that rests on.

module core_writes_proof;
  localparam int LayerBits = neuristor_pkg::LayerBits;

  logic [LayerBits-1:0] read_layer_o, pulse_layer_o, select_layer_o;
  logic clk_i, rst_ni, has_past_o, read_valid_o, pulse_valid_o, pulse_up_o, pulse_down_o, class_valid_o, writes;
  logic select_valid_o, cell_valid_o, cell_set_o, cell_reset_o;

  power_up u_power_up (.*);
  neuristor_top dut (
    .clk_i, .rst_ni, .read_valid_o, .read_layer_o, .pulse_valid_o, .pulse_layer_o, .pulse_up_o, .pulse_down_o,
    .class_valid_o, .select_valid_o, .select_layer_o, .cell_valid_o, .cell_set_o, .cell_reset_o
  );

  assign writes = pulse_valid_o || pulse_up_o || pulse_down_o;
  always_comb begin
    assert (!(writes && read_valid_o && read_layer_o == pulse_layer_o));
    assert (!(select_valid_o && (writes || (read_valid_o && read_layer_o == select_layer_o))));
    assert (3'(pulse_up_o) + 3'(pulse_down_o) + 3'(cell_set_o) + 3'(cell_reset_o) <= 1);
    assert (!(writes && class_valid_o));
    assert (!(cell_valid_o && (writes || read_valid_o)));
    assert (cell_valid_o || !(cell_set_o || cell_reset_o));
    cover (pulse_up_o && read_valid_o);
    cover (pulse_down_o && read_valid_o);
    cover (cell_set_o);
  end
endmodule
