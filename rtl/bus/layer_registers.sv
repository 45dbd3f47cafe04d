// One layer's registers. A write keeps the low bits that a register has; a read fills up with zeros.
// Latency: a write shows after 1 cycle. The read is combinational.
module layer_registers (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  write_i,
  input  logic [2:0]            write_offset_i,
  input  logic [31:0]           write_data_i,
  input  logic [2:0]            read_offset_i,
  output logic [31:0]           read_data_o,
  output neuristor_pkg::shape_t shape_o,
  output neuristor_pkg::scale_t input_scale_o,
  output neuristor_pkg::scale_t dac_scale_o
);
  localparam int AddressBits = neuristor_pkg::AddressBits;
  localparam int BlockBits   = neuristor_pkg::BlockBits;
  localparam int GainBits    = neuristor_pkg::CoefficientBits;
  localparam int ShiftBits   = neuristor_pkg::ShiftBits;

  logic unused_high_bits;
  assign unused_high_bits = ^write_data_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      shape_o       <= '0;
      input_scale_o <= '0;
      dac_scale_o   <= '0;
    end else if (write_i) begin
      case (32'(write_offset_i))
        neuristor_pkg::LayerRegLastNeuron:   shape_o.last_neuron   <= AddressBits'(write_data_i);
        neuristor_pkg::LayerRegFirstAddress: shape_o.first_address <= AddressBits'(write_data_i);
        neuristor_pkg::LayerRegLastBlock:    shape_o.last_block    <= BlockBits'(write_data_i);
        neuristor_pkg::LayerRegInputGain:    input_scale_o.gain    <= GainBits'(write_data_i);
        neuristor_pkg::LayerRegInputShift:   input_scale_o.shift   <= ShiftBits'(write_data_i);
        neuristor_pkg::LayerRegDacGain:      dac_scale_o.gain      <= GainBits'(write_data_i);
        neuristor_pkg::LayerRegDacShift:     dac_scale_o.shift     <= ShiftBits'(write_data_i);
        default: ;
      endcase
    end
  end

  always_comb begin
    case (32'(read_offset_i))
      neuristor_pkg::LayerRegLastNeuron:   read_data_o = 32'(shape_o.last_neuron);
      neuristor_pkg::LayerRegFirstAddress: read_data_o = 32'(shape_o.first_address);
      neuristor_pkg::LayerRegLastBlock:    read_data_o = 32'(shape_o.last_block);
      neuristor_pkg::LayerRegInputGain:    read_data_o = 32'(input_scale_o.gain);
      neuristor_pkg::LayerRegInputShift:   read_data_o = 32'(input_scale_o.shift);
      neuristor_pkg::LayerRegDacGain:      read_data_o = 32'(dac_scale_o.gain);
      neuristor_pkg::LayerRegDacShift:     read_data_o = 32'(dac_scale_o.shift);
      default:                                  read_data_o = '0;
    endcase
  end
endmodule
