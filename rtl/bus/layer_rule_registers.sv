// One layer's registers for learning. The rate controller writes theta too, while the bus cannot.
// Latency: a write shows after 1 cycle. The read is combinational, and 0 for other addresses.
module layer_rule_registers #(
  parameter int Base = neuristor_pkg::RuleRegBase
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  neuristor_pkg::reg_bus_t             bus_i,
  output logic [31:0]                         read_data_o,
  input  logic                                theta_write_i,
  input  logic [neuristor_pkg::ThetaBits-1:0] theta_i,
  output logic [neuristor_pkg::ThetaBits-1:0] theta_o,
  output neuristor_pkg::scale_t               width_scale_o,
  output logic [neuristor_pkg::CountShiftBits-1:0] count_shift_o,
  output neuristor_pkg::box_t                 box_o
);
  localparam int GainBits       = neuristor_pkg::CoefficientBits;
  localparam int ShiftBits      = neuristor_pkg::ShiftBits;
  localparam int CountShiftBits = neuristor_pkg::CountShiftBits;
  localparam int VBits          = neuristor_pkg::VBits;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      theta_o       <= '0;
      width_scale_o <= '0;
      count_shift_o <= '0;
      box_o         <= '0;
    end else if (theta_write_i) begin
      theta_o <= theta_i;
    end else if (bus_i.write) begin
      case (32'(bus_i.write_address))
        Base + neuristor_pkg::RuleRegTheta:      theta_o             <= bus_i.data;
        Base + neuristor_pkg::RuleRegWidthGain:  width_scale_o.gain  <= GainBits'(bus_i.data);
        Base + neuristor_pkg::RuleRegWidthShift: width_scale_o.shift <= ShiftBits'(bus_i.data);
        Base + neuristor_pkg::RuleRegCountShift: count_shift_o       <= CountShiftBits'(bus_i.data);
        Base + neuristor_pkg::RuleRegBoxLow:     box_o.low           <= VBits'(bus_i.data);
        Base + neuristor_pkg::RuleRegBoxHigh:    box_o.high          <= VBits'(bus_i.data);
        default: ;
      endcase
    end
  end

  always_comb begin
    case (32'(bus_i.read_address))
      Base + neuristor_pkg::RuleRegTheta:      read_data_o = theta_o;
      Base + neuristor_pkg::RuleRegWidthGain:  read_data_o = 32'(width_scale_o.gain);
      Base + neuristor_pkg::RuleRegWidthShift: read_data_o = 32'(width_scale_o.shift);
      Base + neuristor_pkg::RuleRegCountShift: read_data_o = 32'(count_shift_o);
      Base + neuristor_pkg::RuleRegBoxLow:     read_data_o = 32'(box_o.low);
      Base + neuristor_pkg::RuleRegBoxHigh:    read_data_o = 32'(box_o.high);
      default:                                 read_data_o = '0;
    endcase
  end
endmodule
