// Widens a range, which is a highest and a lowest count, to hold a count from each lane.
// Latency: combinational. Formats: all are signed.
module neuristor_count_range #(
  parameter int Lanes = 1
) (
  input  logic [2*neuristor_pkg::LevelBits-1:0]     range_i,
  input  logic [Lanes*neuristor_pkg::LevelBits-1:0] counts_i,
  output logic [2*neuristor_pkg::LevelBits-1:0]     range_o
);
  localparam int Bits = neuristor_pkg::LevelBits;

  // A tree, with the lanes as its leaves: nodes 2n and 2n + 1 feed node n, and node 0 takes in range_i.
  for (genvar n = 0; n < 2 * Lanes; n++) begin : gen_node
    logic [2*Bits-1:0] range;

    if (n >= Lanes) begin : gen_leaf
      assign range = {2{counts_i[(n-Lanes)*Bits+:Bits]}};
    end else begin : gen_join
      logic signed [Bits-1:0] highest, lowest, other_highest, other_lowest;

      assign {highest, lowest} = gen_node[2*n+1].range;
      if (n == 0) begin : gen_root
        assign {other_highest, other_lowest} = range_i;
      end else begin : gen_inner
        assign {other_highest, other_lowest} = gen_node[2*n].range;
      end
      assign range = {highest > other_highest ? highest : other_highest, lowest < other_lowest ? lowest : other_lowest};
    end
  end
  assign range_o = gen_node[0].range;
endmodule
