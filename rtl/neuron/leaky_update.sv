// One step of a leaky integrate-and-fire neuron, for a new neuron on every clock. Its synaptic current
// and its membrane are the two states of the alpha synapse's filter, with coefficients of its own.
// With HasRise, a third state carries a part of each input over to the next step.
// Latency: UpdateLatency (7) cycles, cannot stall; constants_i follows the other inputs by 2 cycles.
// Formats: sum_i is signed, in ADC steps; scale_i takes it to the unit of the states, which have a
// current's format and clamp. output_o is 1 for a spike or, in a neuron that never spikes, the
// membrane's top bits.
module leaky_update (
  input  logic                                         clk_i,
  input  leaky_regs_t                                  constants_i,
  input  scale_t                                       scale_i,
  input  logic signed [neuristor_pkg::SumBits-1:0]     sum_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0] rise_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0] current_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0] membrane_i,
  output logic signed [neuristor_pkg::CurrentBits-1:0] rise_o,
  output logic signed [neuristor_pkg::CurrentBits-1:0] current_o,
  output logic signed [neuristor_pkg::CurrentBits-1:0] membrane_o,
  output logic signed [neuristor_pkg::VBits-1:0]       output_o,
  output logic                                         spike_o,
  output clamped_t                                     clamped_o
);

  localparam int Bits            = neuristor_pkg::CurrentBits;
  localparam int VBits           = neuristor_pkg::VBits;
  localparam int CoefficientBits = neuristor_pkg::CoefficientBits;
  localparam int FilterStart     = neuristor_pkg::ScalerLatency + 1;

  logic signed [Bits-1:0] drive, bias, old_rise, weight_d, weight_q;
  logic signed [Bits+1:0] weight_wide;
  logic                   drive_clamped, weight_clamped, input_flag;

  scaler #(.InBits(neuristor_pkg::SumBits), .OutBits(Bits)) u_drive (
    .clk_i, .value_i(sum_i), .scale_i, .value_o(drive), .clamped_o(drive_clamped)
  );

  assign bias        = constants_i.leaky_bias;
  assign weight_wide = (Bits + 2)'(drive) + (Bits + 2)'(bias) + (Bits + 2)'(old_rise);

  saturate #(.InBits(Bits + 2), .OutBits(Bits)) u_weight_limit (
    .value_i(weight_wide), .value_o(weight_d), .clamped_o(weight_clamped)
  );

  if (neuristor_pkg::HasRise) begin : gen_rise
    logic        [CoefficientBits-1:0] rise_kept_q;
    logic signed [Bits-1:0]            rise;

    always_ff @(posedge clk_i) rise_kept_q <= constants_i.leaky_rise_kept;

    delay_line #(.Bits(Bits), .Cycles(neuristor_pkg::ScalerLatency)) u_to_rise (
      .clk_i, .data_i(rise_i), .data_o(old_rise)
    );

    fraction_product #(.Bits(Bits)) u_rise (
      .clk_i, .value_i(weight_q), .fraction_i(rise_kept_q), .product_o(rise)
    );

    delay_line #(.Bits(Bits), .Cycles(neuristor_pkg::SynapseLatency)) u_from_rise (
      .clk_i, .data_i(rise), .data_o(rise_o)
    );
  end else begin : gen_no_rise
    logic unused_rise;
    assign unused_rise = ^{rise_i, constants_i.leaky_rise_kept};
    assign old_rise    = '0;
    assign rise_o      = '0;
  end

  logic signed [Bits-1:0]            old_current, old_membrane, current, membrane;
  logic        [CoefficientBits-1:0] current_leak, gain, membrane_leak;
  logic                              current_flag, membrane_flag;

  delay_line #(.Bits(2 * Bits), .Cycles(FilterStart)) u_to_filter (
    .clk_i, .data_i({current_i, membrane_i}), .data_o({old_current, old_membrane})
  );

  delay_line #(.Bits(3 * CoefficientBits), .Cycles(2)) u_coefficients (
    .clk_i,
    .data_i({constants_i.leaky_current_leak, constants_i.leaky_gain, constants_i.leaky_membrane_leak}),
    .data_o({current_leak, gain, membrane_leak})
  );

  alpha_synapse u_filter (
    .clk_i,
    .a_leak_i         (current_leak),
    .gain_i           (gain),
    .current_leak_i   (membrane_leak),
    .direct_i         (1'b0),
    .weight_i         (weight_q),
    .a_i              (old_current),
    .current_i        (old_membrane),
    .a_o              (current),
    .current_o        (membrane),
    .a_clamped_o      (current_flag),
    .current_clamped_o(membrane_flag)
  );

  logic signed [Bits-1:0] threshold, reset, kept, after_spike;
  logic signed [Bits:0]   reset_wide;
  logic        [1:0]      mode;
  logic                   may_spike, spike, reset_clamped;

  delay_line #(.Bits(2 * Bits + 3), .Cycles(1 + neuristor_pkg::SynapseLatency)) u_to_firing (
    .clk_i,
    .data_i({constants_i.leaky_threshold, constants_i.leaky_reset, constants_i.leaky_mode,
             drive_clamped || weight_clamped}),
    .data_o({threshold, reset, mode, input_flag})
  );

  assign may_spike  = mode[neuristor_pkg::LeakyModeSpikesBit];
  assign spike      = may_spike && membrane > threshold;
  assign kept       = mode[neuristor_pkg::LeakyModeAddsResetBit] ? membrane : Bits'(0);
  assign reset_wide = (Bits + 1)'(kept) + (Bits + 1)'(reset);

  saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_reset_limit (
    .value_i(reset_wide), .value_o(after_spike), .clamped_o(reset_clamped)
  );

  always_ff @(posedge clk_i) begin
    weight_q   <= weight_d;
    current_o  <= current;
    membrane_o <= spike ? after_spike : membrane;
    output_o   <= may_spike ? {{VBits - 1{1'b0}}, spike} : VBits'({membrane, VBits'(0)} >> Bits);
    spike_o    <= spike;
    clamped_o  <= {spike && reset_clamped, 2'b00, membrane_flag, current_flag, input_flag};
  end

endmodule
