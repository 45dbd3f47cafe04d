// Any element of any step's map reads back as it was last written, in whichever lanes the two happen.
// It assumes that the lanes of an access follow one another modulo Lanes, that all accesses are to one
// ring which fits the RAM, and that the element is not read while it is written.
module map_banks_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  ring_t                    ring_q, write_ring_i, read_ring_i;
  logic [MapBits-1:0]       element_q;
  logic [Lanes-1:0]         write_lanes_i, read_lanes_i, writes, reads, reads_q;
  logic [Lanes*MapBits-1:0] write_elements_i, read_elements_i;
  logic [Lanes*DacBits-1:0] write_codes_i, read_codes_o;
  logic [DacBits-1:0]       code_q;
  logic [DelayBits-1:0]     step_mask;
  logic                     clk_i, rst_ni, has_past_o, is_written_q;

  power_up u_power_up (.*);
  neuristor_map_banks dut (.read_clk_i(clk_i), .*);

  // The two that are followed keep whatever they held at power-up.
  always_ff @(posedge clk_i) {ring_q, element_q} <= {ring_q, element_q};

  assign step_mask = ~({DelayBits{1'b1}} << ring_q.depth_shift);

  logic is_write_step, is_read_step, fits;
  logic [DepthShiftBits-1:0] depth_shift;

  assign depth_shift   = ring_q.depth_shift;
  assign is_write_step = ((write_ring_i.step ^ ring_q.step) & step_mask) == '0;
  assign is_read_step  = ((read_ring_i.step ^ ring_q.step) & step_mask) == '0;
  assign fits          = (32'(element_q) << depth_shift) < 1 << MapBits;

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic [MapBits-1:0] written, read;

    assign written   = write_elements_i[i*MapBits+:MapBits];
    assign read      = read_elements_i[i*MapBits+:MapBits];
    assign writes[i] = write_lanes_i[i] && written == element_q && is_write_step;
    assign reads[i]  = read_lanes_i[i] && read == element_q && is_read_step;

    always_comb begin
      assume (written[LaneBits-1:0] == LaneBits'(write_elements_i + i));
      assume (read[LaneBits-1:0] == LaneBits'(read_elements_i + i));
      if (write_lanes_i[i]) assume ((32'(written) << depth_shift) < 1 << MapBits);
      if (reads_q[i]) assert (read_codes_o[i*DacBits+:DacBits] == code_q);
      cover (reads_q[i] && depth_shift == 1 && code_q != '0);
    end
  end

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < Lanes; i++) if (writes[i]) code_q <= write_codes_i[i*DacBits+:DacBits];
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {is_written_q, reads_q} <= '0;
    else {is_written_q, reads_q} <= {is_written_q || writes != '0, is_written_q ? reads : {Lanes{1'b0}}};
  end

  always_comb begin
    assume (fits && depth_shift <= DelayBits);
    assume ({write_ring_i.base, write_ring_i.depth_shift} == {ring_q.base, ring_q.depth_shift});
    assume ({read_ring_i.base, read_ring_i.depth_shift} == {ring_q.base, ring_q.depth_shift});
    assume (writes == '0 || reads == '0);
  end
endmodule
