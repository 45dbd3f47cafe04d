// Visits neurons, one a clock while there is room for an event, and gives each one's error H * deltas
// and whether its membrane was inside the box. A pass covers the judged layer of threshold neurons,
// or every MIF layer.
// Latency: the first visit can start 1 cycle after start_i, and valid_o follows a visit by 2 cycles.
// Formats: the error is signed, and clamps.
module neuristor_local_error #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                          clk_i,
  input  logic                                          rst_ni,
  input  logic        [MaxLayers*ShapeBits-1:0]         shapes_i,
  input  logic        [MaxLayers*BoxBits-1:0]           boxes_i,
  input  logic        [TableWriteBits-1:0]              table_i,
  input  logic                                          update_valid_i,
  input  logic        [LayerBits-1:0]                   update_layer_i,
  input  logic        [GroupBits-1:0]                   update_group_i,
  input  logic        [Lanes*VBits-1:0]                 update_u_i,
  input  logic                                          start_i,
  input  logic        [LayerBits-1:0]                   layer_i,  // held for the pass
  input  logic        [MaxClasses*DeltaBits-1:0]        deltas_i,
  input  logic                                          room_i,
  output logic                                          active_o,
  output logic                                          coming_o,  // 1 cycle before valid_o
  output logic        [AddressBits-1:0]                 coming_address_o,
  output logic                                          valid_o,
  output logic        [VisitBits-1:0]                   visit_o,
  output logic                                          in_box_o,
  output logic signed [neuristor_pkg::ThetaIntBits-1:0] error_o
);
  `include "neuristor_types.svh"

  table_write_t entry;

  assign entry = table_i;

  localparam int FeedbackBits = neuristor_pkg::FeedbackBits;
  localparam int ErrorBits    = neuristor_pkg::ThetaIntBits;
  localparam int TermBits     = DeltaBits + FeedbackBits;
  localparam int TotalBits    = TermBits + ClassBits > ErrorBits ? TermBits + ClassBits : ErrorBits;

  shape_regs_t            shape;
  logic [LayerBits-1:0]   layer_q;
  logic [AddressBits-1:0] neuron_q, address;
  logic                   visits, last_neuron, last_visit, unused_bits, unused_clamped;

  assign shape       = shapes_i[layer_q*ShapeBits+:ShapeBits];
  assign address     = shape.first_address + neuron_q;
  assign visits      = active_o && room_i;
  assign last_neuron = neuron_q == shape.last_neuron;
  assign last_visit  = last_neuron && layer_q == layer_i;
  assign unused_bits = ^{shape.last_block, entry.readout};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) active_o <= 1'b0;
    else active_o <= start_i || (active_o && !(visits && last_visit));
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      layer_q  <= IsThreshold ? layer_i : '0;
      neuron_q <= '0;
    end else if (visits) begin
      layer_q  <= last_neuron ? layer_q + 1'b1 : layer_q;
      neuron_q <= last_neuron ? '0 : neuron_q + 1'b1;
    end
  end

  logic signed [VBits-1:0] box_low, box_high;
  logic        [Lanes-1:0] inside_now, inside_stored, lane_q;

  assign {box_low, box_high} = boxes_i[update_layer_i*BoxBits+:BoxBits];
  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [VBits-1:0] u;
    assign u             = update_u_i[i*VBits+:VBits];
    assign inside_now[i] = u > box_low && u < box_high;
  end
  neuristor_ram #(.Bits(Lanes), .AddressBits(GroupBits)) u_box_ram (
    .clk_i,
    .write_i        (update_valid_i),
    .write_address_i(update_group_i),
    .write_data_i   (inside_now),
    .read_i         (visits),
    .read_address_i (address[AddressBits-1:LaneBits]),
    .read_data_o    (inside_stored)
  );
  always_ff @(posedge clk_i) begin
    lane_q   <= Lanes'(1) << 32'(address) % Lanes;
    in_box_o <= |(inside_stored & lane_q);
  end

  logic        [MaxClasses*TotalBits-1:0] terms;
  logic signed [TotalBits-1:0]            sum;

  for (genvar i = 0; i < MaxClasses; i++) begin : gen_class
    logic signed [FeedbackBits-1:0] feedback;
    logic signed [DeltaBits-1:0]    delta;
    logic signed [TermBits-1:0]     term_q;
    neuristor_ram #(.Bits(FeedbackBits), .AddressBits(AddressBits)) u_feedback_ram (
      .clk_i,
      .write_i        (entry.write && entry.class_index == ClassBits'(i)),
      .write_address_i(entry.address),
      .write_data_i   (entry.feedback),
      .read_i         (visits),
      .read_address_i (address),
      .read_data_o    (feedback)
    );
    assign delta = deltas_i[i*DeltaBits+:DeltaBits];
    always_ff @(posedge clk_i) term_q <= feedback * delta;
    assign terms[i*TotalBits+:TotalBits] = TotalBits'(term_q);
  end

  always_comb begin
    sum = '0;
    for (int i = 0; i < MaxClasses; i++) sum = sum + terms[i*TotalBits+:TotalBits];
  end
  neuristor_saturate #(.InBits(TotalBits), .OutBits(ErrorBits)) u_limit (
    .value_i(sum), .value_o(error_o), .clamped_o(unused_clamped)
  );

  visit_t coming_q;

  assign coming_address_o = coming_q.address;
  always_ff @(posedge clk_i) begin
    coming_q <= {layer_q, neuron_q, address, last_visit};
    visit_o  <= coming_q;
  end
  neuristor_valid_line u_coming (.clk_i, .rst_ni, .valid_i(visits), .valid_o(coming_o));
  neuristor_valid_line u_valid (.clk_i, .rst_ni, .valid_i(coming_o), .valid_o);
endmodule
