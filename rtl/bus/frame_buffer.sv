// Adds up a frame's address events, which may come in any order, and then passes its rows on in order,
// Lanes at a time, clearing them as they go. After reset it first clears every row.
// Latency: 3 cycles from a frame's last event to its first rows. Formats: values and codes are signed,
// and a row's sum clamps.
module frame_buffer (
  input  logic                                                          clk_i,
  input  logic                                                          rst_ni,
  input  logic                                                          enable_i,
  input  logic        [neuristor_pkg::RowBits-1:0]                      last_input_i,
  output logic                                                          busy_o,
  output logic                                                          stray_o,
  output logic                                                          clipped_o,

  input  logic                                                          event_valid_i,
  output logic                                                          event_ready_o,
  input  logic        [neuristor_pkg::RowBits-1:0]                      event_row_i,
  input  logic signed [neuristor_pkg::DacBits-1:0]                      event_value_i,
  input  logic                                                          event_last_i,

  output logic                                                          rows_valid_o,
  input  logic                                                          rows_ready_i,
  output logic        [neuristor_pkg::RowGroupBits-1:0]                 rows_group_o,
  output logic        [neuristor_pkg::Lanes-1:0]                        rows_lanes_o,
  output logic                                                          rows_last_o,
  output logic        [neuristor_pkg::Lanes*neuristor_pkg::DacBits-1:0] rows_codes_o
);
  localparam int Lanes     = neuristor_pkg::Lanes;
  localparam int LaneBits  = neuristor_pkg::LaneBits;
  localparam int RowBits   = neuristor_pkg::RowBits;
  localparam int GroupBits = neuristor_pkg::RowGroupBits;
  localparam int Bits      = neuristor_pkg::DacBits;

  typedef enum logic [2:0] {Clearing, Empty, Gathering, Adding, Fetching, Sending} state_e;

  state_e               state_d, state_q;
  logic [GroupBits-1:0] group_d, read_group;
  logic                 listens, event_taken, rows_taken, clears;

  assign listens       = state_q == Empty || state_q == Gathering;
  assign event_ready_o = listens && enable_i;
  assign event_taken   = event_valid_i && event_ready_o;
  assign stray_o       = event_taken && event_row_i > last_input_i;
  assign rows_valid_o  = state_q == Sending;
  assign rows_taken    = rows_valid_o && rows_ready_i;
  assign busy_o        = state_q != Clearing && state_q != Empty;
  assign clears        = state_q == Clearing || rows_taken;
  assign group_d       = rows_taken && rows_last_o ? '0 : rows_group_o + GroupBits'(clears);
  assign read_group    = listens ? event_row_i[RowBits-1:LaneBits] : group_d;

  group_lanes #(.Bits(RowBits)) u_lanes (
    .last_index_i(last_input_i), .group_i(rows_group_o), .last_o(rows_last_o), .lanes_o(rows_lanes_o)
  );

  always_comb begin
    state_d = state_q;
    case (state_q)
      Clearing: if (&rows_group_o) state_d = Empty;
      Adding:   state_d = Fetching;
      Fetching: state_d = Sending;
      Sending:  if (rows_taken && rows_last_o) state_d = Empty;
      default: begin
        if (event_taken && event_last_i) state_d = Adding;
        else if (event_taken) state_d = Gathering;
      end
    endcase
  end

  // An event is added in the cycle after it is taken. The RAM is then still writing the sum of the
  // event before it, so a second event in a row on one address takes that sum directly.
  logic        [RowBits-1:0] row_q;
  logic signed [Bits-1:0]    value_q, so_far, sum, sum_q;
  logic signed [Bits:0]      wide;
  logic                      adds_q, follows_q, clamped;

  assign so_far    = follows_q ? sum_q : rows_codes_o[32'(row_q)%Lanes*Bits+:Bits];
  assign wide      = (Bits + 1)'(so_far) + (Bits + 1)'(value_q);
  assign clipped_o = adds_q && clamped;
  saturate #(.InBits(Bits + 1), .OutBits(Bits)) u_limit (.value_i(wide), .value_o(sum), .clamped_o(clamped));

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic is_mine;
    assign is_mine = 32'(row_q) % Lanes == i;
    ram #(.Bits(Bits), .AddressBits(GroupBits)) u_frame_ram (
      .clk_i,
      .write_i        (clears || (adds_q && is_mine)),
      .write_address_i(adds_q ? row_q[RowBits-1:LaneBits] : rows_group_o),
      .write_data_i   (adds_q ? sum : Bits'(0)),
      .read_address_i (read_group),
      .read_data_o    (rows_codes_o[i*Bits+:Bits])
    );
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q      <= Clearing;
      rows_group_o <= '0;
      adds_q       <= 1'b0;
    end else begin
      state_q      <= state_d;
      rows_group_o <= group_d;
      adds_q       <= event_taken && !stray_o;
    end
  end

  always_ff @(posedge clk_i) begin
    row_q     <= event_row_i;
    value_q   <= event_value_i;
    follows_q <= adds_q && row_q == event_row_i;
    sum_q     <= sum;
  end
endmodule
