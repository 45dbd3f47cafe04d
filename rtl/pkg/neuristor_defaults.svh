// The defaults of the parameters that neuristor_config.svh does not have. Keep every value a plain number.
localparam int StepBits = 20;
localparam int CounterBits = 32;
localparam int RowQueueDepth = 32;
localparam int SpikeQueueDepth = 32;
localparam int RowSkipping = 1;
localparam int EarlyAnswer = 1;
localparam int Streaming = 1;
localparam int ProjectionBits = 0;
localparam int DelayBits = 1;
localparam int GridBits = 1;
localparam int OwnSynapses = 0;
localparam int TileRowBits = 7;
localparam int WholePulses = 0;
localparam int CarryBits = 0;
localparam int CarryBankBits = 1;
localparam int CarryBanks = 1;
localparam int Programmer = 0;
