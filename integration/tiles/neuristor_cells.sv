// Every cell of the tiles, for simulation only, as the programming engine reads and pulses them. A pulse moves a
// cell by a noisy step that depends on its state, or takes a directly set cell to its target. With +blank
// the cells start erased, and otherwise as `map` left them. They do not wear out.
// Latency: SenseCycles for a reading. A pulse acts when it ends.
// verilator lint_off UNUSEDSIGNAL
module neuristor_cells #(
  parameter int Tiles       = 1,
  parameter int Cells       = 0,  // 0 for a core without the engine
  parameter int Weights     = 1,
  parameter int SenseCycles = 8,
  parameter Folder = "tiles"
) (
  input  logic                                clk_i,
  input  logic [31:0]                         cell_address_i,
  input  logic [neuristor_pkg::SenseBits-1:0] cell_target_i,
  input  logic                                cell_set_i,
  input  logic                                cell_reset_i,
  input  logic                                sense_valid_i,
  output logic                                sense_ready_o,
  output logic [neuristor_pkg::SenseBits-1:0] sense_code_o
);
  localparam int  HighestCode = (1 << neuristor_pkg::SenseBits) - 1;
  localparam real TwoPi       = 6.283185307179586;

  // device.mem has these, and then a row for each of States even parts of the reach. Conductances are in uS.
  localparam int CodeZero = 0, CodeStep = 1, ReachLow = 2, ReachHigh = 3, IsDirect = 4, WriteSpread = 5, ReadNoise = 6;
  localparam int Facts = 7, States = 40;
  localparam int StepUp = 0, StepDown = 2, ReadDeviation = 4, Curves = 5;  // A step's deviation follows its mean.
  // cells.mem has these for each cell. A stuck one has a StepFactor of 0. Gain gives ADC steps for a DAC step.
  localparam int Mapped = 0, Erased = 1, StepFactor = 2, RangeFactor = 3, Gain = 4, Traits = 5;
  localparam int Room = Cells > 0 ? Cells : 1, Pairs = Cells > 0 ? Weights : 1;

  logic [63:0] device[Facts+States*Curves];
  logic [63:0] traits[Room*Traits];
  logic [31:0] places[2*Tiles];
  logic [31:0] pairs[2*Pairs];
  real conductances[Room];
  int waited = 0;
  logic [31:0] luck = 1;
  logic was_set = 1'b0, was_reset = 1'b0;

  initial begin
    if (Cells > 0) begin
      $readmemh({Folder, "/device.mem"}, device, 0, Facts + States * Curves - 1);
      $readmemh({Folder, "/cells.mem"}, traits, 0, Room * Traits - 1);
      $readmemh({Folder, "/places.mem"}, places, 0, 2 * Tiles - 1);
      $readmemh({Folder, "/pairs.mem"}, pairs, 0, 2 * Pairs - 1);
      for (int i = 0; i < Cells; i++) conductances[i] = trait(i, $test$plusargs("blank") ? Erased : Mapped);
    end
  end

  function automatic real fact(input int which);
    fact = $bitstoreal(device[which]);
  endfunction

  function automatic real trait(input int index, input int which);
    trait = $bitstoreal(traits[index*Traits+which]);
  endfunction

  function automatic real weight(input int index);
    weight = conductances[pairs[2*index]] * trait(pairs[2*index], Gain) -
        conductances[pairs[2*index+1]] * trait(pairs[2*index+1], Gain);
  endfunction

  function automatic real clamped(input real value, input real low, input real high);
    clamped = value < low ? low : value > high ? high : value;
  endfunction

  function automatic real curve(input int which, input real state);
    real place, part;
    int below;
    place = clamped((state - fact(ReachLow)) / (fact(ReachHigh) - fact(ReachLow)) * States - 0.5, 0.0, States - 1.0);
    below = $rtoi(clamped(place, 0.0, States - 2.0));
    part  = place - below;
    curve = (1.0 - part) * fact(Facts + below * Curves + which) + part * fact(Facts + (below + 1) * Curves + which);
  endfunction

  // Its own generator, so that every simulator programs the same chip.
  task automatic draw_normal(output real value);
    real uniform[2];
    for (int i = 0; i < 2; i++) begin
      luck       = luck ^ (luck << 13);
      luck       = luck ^ (luck >> 17);
      luck       = luck ^ (luck << 5);
      uniform[i] = luck / 4294967296.0;
    end
    value = $sqrt(-2.0 * $ln(uniform[0])) * $cos(TwoPi * uniform[1]);
  endtask

  // Log-normal, with a mean of 1.
  task automatic draw_factor(input real spread, output real factor);
    real variance, normal;
    variance = $ln(1.0 + spread * spread);
    draw_normal(normal);
    factor = $exp($sqrt(variance) * normal - variance / 2.0);
  endtask

  task automatic pulse(input int index, input int direction);
    real scale, state, step, normal, spread;
    scale = trait(index, RangeFactor);
    state = conductances[index] / scale;
    draw_normal(normal);
    draw_factor(fact(WriteSpread), spread);
    if (fact(IsDirect) != 0.0) step = (fact(CodeZero) + fact(CodeStep) * cell_target_i) / scale - state;
    else step = curve(direction, state) + normal * curve(direction + 1, state);
    state = clamped(state + trait(index, StepFactor) * step, fact(ReachLow), fact(ReachHigh));
    if (trait(index, StepFactor) != 0.0) conductances[index] = state * scale * spread;
  endtask

  task automatic sense(input int index, output int code);
    real factor, normal, reading;
    draw_factor(fact(ReadNoise), factor);
    draw_normal(normal);
    reading = conductances[index] * factor + normal * curve(ReadDeviation, conductances[index]);
    code    = $rtoi(clamped((reading - fact(CodeZero)) / fact(CodeStep) + 0.5, 0.0, HighestCode));
  endtask

  always @(posedge clk_i) begin : model
    int tile, index, code;

    waited = sense_valid_i ? waited + 1 : 0;
    code   = 0;
    if (waited == SenseCycles || (was_set && !cell_set_i) || (was_reset && !cell_reset_i)) begin
      tile  = int'(cell_address_i[31:neuristor_pkg::CellAddressTileBit]);
      index = places[2*tile] + int'(cell_address_i[neuristor_pkg::CellAddressRowBit-1:0]) +
          places[2*tile+1] * int'(cell_address_i[neuristor_pkg::CellAddressTileBit-1:neuristor_pkg::CellAddressRowBit]);
      if (tile >= Tiles || index >= Cells) $fatal(1, "there is no cell at %h", cell_address_i);
      if (was_set || was_reset) pulse(index, was_set ? StepUp : StepDown);
      if (waited == SenseCycles) sense(index, code);
    end
    {was_set, was_reset} = {cell_set_i, cell_reset_i};
    sense_ready_o <= waited == SenseCycles;
    sense_code_o  <= neuristor_pkg::SenseBits'(code);
  end
endmodule
// verilator lint_on UNUSEDSIGNAL
