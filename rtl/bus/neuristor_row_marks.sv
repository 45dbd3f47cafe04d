// Lists the groups of rows that a frame must send: those with an event in it or in the frame before, and
// the last one. After a reset or forgets_i it lists them all once, since the tiles may then hold anything.
// It keeps a bit for each group, in RAM words that are called pages.
// Latency: 1 cycle from start_i or take_i to the next group, and 2 more for each page that it must read.
module neuristor_row_marks #(
  parameter int GroupBits = 2
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 ungate_i,
  input  logic                 forgets_i,
  input  logic [GroupBits-1:0] last_group_i,
  input  logic                 clear_i,  // the page of group_i
  input  logic                 mark_i,  // group_i
  input  logic [GroupBits-1:0] group_i,
  input  logic                 start_i,  // after the frame's last mark
  output logic                 valid_o,
  input  logic                 take_i,
  output logic [GroupBits-1:0] group_o
);
  localparam int PlaceBits = GroupBits > neuristor_pkg::PageGroupBits ? neuristor_pkg::PageGroupBits : GroupBits - 1;
  localparam int PageBits  = GroupBits - PlaceBits;
  localparam int Places    = 1 << PlaceBits;

  logic [PageBits-1:0]  page_q, marked_page, next_page;
  logic [PlaceBits-1:0] place_q, lowest;
  logic [Places-1:0] bits_q;  // the page that was last marked or, in a listing, the groups that are left of it
  logic [Places-1:0]    marks, old_marks, marked, wanted, last;
  logic                 gated_clk, marks_q, follows_q, lists_q, loads_q, is_whole_q, reads, is_last_page;

  assign marked_page  = group_i[GroupBits-1:PlaceBits];
  assign next_page    = page_q + 1'b1;
  assign is_last_page = page_q == last_group_i[GroupBits-1:PlaceBits];
  assign marked       = (follows_q ? bits_q : marks) | Places'(1) << place_q;
  assign wanted       = is_whole_q ? {Places{1'b1}} : marks | old_marks;
  assign last         = Places'(1) << last_group_i[PlaceBits-1:0];
  assign valid_o      = bits_q != '0;
  assign reads        = lists_q && !loads_q && !valid_o;
  assign group_o      = {page_q, lowest};

  always_comb begin
    lowest = '0;
    for (int i = Places - 1; i >= 0; i--) if (bits_q[i]) lowest = PlaceBits'(i);
  end

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .clk_o(gated_clk),
    .enable_i(forgets_i || clear_i || mark_i || marks_q || start_i || reads || loads_q || take_i)
  );

  neuristor_ram #(.Bits(Places), .AddressBits(PageBits)) u_mark_ram (
    .clk_i          (gated_clk),
    .write_i        (clear_i || marks_q || loads_q),
    .write_address_i(clear_i ? marked_page : page_q),
    .write_data_i   (marks_q ? marked : Places'(0)),
    .read_i         (mark_i || reads),
    .read_address_i (lists_q ? next_page : marked_page),
    .read_data_o    (marks)
  );

  neuristor_ram #(.Bits(Places), .AddressBits(PageBits)) u_old_mark_ram (
    .clk_i          (gated_clk),
    .write_i        (loads_q),
    .write_address_i(page_q),
    .write_data_i   (marks),
    .read_i         (reads),
    .read_address_i (next_page),
    .read_data_o    (old_marks)
  );

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      {marks_q, lists_q, loads_q} <= '0;
      is_whole_q <= 1'b1;
    end else begin
      marks_q <= mark_i;
      loads_q <= reads;
      if (start_i) lists_q <= 1'b1;
      if (forgets_i) is_whole_q <= 1'b1;
      if (loads_q && is_last_page) {lists_q, is_whole_q} <= '0;
    end
  end

  always_ff @(posedge gated_clk) begin
    place_q   <= group_i[PlaceBits-1:0];
    follows_q <= marks_q && page_q == marked_page;
    if (start_i) page_q <= '1;
    else if (reads) page_q <= next_page;
    else if (mark_i) page_q <= marked_page;
    if (start_i) bits_q <= '0;
    else if (marks_q) bits_q <= marked;
    else if (loads_q) bits_q <= is_last_page ? (wanted & (last - 1'b1)) | last : wanted;
    else if (take_i) bits_q <= bits_q & (bits_q - 1'b1);
  end
endmodule
