// An example chip: PicoRV32 runs firmware.hex, and drives the core over AXI4-Lite. A sensor gives it the
// numbers of the file +samples=FILE, and it prints to the console. With +lose=N, the bus loses the Nth
// write to LastEvent. +program tells the firmware to program the tiles first.
`include "neuristor_network.svh"

module neuristor_system #(
  parameter int MemoryBytes = 1 << 24,
  `include "neuristor_parameters.svh"
) ();
  localparam logic [3:0] CorePage = 1, DevicePage = 2;
  localparam logic [31:0] LastEvent = {CorePage, 28'(neuristor_pkg::RegLastEvent)};
  localparam int Console = 0, Exit = 4, SensorNext = 8, MustProgram = 12, SensorLow = 16, SensorHigh = 20;

  logic clk = 1'b0, rst_n = 1'b0;

  always #5 clk = !clk;
  initial #40 rst_n = 1'b1;

  // The processor's own bus.
  logic [31:0] address, write_data, read_data, core_data;
  logic [3:0]  strobes;
  logic        valid, ready, core_ready, trap, is_lost, is_for_core;

  picorv32 #(.ENABLE_FAST_MUL(1), .ENABLE_DIV(1), .BARREL_SHIFTER(1), .STACKADDR(MemoryBytes)) u_cpu (
    .clk, .resetn(rst_n), .trap, .mem_valid(valid), .mem_addr(address), .mem_wdata(write_data), .mem_wstrb(strobes),
    .mem_ready(ready || core_ready), .mem_rdata(core_ready ? core_data : read_data)
  );

  // Memory, the console and the sensor.
  logic [7:0] memory[MemoryBytes];
  string samples_path;
  int samples_file, values_read, lost_event = 0, last_events = 0;
  real value;

  initial begin
    $readmemh("example/firmware.hex", memory);
    if ($value$plusargs("samples=%s", samples_path)) samples_file = $fopen(samples_path, "r");
    if (samples_file == 0) $fatal(1, "name a file of numbers with +samples=FILE");
    if (!$value$plusargs("lose=%d", lost_event)) lost_event = 0;
    if (Programmer == 0 && ($test$plusargs("blank") || $test$plusargs("program"))) begin
      $fatal(1, "this core has no programming engine; export it with: --set core.programmer=true");
    end
  end

  assign is_lost     = address == LastEvent && last_events + 1 == lost_event;
  assign is_for_core = address[31:28] == CorePage && !is_lost;

  always @(posedge clk) begin
    if (rst_n && trap) $fatal(1, "the processor has trapped");
    if ((ready || core_ready) && address == LastEvent) last_events <= last_events + 1;
    ready <= valid && !ready && !is_for_core;
    if (valid && !ready && address < MemoryBytes) begin
      for (int i = 0; i < 4; i++) begin
        read_data[8*i+:8] <= memory[address+i];
        if (strobes[i]) memory[address+i] <= write_data[8*i+:8];
      end
    end else if (valid && !ready && address[31:28] == DevicePage) begin
      case (int'(address[7:0]))
        Console: $write("%c", write_data[7:0]);
        Exit: begin
          if (write_data != 0) $fatal(1, "the firmware has failed");
          $finish;
        end
        SensorNext: begin
          values_read = $fscanf(samples_file, "%f", value);
          read_data <= 32'(values_read == 1);
        end
        MustProgram: read_data <= 32'($test$plusargs("program") != 0);
        SensorLow: read_data <= 32'($realtobits(value));
        SensorHigh: read_data <= 32'($realtobits(value) >> 32);
        default: $fatal(1, "there is no device at %h", address);
      endcase
    end
  end

  // The core and its tiles.
  logic [31:0]              awaddr, wdata, araddr, rdata;
  logic [3:0]               wstrb;
  logic                     awvalid, awready, wvalid, wready, bvalid, bready, arvalid, arready, rvalid, rready;
  logic abort, row_valid, row_ready, read_valid, read_ready, column_valid, column_ready, pulse_ready;
  logic [LayerBits-1:0]     row_layer, read_layer;
  logic [RowGroupBits-1:0]  row_group;
  logic [Lanes-1:0]         row_lanes;
  logic [Lanes*DacBits-1:0] row_codes;
  logic [Lanes*AdcBits-1:0] column_codes;
  logic [31:0]              cell_address;
  logic                     cell_set, cell_reset, sense_valid, sense_ready;
  logic [neuristor_pkg::SenseBits-1:0] cell_target, sense_code;

  picorv32_axi_adapter u_bridge (
    .clk, .resetn(rst_n),
    .mem_valid(valid && is_for_core), .mem_instr(1'b0), .mem_ready(core_ready), .mem_addr(address),
    .mem_wdata(write_data), .mem_wstrb(strobes), .mem_rdata(core_data),
    .mem_axi_awvalid(awvalid), .mem_axi_awready(awready), .mem_axi_awaddr(awaddr),
    .mem_axi_wvalid(wvalid), .mem_axi_wready(wready), .mem_axi_wdata(wdata), .mem_axi_wstrb(wstrb),
    .mem_axi_bvalid(bvalid), .mem_axi_bready(bready),
    .mem_axi_arvalid(arvalid), .mem_axi_arready(arready), .mem_axi_araddr(araddr),
    .mem_axi_rvalid(rvalid), .mem_axi_rready(rready), .mem_axi_rdata(rdata)
  );

  neuristor_top #(`NEURISTOR_PARAMETERS) u_core (
    .clk_i(clk), .rst_ni(rst_n), .test_enable_i(1'b0), .abort_o(abort),
    .axi_awvalid_i(awvalid), .axi_awready_o(awready), .axi_awaddr_i(awaddr[11:0]),
    .axi_wvalid_i(wvalid), .axi_wready_o(wready), .axi_wdata_i(wdata), .axi_wstrb_i(wstrb),
    .axi_bvalid_o(bvalid), .axi_bready_i(bready),
    .axi_arvalid_i(arvalid), .axi_arready_o(arready), .axi_araddr_i(araddr[11:0]),
    .axi_rvalid_o(rvalid), .axi_rready_i(rready), .axi_rdata_o(rdata),
    .event_valid_i(1'b0), .event_row_i('0), .event_value_i('0), .event_last_i(1'b0),
    .spike_ready_i(1'b1), .class_ready_i(1'b1),
    .row_valid_o(row_valid), .row_ready_i(row_ready), .row_layer_o(row_layer), .row_group_o(row_group),
    .row_lanes_o(row_lanes), .row_codes_o(row_codes),
    .read_valid_o(read_valid), .read_ready_i(read_ready), .read_layer_o(read_layer),
    .column_valid_i(column_valid), .column_ready_o(column_ready), .column_codes_i(column_codes),
    .pulse_ready_i(pulse_ready),
    .cell_address_o(cell_address), .cell_target_o(cell_target), .cell_set_o(cell_set), .cell_reset_o(cell_reset),
    .sense_valid_o(sense_valid), .sense_ready_i(sense_ready), .sense_code_i(sense_code)
  );

  neuristor_tiles #(`NEURISTOR_PARAMETERS, `NEURISTOR_TILES) u_tiles (
    .clk_i(clk), .rst_ni(rst_n), .abort_i(abort),
    .row_valid_i(row_valid), .row_ready_o(row_ready), .row_layer_i(row_layer), .row_group_i(row_group),
    .row_lanes_i(row_lanes), .row_codes_i(row_codes),
    .read_valid_i(read_valid), .read_ready_o(read_ready), .read_layer_i(read_layer),
    .column_valid_o(column_valid), .column_ready_i(column_ready), .column_codes_o(column_codes),
    .pulse_ready_o(pulse_ready),
    .cell_address_i(cell_address), .cell_target_i(cell_target), .cell_set_i(cell_set), .cell_reset_i(cell_reset),
    .sense_valid_i(sense_valid), .sense_ready_o(sense_ready), .sense_code_o(sense_code)
  );
endmodule
