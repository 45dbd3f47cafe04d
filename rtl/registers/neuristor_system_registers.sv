// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_system_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                    clk_i,
  input  logic                                    rst_ni,
  input  logic                                    ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]       bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0]     reply_o,
  output logic                                    enable_o,
  input  logic                                    busy_i,
  input  logic                                    saturations_i,
  input  logic                                    dac_clips_i,
  input  logic                                    samples_i,
  input  logic                                    busy_cycles_i,
  input  logic                                    input_events_i,
  input  logic                                    output_spikes_i,
  output logic [neuristor_pkg::InterruptBits-1:0] interrupt_enable_o,
  input  logic [neuristor_pkg::InterruptBits-1:0] interrupt_status_i,
  output logic [neuristor_pkg::InterruptBits-1:0] interrupt_status_o,
  input  logic [ClassBits-1:0]                    class_index_i,
  input  logic [31:0]                             score_low_i,
  input  logic [31:0]                             score_high_i,
  input  logic                                    listening_i,
  output logic                                    event_write_o,
  output logic                                    last_event_write_o,
  output logic                                    command_write_o
);
  `include "neuristor_types.svh"

  reg_bus_t                                bus;
  logic [31:0]                             write_data, read_data;
  logic                                    gated_clk, readable, writable, unused_bus;
  logic                                    enable_q;
  logic [CounterBits-1:0]                  saturations_q;
  logic [CounterBits-1:0]                  dac_clips_q;
  logic [CounterBits-1:0]                  samples_q;
  logic [CounterBits-1:0]                  busy_cycles_q;
  logic [CounterBits-1:0]                  input_events_q;
  logic [CounterBits-1:0]                  output_spikes_q;
  logic [neuristor_pkg::InterruptBits-1:0] interrupt_enable_q;
  logic [neuristor_pkg::InterruptBits-1:0] interrupt_status_q;
  logic                                    hits_enable;
  logic                                    hits_saturations;
  logic                                    hits_dac_clips;
  logic                                    hits_samples;
  logic                                    hits_busy_cycles;
  logic                                    hits_input_events;
  logic                                    hits_output_spikes;
  logic                                    hits_interrupt_enable;
  logic                                    hits_interrupt_status;
  logic                                    hits_event;
  logic                                    hits_last_event;
  logic                                    hits_command;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write || |interrupt_status_i), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_enable, hits_saturations, hits_dac_clips, hits_samples,
    hits_busy_cycles, hits_input_events, hits_output_spikes, hits_interrupt_enable,
    hits_interrupt_status, hits_event, hits_last_event, hits_command
  };

  assign hits_enable = 32'(bus.write_word) == neuristor_pkg::RegEnable / 4;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) enable_q <= '0;
    else if (bus.write && hits_enable) enable_q <= write_data[0];
  end
  assign enable_o = enable_q;

  assign hits_saturations = 32'(bus.write_word) == neuristor_pkg::RegSaturations / 4;
  neuristor_counter #(.Bits(CounterBits)) u_saturations (
    .clk_i, .rst_ni, .ungate_i, .count_i(saturations_i), .value_o(saturations_q),
    .load_i(bus.write && hits_saturations), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_dac_clips = 32'(bus.write_word) == neuristor_pkg::RegDacClips / 4;
  neuristor_counter #(.Bits(CounterBits)) u_dac_clips (
    .clk_i, .rst_ni, .ungate_i, .count_i(dac_clips_i), .value_o(dac_clips_q),
    .load_i(bus.write && hits_dac_clips), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_samples = 32'(bus.write_word) == neuristor_pkg::RegSamples / 4;
  neuristor_counter #(.Bits(CounterBits)) u_samples (
    .clk_i, .rst_ni, .ungate_i, .count_i(samples_i), .value_o(samples_q),
    .load_i(bus.write && hits_samples), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_busy_cycles = 32'(bus.write_word) == neuristor_pkg::RegBusyCycles / 4;
  neuristor_counter #(.Bits(CounterBits)) u_busy_cycles (
    .clk_i, .rst_ni, .ungate_i, .count_i(busy_cycles_i), .value_o(busy_cycles_q),
    .load_i(bus.write && hits_busy_cycles), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_input_events = 32'(bus.write_word) == neuristor_pkg::RegInputEvents / 4;
  neuristor_counter #(.Bits(CounterBits)) u_input_events (
    .clk_i, .rst_ni, .ungate_i, .count_i(input_events_i), .value_o(input_events_q),
    .load_i(bus.write && hits_input_events), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_output_spikes = 32'(bus.write_word) == neuristor_pkg::RegOutputSpikes / 4;
  neuristor_counter #(.Bits(CounterBits)) u_output_spikes (
    .clk_i, .rst_ni, .ungate_i, .count_i(output_spikes_i), .value_o(output_spikes_q),
    .load_i(bus.write && hits_output_spikes), .value_i(write_data[CounterBits-1:0])
  );

  assign hits_interrupt_enable = 32'(bus.write_word) == neuristor_pkg::RegInterruptEnable / 4;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) interrupt_enable_q <= '0;
    else if (bus.write && hits_interrupt_enable) interrupt_enable_q <= write_data[neuristor_pkg::InterruptBits-1:0];
  end
  assign interrupt_enable_o = interrupt_enable_q;

  assign hits_interrupt_status = 32'(bus.write_word) == neuristor_pkg::RegInterruptStatus / 4;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) interrupt_status_q <= '0;
    else if (bus.write && hits_interrupt_status) interrupt_status_q <= (interrupt_status_q & ~write_data[neuristor_pkg::InterruptBits-1:0]) | interrupt_status_i;
    else interrupt_status_q <= interrupt_status_q | interrupt_status_i;
  end
  assign interrupt_status_o = interrupt_status_q;

  assign hits_event = 32'(bus.write_word) == neuristor_pkg::RegEvent / 4 && listening_i;
  assign event_write_o = bus.write && hits_event;

  assign hits_last_event = 32'(bus.write_word) == neuristor_pkg::RegLastEvent / 4 && listening_i;
  assign last_event_write_o = bus.write && hits_last_event;

  assign hits_command = 32'(bus.write_word) == neuristor_pkg::RegCommand / 4;
  assign command_write_o = bus.write && hits_command;

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegEnable / 4:          read_data = 32'(enable_q);
      neuristor_pkg::RegBusy / 4:            read_data = 32'(busy_i);
      neuristor_pkg::RegSaturations / 4:     read_data = 32'(saturations_q);
      neuristor_pkg::RegDacClips / 4:        read_data = 32'(dac_clips_q);
      neuristor_pkg::RegSamples / 4:         read_data = 32'(samples_q);
      neuristor_pkg::RegBusyCycles / 4:      read_data = 32'(busy_cycles_q);
      neuristor_pkg::RegInputEvents / 4:     read_data = 32'(input_events_q);
      neuristor_pkg::RegOutputSpikes / 4:    read_data = 32'(output_spikes_q);
      neuristor_pkg::RegInterruptEnable / 4: read_data = 32'(interrupt_enable_q);
      neuristor_pkg::RegInterruptStatus / 4: read_data = 32'(interrupt_status_q);
      neuristor_pkg::RegClassIndex / 4:      read_data = 32'(class_index_i);
      neuristor_pkg::RegScoreLow / 4:        read_data = score_low_i;
      neuristor_pkg::RegScoreHigh / 4:       read_data = score_high_i;
      neuristor_pkg::RegBuild / 4:           read_data = (32'(LaneBits) & 3) << 0
          | (32'(IsThreshold) & 1) << 2
          | (32'(HasLearner) & 1) << 3
          | (32'(LayerBits) & 15) << 4
          | (32'(RowBits) & 255) << 8
          | (32'(AddressBits) & 255) << 16
          | (32'(ClassBits) & 255) << 24;
      neuristor_pkg::RegWords / 4:           read_data = (32'(VIntBits) & 255) << 0
          | (32'(VFracBits) & 255) << 8
          | (32'(XFracBits) & 255) << 16
          | (32'(SigmoidBits) & 255) << 24;
      neuristor_pkg::RegMoreWords / 4:       read_data = (32'(ReciprocalBits) & 255) << 0
          | (32'(CurrentIntBits) & 255) << 8
          | (32'(CurrentFracBits) & 255) << 16
          | (32'(CoefficientBits) & 255) << 24;
      neuristor_pkg::RegFeatures / 4:        read_data = (32'(DacBits) & 255) << 0
          | (32'(AdcBits) & 255) << 8
          | (32'(NeuronKind) & 15) << 16
          | (32'(Windows) & 1) << 20
          | (32'(HasRowSkipping) & 1) << 21
          | (32'(HasEarlyAnswer) & 1) << 22
          | (32'(MapBits) & 255) << 24;
      neuristor_pkg::RegSizes / 4:           read_data = (32'(StepBits) & 255) << 0
          | (32'(CounterBits) & 255) << 8
          | (32'(RowQueueDepth) & 255) << 16
          | (32'(SpikeQueueDepth) & 255) << 24;
      neuristor_pkg::RegRouting / 4:         read_data = (32'(ProjectionBits) & 255) << 0
          | (32'(DelayBits) & 255) << 8
          | (32'(GridBits) & 255) << 16
          | (32'(OwnSynapses) & 1) << 24
          | (32'(Streaming) & 1) << 25
          | (32'(BlockBits) & 15) << 28;
      neuristor_pkg::RegWriters / 4:         read_data = (32'(WholePulses) & 1) << 0
          | (32'(Programmer) & 1) << 1
          | (32'(CarryBits) & 255) << 8
          | (32'(CarryBankBits) & 255) << 16
          | (32'(CarryBanks) & 255) << 24;
      neuristor_pkg::RegListening / 4:       read_data = 32'(listening_i);
      default:                               {readable, read_data} = '0;
    endcase
  end
endmodule
