// Adds up a frame's address events, which may come in any order, and then passes its rows on in order,
// Lanes at a time, clearing them as they go. After reset it first clears every row.
// Latency: 3 cycles from a frame's last event to its first rows, or more with skips_i. Formats: values and
// codes are signed, and a row's sum clamps, which clipped_o shows 2 cycles after the event.
module neuristor_frame_buffer #(
  `include "neuristor_parameters.svh"
) (
  input  logic                            clk_i,
  input  logic                            rst_ni,
  input  logic                            ungate_i,
  input  logic                            enable_i,
  input  logic        [RowBits-1:0]       last_input_i,
  input  logic                            skips_i,  // rows that are 0, and were 0
  input  logic                            forgets_i,  // what the tiles hold
  output logic                            busy_o,
  output logic                            clearing_o,
  output logic                            stray_o,
  output logic                            clipped_o,

  input  logic                            event_valid_i,
  output logic                            event_ready_o,
  input  logic        [RowBits-1:0]       event_row_i,
  input  logic signed [DacBits-1:0]       event_value_i,
  input  logic                            event_last_i,

  output logic                            rows_valid_o,
  input  logic                            rows_ready_i,
  output logic        [RowGroupBits-1:0]  rows_group_o,
  output logic        [Lanes-1:0]         rows_lanes_o,
  output logic                            rows_first_o,
  output logic                            rows_last_o,
  output logic        [Lanes*DacBits-1:0] rows_codes_o
);
  typedef enum logic [2:0] {Clearing, Empty, Gathering, Adding, Fetching, Sending} state_e;

  state_e                  state_d, state_q;
  logic [RowGroupBits-1:0] group_d, event_group, marked_group, next_group;
  logic                    gated_clk, listens, event_taken, rows_taken, has_marked, fetches, adds, adds_q;

  assign listens       = state_q == Empty || state_q == Gathering;
  assign clearing_o    = state_q == Clearing;
  assign busy_o        = !clearing_o && state_q != Empty;
  assign event_ready_o = listens && enable_i;
  assign event_taken   = event_valid_i && event_ready_o;
  assign event_group   = event_row_i[RowBits-1:LaneBits];
  assign stray_o       = event_taken && event_row_i > last_input_i;
  assign adds          = event_taken && !stray_o;
  assign rows_valid_o  = state_q == Sending;
  assign rows_taken    = rows_valid_o && rows_ready_i;
  assign fetches       = (state_q == Fetching || (rows_taken && !rows_last_o)) && (has_marked || !skips_i);
  assign next_group    = skips_i && !clearing_o ? marked_group : rows_group_o + RowGroupBits'(state_q != Fetching);
  assign group_d       = fetches || clearing_o ? next_group : rows_taken ? '0 : rows_group_o;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .clk_o(gated_clk),
    .enable_i(event_taken || adds_q || clipped_o || rows_taken || !(listens || rows_valid_o))
  );

  neuristor_group_lanes #(.Bits(RowBits), .LaneBits(LaneBits)) u_lanes (
    .last_index_i(last_input_i), .group_i(rows_group_o), .last_o(rows_last_o), .lanes_o(rows_lanes_o)
  );

  if (HasRowSkipping) begin : gen_marks
    logic starts;

    assign starts = skips_i && state_q == Adding;
    neuristor_row_marks #(.GroupBits(RowGroupBits)) u_marks (
      .clk_i, .rst_ni, .ungate_i, .forgets_i,
      .last_group_i(last_input_i[RowBits-1:LaneBits]),
      .clear_i     (clearing_o),
      .mark_i      (adds),
      .group_i     (clearing_o ? rows_group_o : event_group),
      .start_i     (starts),
      .valid_o     (has_marked),
      .take_i      (skips_i && fetches),
      .group_o     (marked_group)
    );
  end else begin : gen_no_marks
    logic unused_forgets;
    assign unused_forgets             = forgets_i;
    assign {has_marked, marked_group} = '0;
  end

  always_comb begin
    state_d = state_q;
    case (state_q)
      Clearing: if (&rows_group_o) state_d = Empty;
      Adding:   state_d = Fetching;
      Fetching, Sending: begin
        if (fetches) state_d = Sending;
        else if (rows_taken && rows_last_o) state_d = Empty;
        else if (rows_taken) state_d = Fetching;
      end
      default: begin
        if (event_taken && event_last_i) state_d = Adding;
        else if (event_taken) state_d = Gathering;
      end
    endcase
  end

  // An event is added in the cycle after it is taken. The RAM is then still writing the sum of the
  // event before it, so a second event in a row on one address takes that sum directly.
  // The RAM takes half of the cycle, so each lane has an adder beside its own.
  logic        [RowBits-1:0]       row_q;
  logic signed [DacBits-1:0]       value_q, sum_q;
  logic        [Lanes*DacBits-1:0] sums;
  logic        [Lanes-1:0]         clips;
  logic                            follows_q;

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [DacBits-1:0] so_far, sum;
    logic signed [DacBits:0]   wide;
    logic                      is_read, is_added, clamped;

    assign is_read  = adds && 32'(event_row_i) % Lanes == i;
    assign is_added = adds_q && 32'(row_q) % Lanes == i;
    assign so_far   = follows_q ? sum_q : rows_codes_o[i*DacBits+:DacBits];
    assign wide     = (DacBits + 1)'(so_far) + (DacBits + 1)'(value_q);
    assign clips[i] = is_added && clamped;

    assign sums[i*DacBits+:DacBits] = sum;
    neuristor_saturate #(.InBits(DacBits + 1), .OutBits(DacBits)) u_limit (
      .value_i(wide), .value_o(sum), .clamped_o(clamped)
    );

    neuristor_ram #(.Bits(DacBits), .AddressBits(RowGroupBits)) u_frame_ram (
      .clk_i          (gated_clk),
      .write_i        (clearing_o || rows_taken || is_added),
      .write_address_i(adds_q ? row_q[RowBits-1:LaneBits] : rows_group_o),
      .write_data_i   (adds_q ? sum : DacBits'(0)),
      .read_i         (fetches || is_read),
      .read_address_i (listens ? event_group : next_group),
      .read_data_o    (rows_codes_o[i*DacBits+:DacBits])
    );
  end

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q      <= Clearing;
      rows_group_o <= '0;
      rows_first_o <= 1'b1;
      adds_q       <= 1'b0;
      clipped_o    <= 1'b0;
    end else begin
      state_q      <= state_d;
      rows_group_o <= group_d;
      adds_q       <= adds;
      clipped_o    <= |clips;
      if (rows_taken) rows_first_o <= rows_last_o;
    end
  end

  always_ff @(posedge gated_clk) begin
    row_q     <= event_row_i;
    value_q   <= event_value_i;
    follows_q <= adds_q && row_q == event_row_i;
    sum_q     <= sums[32'(row_q)%Lanes*DacBits+:DacBits];
  end
endmodule
