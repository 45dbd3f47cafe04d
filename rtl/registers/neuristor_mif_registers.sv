// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_mif_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [MifRegsBits-1:0]              mif_o,
  output logic [RestRegsBits-1:0]             rest_o
);
  `include "neuristor_types.svh"

  reg_bus_t                   bus;
  logic [31:0]                write_data, read_data;
  logic                       gated_clk, readable, writable, unused_bus;
  logic [VBits-1:0]           spike_level_q;
  logic [CoefficientBits-1:0] slope_q;
  logic [CoefficientBits-1:0] rate_q;
  logic [ZBits-1:0]           on1_q;
  logic [ZBits-1:0]           on2_q;
  logic [ZBits-1:0]           off1_q;
  logic [ZBits-1:0]           off2_q;
  logic [VBits-1:0]           e1_q;
  logic [VBits-1:0]           e2_q;
  logic [CBits-1:0]           c_q;
  logic [XBits-1:0]           g_off_q;
  logic                       implicit_step_q;
  logic [VBits-1:0]           rest_v_q;
  logic [XBits-1:0]           rest_x1_q;
  logic [XBits-1:0]           rest_x2_q;
  logic                       hits_spike_level;
  logic                       hits_slope;
  logic                       hits_rate;
  logic                       hits_on1;
  logic                       hits_on2;
  logic                       hits_off1;
  logic                       hits_off2;
  logic                       hits_e1;
  logic                       hits_e2;
  logic                       hits_c;
  logic                       hits_g_off;
  logic                       hits_implicit_step;
  logic                       hits_rest_v;
  logic                       hits_rest_x1;
  logic                       hits_rest_x2;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_spike_level, hits_slope, hits_rate, hits_on1,
    hits_on2, hits_off1, hits_off2, hits_e1,
    hits_e2, hits_c, hits_g_off, hits_implicit_step,
    hits_rest_v, hits_rest_x1, hits_rest_x2
  };
  assign mif_o = {
    spike_level_q, slope_q, rate_q, on1_q,
    on2_q, off1_q, off2_q, e1_q,
    e2_q, c_q, g_off_q, implicit_step_q
  };
  assign rest_o = {
    rest_v_q, rest_x1_q, rest_x2_q
  };

  assign hits_spike_level = 32'(bus.write_word) == neuristor_pkg::RegSpikeLevel / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) spike_level_q <= '0;
    else if (bus.write && hits_spike_level) spike_level_q <= write_data[VBits-1:0];
  end

  assign hits_slope = 32'(bus.write_word) == neuristor_pkg::RegSlope / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) slope_q <= '0;
    else if (bus.write && hits_slope) slope_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_rate = 32'(bus.write_word) == neuristor_pkg::RegRate / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) rate_q <= '0;
    else if (bus.write && hits_rate) rate_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_on1 = 32'(bus.write_word) == neuristor_pkg::RegOn1 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) on1_q <= '0;
    else if (bus.write && hits_on1) on1_q <= write_data[ZBits-1:0];
  end

  assign hits_on2 = 32'(bus.write_word) == neuristor_pkg::RegOn2 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) on2_q <= '0;
    else if (bus.write && hits_on2) on2_q <= write_data[ZBits-1:0];
  end

  assign hits_off1 = 32'(bus.write_word) == neuristor_pkg::RegOff1 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) off1_q <= '0;
    else if (bus.write && hits_off1) off1_q <= write_data[ZBits-1:0];
  end

  assign hits_off2 = 32'(bus.write_word) == neuristor_pkg::RegOff2 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) off2_q <= '0;
    else if (bus.write && hits_off2) off2_q <= write_data[ZBits-1:0];
  end

  assign hits_e1 = 32'(bus.write_word) == neuristor_pkg::RegE1 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) e1_q <= '0;
    else if (bus.write && hits_e1) e1_q <= write_data[VBits-1:0];
  end

  assign hits_e2 = 32'(bus.write_word) == neuristor_pkg::RegE2 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) e2_q <= '0;
    else if (bus.write && hits_e2) e2_q <= write_data[VBits-1:0];
  end

  assign hits_c = 32'(bus.write_word) == neuristor_pkg::RegC / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) c_q <= '0;
    else if (bus.write && hits_c) c_q <= write_data[CBits-1:0];
  end

  assign hits_g_off = 32'(bus.write_word) == neuristor_pkg::RegGOff / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) g_off_q <= '0;
    else if (bus.write && hits_g_off) g_off_q <= write_data[XBits-1:0];
  end

  assign hits_implicit_step = 32'(bus.write_word) == neuristor_pkg::RegImplicitStep / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) implicit_step_q <= '0;
    else if (bus.write && hits_implicit_step) implicit_step_q <= write_data[0];
  end

  assign hits_rest_v = 32'(bus.write_word) == neuristor_pkg::RegRestV / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) rest_v_q <= '0;
    else if (bus.write && hits_rest_v) rest_v_q <= write_data[VBits-1:0];
  end

  assign hits_rest_x1 = 32'(bus.write_word) == neuristor_pkg::RegRestX1 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) rest_x1_q <= '0;
    else if (bus.write && hits_rest_x1) rest_x1_q <= write_data[XBits-1:0];
  end

  assign hits_rest_x2 = 32'(bus.write_word) == neuristor_pkg::RegRestX2 / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) rest_x2_q <= '0;
    else if (bus.write && hits_rest_x2) rest_x2_q <= write_data[XBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegSpikeLevel / 4:   read_data = 32'(spike_level_q);
      neuristor_pkg::RegSlope / 4:        read_data = 32'(slope_q);
      neuristor_pkg::RegRate / 4:         read_data = 32'(rate_q);
      neuristor_pkg::RegOn1 / 4:          read_data = 32'(on1_q);
      neuristor_pkg::RegOn2 / 4:          read_data = 32'(on2_q);
      neuristor_pkg::RegOff1 / 4:         read_data = 32'(off1_q);
      neuristor_pkg::RegOff2 / 4:         read_data = 32'(off2_q);
      neuristor_pkg::RegE1 / 4:           read_data = 32'(e1_q);
      neuristor_pkg::RegE2 / 4:           read_data = 32'(e2_q);
      neuristor_pkg::RegC / 4:            read_data = 32'(c_q);
      neuristor_pkg::RegGOff / 4:         read_data = 32'(g_off_q);
      neuristor_pkg::RegImplicitStep / 4: read_data = 32'(implicit_step_q);
      neuristor_pkg::RegRestV / 4:        read_data = 32'(rest_v_q);
      neuristor_pkg::RegRestX1 / 4:       read_data = 32'(rest_x1_q);
      neuristor_pkg::RegRestX2 / 4:       read_data = 32'(rest_x2_q);
      default:                            {readable, read_data} = '0;
    endcase
  end
endmodule
