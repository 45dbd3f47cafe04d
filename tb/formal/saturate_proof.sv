// For every input, the output is the nearest value that fits, and the flag says whether it differs.
module saturate_proof;
  logic clk_i, rst_ni, has_past_o;

  power_up u_power_up (.*);  // The checker takes only circuits with a state.

  for (genvar in_bits = 8; in_bits <= 56; in_bits += 12) begin : gen_in
    for (genvar out_bits = 2; out_bits < in_bits; out_bits += 11) begin : gen_out
      localparam logic signed [63:0] Most = (64'sd1 <<< (out_bits - 1)) - 1;
      localparam logic signed [63:0] Least = -Most - 1;

      logic signed [in_bits-1:0]  value_i;
      logic signed [out_bits-1:0] value_o;
      logic                       clamped_o;

      neuristor_saturate #(.InBits(in_bits), .OutBits(out_bits)) dut (.value_i, .value_o, .clamped_o);

      always_comb begin
        assert (value_o == (value_i > Most ? Most : value_i < Least ? Least : value_i));
        assert (clamped_o == (value_o != value_i));
        cover (clamped_o && value_o == Most);
        cover (clamped_o && value_o == Least);
      end
    end
  end
endmodule
