// The tiles and their converters, for simulation only: DAC latches, the programmed cells with their wires,
// and ADCs that round and clip. It takes any input. Its reads have no noise. With Cells above 0, the
// programming engine's pulses change the weights. The learner's never do.
// Latency: each layer's conversion time, from layers.mem. Ports: the core's, seen from the other side.
module neuristor_tiles #(
  parameter int Layers      = 1,
  parameter int MostOutputs = 1,
  parameter int Weights     = 1,
  parameter int TileRows    = 128,
  parameter int Tiles       = 1,
  parameter int Cells       = 0,
  parameter LayersFile = "tiles/layers.mem",
  parameter WeightsFile = "tiles/weights.mem",
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                abort_i,
  input  logic                                row_valid_i,
  output logic                                row_ready_o,
  input  logic [LayerBits-1:0]                row_layer_i,
  input  logic [RowGroupBits-1:0]             row_group_i,
  input  logic [Lanes-1:0]                    row_lanes_i,
  input  logic [Lanes*DacBits-1:0]            row_codes_i,
  input  logic                                read_valid_i,
  output logic                                read_ready_o,
  input  logic [LayerBits-1:0]                read_layer_i,
  output logic                                column_valid_o,
  input  logic                                column_ready_i,
  output logic [Lanes*AdcBits-1:0]            column_codes_o,
  output logic                                pulse_ready_o,
  input  logic [31:0]                         cell_address_i,
  input  logic [neuristor_pkg::SenseBits-1:0] cell_target_i,
  input  logic                                cell_set_i,
  input  logic                                cell_reset_i,
  input  logic                                sense_valid_i,
  output logic                                sense_ready_o,
  output logic [neuristor_pkg::SenseBits-1:0] sense_code_o
);
  localparam int MaxRows     = 1 << RowBits;
  localparam int MaxBlocks   = 1 << BlockBits;
  localparam int HighestCode = (1 << (AdcBits - 1)) - 1;
  // The words that layers.mem has for each layer.
  localparam int Rows = 0, Outputs = 1, ConversionCycles = 2, FirstWeight = 3, Facts = 4;

  logic [31:0] facts[Layers*Facts];
  logic [63:0] weights[Weights];
  int dac_codes[Layers*MaxRows];
  int adc_codes[Layers*MaxBlocks*MostOutputs];
  int waiting[MaxLayers];  // the layers that have been read, oldest first
  longint due[MaxLayers];
  longint cycle;
  int waiting_count, first_output, block;
  logic [MaxLayers-1:0] is_converting_q;

  initial begin
    $readmemh(LayersFile, facts, 0, Layers * Facts - 1);
    $readmemh(WeightsFile, weights, 0, Weights - 1);
  end

  neuristor_cells #(.Tiles(Tiles), .Cells(Cells), .Weights(Weights)) u_cells (.*);

  assign row_ready_o   = 1'b1;
  assign pulse_ready_o = 1'b1;
  assign read_ready_o  = !is_converting_q[read_layer_i];

  function automatic int fact(input int layer, input int which);
    fact = facts[layer*Facts+which];
  endfunction

  function automatic int adc_code(input int layer, input int first_row, input int column);
    real steps;
    int index;
    steps = 0.0;
    for (int row = first_row; row < first_row + TileRows && row < fact(layer, Rows); row++) begin
      index = fact(layer, FirstWeight) + row * fact(layer, Outputs) + column;
      steps = steps + dac_codes[layer*MaxRows+row] * (Cells > 0 ? u_cells.weight(index) : $bitstoreal(weights[index]));
    end
    steps = $floor(steps + 0.5);
    adc_code = steps > HighestCode ? HighestCode : steps < -HighestCode - 1 ? -HighestCode - 1 : $rtoi(steps);
  endfunction

  task automatic convert(input int layer);
    for (int part = 0; part * TileRows < fact(layer, Rows); part++) begin
      for (int column = 0; column < fact(layer, Outputs); column++) begin
        adc_codes[(layer*MaxBlocks+part)*MostOutputs+column] = adc_code(layer, part * TileRows, column);
      end
    end
    due[layer] = cycle + longint'(fact(layer, ConversionCycles));
    waiting[waiting_count] = layer;
    waiting_count = waiting_count + 1;
  endtask

  // Group by group, and within a group block by block.
  task automatic pass_codes(input int layer);
    block = (block + 1) * TileRows < fact(layer, Rows) ? block + 1 : 0;
    if (block == 0) first_output = first_output + Lanes;
    if (first_output >= fact(layer, Outputs)) begin
      first_output = 0;
      waiting_count = waiting_count - 1;
      for (int i = 0; i < waiting_count; i++) waiting[i] = waiting[i+1];
    end
  endtask

  always @(posedge clk_i) begin : model
    logic        [MaxLayers-1:0]     is_converting;
    logic        [Lanes*AdcBits-1:0] codes;
    logic signed [DacBits-1:0]       code;
    int oldest;

    if (!rst_ni || abort_i) begin
      {waiting_count, first_output, block} = '0;
      cycle = 0;
    end else begin
      for (int lane = 0; lane < Lanes; lane++) begin
        code = row_codes_i[lane*DacBits+:DacBits];
        if (row_valid_i && row_lanes_i[lane]) dac_codes[row_layer_i*MaxRows+row_group_i*Lanes+lane] = int'(code);
      end
      if (column_valid_o && column_ready_i) pass_codes(waiting[0]);
      if (read_valid_i && read_ready_o) convert(int'(read_layer_i));
      cycle = cycle + 1;
    end

    oldest = waiting[0];
    is_converting = '0;
    codes = '0;
    for (int i = 0; i < waiting_count; i++) is_converting[waiting[i]] = 1'b1;
    for (int lane = 0; lane < Lanes && waiting_count > 0 && first_output + lane < fact(oldest, Outputs); lane++) begin
      codes[lane*AdcBits+:AdcBits] = AdcBits'(adc_codes[(oldest*MaxBlocks+block)*MostOutputs+first_output+lane]);
    end
    is_converting_q <= is_converting;
    column_valid_o  <= waiting_count > 0 && due[oldest] <= cycle;
    column_codes_o  <= codes;
  end
endmodule
