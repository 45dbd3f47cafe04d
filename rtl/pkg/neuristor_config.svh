// The defaults of the core's word lengths, capacity and features. An export swaps this one file for its
// run's; docs/hardware/parameters.md gives the range of each value.
localparam int VIntBits = 10;
localparam int VFracBits = 2;
localparam int XFracBits = 16;
localparam int SigmoidBits = 10;
localparam int ReciprocalBits = 8;
localparam int CurrentIntBits = 10;
localparam int CurrentFracBits = 11;
localparam int CoefficientBits = 12;
localparam int DacBits = 8;
localparam int AdcBits = 10;
localparam int LaneBits = 0;
localparam int LayerBits = 2;
localparam int RowBits = 10;
localparam int AddressBits = 8;
localparam int ClassBits = 4;
localparam int NeuronKind = 0;
localparam int Learning = 0;
localparam int Windows = 0;
localparam int MapBits = 12;
