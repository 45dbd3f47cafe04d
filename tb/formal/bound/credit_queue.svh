// Goes into every credit_queue: nothing is lost, repeated or reordered, and it never overflows.
  logic [IndexBits:0]    held, ahead, filled, unfilled;
  logic [IndexBits-1:0]  followed_index;
  logic [Bits-1:0]       item;
  logic                  follows;

  order_rules #(.Bits(Bits), .Depth(Depth)) u_order (
    .clk_i, .rst_ni, .in_i(push_i), .in_data_i(data_i), .out_i(pops), .out_data_i(data_o), .held_o(held),
    .follows_o(follows), .ahead_o(ahead), .item_o(item)
  );

  assign filled         = pushed_q - popped_q;
  assign unfilled       = reserved_q - pushed_q;
  assign followed_index = popped_q + ahead;

  // For the learner's proof: the entries whose top bit is set. Counting them is slow in a long queue.
  if (Depth <= neuristor_pkg::EventQueueDepth) begin : gen_marks
    logic [IndexBits:0] marked_q;
    logic [Depth-1:0]   marks_q;  // from the head
    logic [IndexBits:0] count;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        marked_q <= '0;
        marks_q  <= '0;
      end else begin
        marked_q <= marked_q + (push_i && data_i[Bits-1]) - (pops && data_o[Bits-1]);
        marks_q  <= marks_q >> pops | Depth'(push_i && data_i[Bits-1]) << (held - pops);
      end
    end
    for (genvar i = 0; i < Depth; i++) begin : gen_entry
      logic [IndexBits-1:0] index;
      logic [Bits-1:0]      entry;
      assign index = popped_q + i;
      assign entry = entries[index];
      always_comb assert (marks_q[i] == (i < held && entry[Bits-1]));
    end
    always_comb begin
      count = '0;
      for (int i = 0; i < Depth; i++) count = count + marks_q[i];
      assert (marked_q == count);
    end
  end

  always_comb begin
    assert (held == filled && filled + unfilled <= Depth);
    if (follows) assert (ahead < held && entries[followed_index] == item);
  end
