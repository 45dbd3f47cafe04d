// One step of a threshold neuron and of the traces that its spikes leave, for a new neuron on every
// clock:  U = drive - R;  S = [U > 0];  R += S * refractory_step - leak * R;  then S feeds Q and P.
// Latency: UpdateLatency (6) cycles, cannot stall. Formats: sum_i is signed, in ADC steps; scale_i
// takes it to the unit of U and R. Q and P have a current's format. All clamp. The registers are
// held steady.
module threshold_update (
  input  logic                                         clk_i,
  input  synapse_regs_t                                synapse_i,
  input  threshold_regs_t                              regs_i,
  input  scale_t                                       scale_i,
  input  logic signed [neuristor_pkg::SumBits-1:0]     sum_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0] q_i,
  input  logic signed [neuristor_pkg::CurrentBits-1:0] p_i,
  input  logic signed [neuristor_pkg::VBits-1:0]       r_i,
  output logic signed [neuristor_pkg::CurrentBits-1:0] q_o,
  output logic signed [neuristor_pkg::CurrentBits-1:0] p_o,
  output logic signed [neuristor_pkg::VBits-1:0]       r_o,
  output logic signed [neuristor_pkg::VBits-1:0]       u_o,
  output clamped_t                                     clamped_o
);
  localparam int VBits       = neuristor_pkg::VBits;
  localparam int CurrentBits = neuristor_pkg::CurrentBits;
  localparam int WeightBits  = CurrentBits + neuristor_pkg::CoefficientBits;
  localparam int Fired       = neuristor_pkg::ScalerLatency + 1;  // the cycle that knows S
  localparam logic [WeightBits-1:0] MostWeight = WeightBits'({(CurrentBits - 1) {1'b1}});

  logic signed [VBits-1:0]       drive, old_r, r_q, r_leak, r_step, u_d, u_q, new_r;
  logic signed [VBits:0]         u_wide;
  logic signed [VBits+1:0]       r_wide;
  logic signed [CurrentBits-1:0] old_q, old_p, spike_weight;
  logic drive_clamped, drive_clamped_q, u_clamped, u_clamped_q, r_clamped, spike;
  logic drive_flag, u_flag, r_flag, q_flag, p_flag;

  scaler #(.InBits(neuristor_pkg::SumBits), .OutBits(VBits)) u_drive (
    .clk_i, .value_i(sum_i), .scale_i, .value_o(drive), .clamped_o(drive_clamped)
  );
  delay_line #(.Bits(VBits), .Cycles(neuristor_pkg::ScalerLatency)) u_old_r (
    .clk_i, .data_i(r_i), .data_o(old_r)
  );
  assign u_wide = (VBits + 1)'(drive) - (VBits + 1)'(old_r);
  saturate #(.InBits(VBits + 1), .OutBits(VBits)) u_u_limit (
    .value_i(u_wide), .value_o(u_d), .clamped_o(u_clamped)
  );
  fraction_product #(.Bits(VBits)) u_r_leak (
    .clk_i, .value_i(old_r), .fraction_i(regs_i.refractory_leak), .product_o(r_leak)
  );
  always_ff @(posedge clk_i) begin
    u_q             <= u_d;
    r_q             <= old_r;
    u_clamped_q     <= u_clamped;
    drive_clamped_q <= drive_clamped;
  end

  assign spike  = !u_q[VBits-1] && u_q != '0;
  assign r_step = spike ? regs_i.refractory_step : '0;
  assign r_wide = (VBits + 2)'(r_q) - (VBits + 2)'(r_leak) + (VBits + 2)'(r_step);
  saturate #(.InBits(VBits + 2), .OutBits(VBits)) u_r_limit (
    .value_i(r_wide), .value_o(new_r), .clamped_o(r_clamped)
  );

  // verilator lint_off CMPCONST
  assign spike_weight = WeightBits'(regs_i.spike_weight) > MostWeight ? CurrentBits'(MostWeight)
                                                                      : CurrentBits'(regs_i.spike_weight);
  // verilator lint_on CMPCONST
  delay_line #(.Bits(2 * CurrentBits), .Cycles(Fired)) u_to_traces (
    .clk_i, .data_i({q_i, p_i}), .data_o({old_q, old_p})
  );
  alpha_synapse u_traces (
    .clk_i,
    .a_leak_i         (synapse_i.synapse_leak),
    .gain_i           (synapse_i.synapse_gain),
    .current_leak_i   (regs_i.trace_leak),
    .direct_i         (1'b0),
    .weight_i         (spike ? spike_weight : CurrentBits'(0)),
    .a_i              (old_q),
    .current_i        (old_p),
    .a_o              (q_o),
    .current_o        (p_o),
    .a_clamped_o      (q_flag),
    .current_clamped_o(p_flag)
  );

  delay_line #(.Bits(2 * VBits + 3), .Cycles(neuristor_pkg::SynapseLatency)) u_done (
    .clk_i,
    .data_i({u_q, new_r, u_clamped_q, r_clamped, drive_clamped_q}),
    .data_o({u_o, r_o, u_flag, r_flag, drive_flag})
  );
  assign clamped_o = {u_flag, 1'b0, r_flag, p_flag, q_flag, drive_flag};
endmodule
