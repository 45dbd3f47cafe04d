// Goes into the pass over the rows: a group is in its pipeline only while the pass waits for it.
  (* hierconn *) logic \u_rounder.early_valid_q , \u_rounder.valid_q , \u_rounder.is_moved_q ;
  logic [FetchToSelect:0] under_way;

  assign under_way = {
    state_q == Passing, select_valid_o, \u_rounder.is_moved_q , \u_rounder.valid_q , \u_rounder.early_valid_q , fetched
  };

  always_comb assert (state_q <= Writing);
  for (genvar i = 0; i <= FetchToSelect; i++) begin : gen_stage
    always_comb if (under_way[i]) assert (state_q == Passing && 32'(index_q) <= 32'(length) + i);
  end
