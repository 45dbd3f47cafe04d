// The register file: the network's shape, the neuron's constants and two event counters. All reset
// to 0. A write keeps the low bits that a register has; a read fills up with zeros.
// Latency: a write shows after 1 cycle, and waits while a sample is in the core. read_data_o follows
// read_address_i by 1 cycle and cannot stall. The counters stop at their maximum.
module registers (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  logic                                                         write_valid_i,
  output logic                                                         write_ready_o,
  input  logic [neuristor_pkg::RegAddressBits-1:0]                     write_address_i,
  input  logic [31:0]                                                  write_data_i,
  input  logic [neuristor_pkg::RegAddressBits-1:0]                     read_address_i,
  output logic [31:0]                                                  read_data_o,
  output neuristor_pkg::reg_bus_t                                      bus_o,  // for other registers
  input  logic [31:0]                                                  other_read_data_i,
  input  logic                                                         busy_i,
  input  logic                                                         saturation_i,
  input  logic                                                         dac_clip_i,
  output logic                                                         enable_o,
  output logic [neuristor_pkg::RowBits-1:0]                            last_input_o,
  output neuristor_pkg::schedule_regs_t                                schedule_o,
  output neuristor_pkg::neuron_regs_t                                  neuron_o,
  output neuristor_pkg::state_t                                        rest_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ShapeBits-1:0] shapes_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] input_scales_o,
  output logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] dac_scales_o
);
  localparam int LayerBits = neuristor_pkg::LayerBits;
  localparam int StepBits  = neuristor_pkg::StepBits;
  localparam int RowBits   = neuristor_pkg::RowBits;
  localparam int GainBits  = neuristor_pkg::CoefficientBits;
  localparam int ZBits     = neuristor_pkg::ZBits;
  localparam int VBits     = neuristor_pkg::VBits;
  localparam int CBits     = neuristor_pkg::CBits;
  localparam int XBits     = neuristor_pkg::XBits;
  localparam int ShapeBits = neuristor_pkg::ShapeBits;
  localparam int ScaleBits = neuristor_pkg::ScaleBits;
  localparam int Stride    = neuristor_pkg::LayerRegStride;
  localparam int FirstPage = neuristor_pkg::LayerRegBase / Stride;

  logic        write;
  logic [31:0] saturations, dac_clips, read_data_d, read_layer;

  (* mem2reg *) logic [31:0] layer_data[neuristor_pkg::MaxLayers];

  assign write_ready_o = !busy_i;
  assign write         = write_valid_i && write_ready_o;
  assign bus_o         = {write, write_address_i, write_data_i, read_address_i};
  assign read_layer    = 32'(read_address_i) / Stride - FirstPage;

  for (genvar i = 0; i < neuristor_pkg::MaxLayers; i++) begin : gen_layer
    layer_registers u_registers (
      .clk_i, .rst_ni, .write_data_i,
      .write_i       (write && 32'(write_address_i) / Stride == FirstPage + i),
      .write_offset_i(write_address_i[2:0]),
      .read_offset_i (read_address_i[2:0]),
      .read_data_o   (layer_data[i]),
      .shape_o       (shapes_o[i*ShapeBits+:ShapeBits]),
      .input_scale_o (input_scales_o[i*ScaleBits+:ScaleBits]),
      .dac_scale_o   (dac_scales_o[i*ScaleBits+:ScaleBits])
    );
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      enable_o     <= 1'b0;
      last_input_o <= '0;
      schedule_o   <= '0;
      neuron_o     <= '0;
      rest_o       <= '0;
    end else if (write) begin
      case (32'(write_address_i))
        neuristor_pkg::RegEnable:      enable_o               <= write_data_i[0];
        neuristor_pkg::RegLastLayer:   schedule_o.last_layer  <= LayerBits'(write_data_i);
        neuristor_pkg::RegLastStep:    schedule_o.last_step   <= StepBits'(write_data_i);
        neuristor_pkg::RegLastPhase:   schedule_o.last_phase  <= StepBits'(write_data_i);
        neuristor_pkg::RegLastInput:   last_input_o           <= RowBits'(write_data_i);
        neuristor_pkg::RegFrames:      schedule_o.frames      <= write_data_i[0];
        neuristor_pkg::RegSynapseLeak: neuron_o.synapse_leak  <= GainBits'(write_data_i);
        neuristor_pkg::RegSynapseGain: neuron_o.synapse_gain  <= GainBits'(write_data_i);
        neuristor_pkg::RegSlope:       neuron_o.slope         <= GainBits'(write_data_i);
        neuristor_pkg::RegRate:        neuron_o.rate          <= GainBits'(write_data_i);
        neuristor_pkg::RegOn1:         neuron_o.on1           <= ZBits'(write_data_i);
        neuristor_pkg::RegOn2:         neuron_o.on2           <= ZBits'(write_data_i);
        neuristor_pkg::RegOff1:        neuron_o.off1          <= ZBits'(write_data_i);
        neuristor_pkg::RegOff2:        neuron_o.off2          <= ZBits'(write_data_i);
        neuristor_pkg::RegE1:          neuron_o.e1            <= VBits'(write_data_i);
        neuristor_pkg::RegE2:          neuron_o.e2            <= VBits'(write_data_i);
        neuristor_pkg::RegC:           neuron_o.c             <= CBits'(write_data_i);
        neuristor_pkg::RegGOff:        neuron_o.g_off         <= XBits'(write_data_i);
        neuristor_pkg::RegImplicit:    neuron_o.implicit_step <= write_data_i[0];
        neuristor_pkg::RegRestV:       rest_o.v               <= VBits'(write_data_i);
        neuristor_pkg::RegRestX1:      rest_o.x1              <= XBits'(write_data_i);
        neuristor_pkg::RegRestX2:      rest_o.x2              <= XBits'(write_data_i);
        default: ;
      endcase
    end
  end

  always_comb begin
    case (32'(read_address_i))
      neuristor_pkg::RegEnable:      read_data_d = 32'(enable_o);
      neuristor_pkg::RegBusy:        read_data_d = 32'(busy_i);
      neuristor_pkg::RegSaturations: read_data_d = saturations;
      neuristor_pkg::RegDacClips:    read_data_d = dac_clips;
      neuristor_pkg::RegLastLayer:   read_data_d = 32'(schedule_o.last_layer);
      neuristor_pkg::RegLastStep:    read_data_d = 32'(schedule_o.last_step);
      neuristor_pkg::RegLastPhase:   read_data_d = 32'(schedule_o.last_phase);
      neuristor_pkg::RegLastInput:   read_data_d = 32'(last_input_o);
      neuristor_pkg::RegFrames:      read_data_d = 32'(schedule_o.frames);
      neuristor_pkg::RegSynapseLeak: read_data_d = 32'(neuron_o.synapse_leak);
      neuristor_pkg::RegSynapseGain: read_data_d = 32'(neuron_o.synapse_gain);
      neuristor_pkg::RegSlope:       read_data_d = 32'(neuron_o.slope);
      neuristor_pkg::RegRate:        read_data_d = 32'(neuron_o.rate);
      neuristor_pkg::RegOn1:         read_data_d = 32'(neuron_o.on1);
      neuristor_pkg::RegOn2:         read_data_d = 32'(neuron_o.on2);
      neuristor_pkg::RegOff1:        read_data_d = 32'(neuron_o.off1);
      neuristor_pkg::RegOff2:        read_data_d = 32'(neuron_o.off2);
      neuristor_pkg::RegE1:          read_data_d = 32'(neuron_o.e1);
      neuristor_pkg::RegE2:          read_data_d = 32'(neuron_o.e2);
      neuristor_pkg::RegC:           read_data_d = 32'(neuron_o.c);
      neuristor_pkg::RegGOff:        read_data_d = 32'(neuron_o.g_off);
      neuristor_pkg::RegImplicit:    read_data_d = 32'(neuron_o.implicit_step);
      neuristor_pkg::RegRestV:       read_data_d = 32'(rest_o.v);
      neuristor_pkg::RegRestX1:      read_data_d = 32'(rest_o.x1);
      neuristor_pkg::RegRestX2:      read_data_d = 32'(rest_o.x2);
      default: read_data_d = read_layer < neuristor_pkg::MaxLayers ? layer_data[read_layer] : '0;
    endcase
  end

  counter u_saturations (.clk_i, .rst_ni, .count_i(saturation_i), .value_o(saturations));
  counter u_dac_clips (.clk_i, .rst_ni, .count_i(dac_clip_i), .value_o(dac_clips));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) read_data_o <= '0;
    else read_data_o <= read_data_d | other_read_data_i;
  end
endmodule
