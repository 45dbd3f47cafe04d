// The constants that the core and the C++ models share: the build turns each line of this file
// into a C++ constant, so keep every value a plain number. docs/core.md explains the registers.
localparam int StepBits = 20;
localparam int TileRowBits = 7;
localparam int CapacitanceIntBits = 6;
localparam int SigmoidIntBits = 4;
localparam int ScaleShiftBits = 6;
localparam int ScaleHeadroomBits = 12;
localparam int RowQueueDepth = 32;

localparam int RegAddressBits = 10;
localparam int RegEnable = 'h000;
localparam int RegBusy = 'h001;
localparam int RegSaturations = 'h002;
localparam int RegDacClips = 'h003;
localparam int RegLastLayer = 'h008;
localparam int RegLastStep = 'h009;
localparam int RegLastPhase = 'h00A;
localparam int RegLastInput = 'h00B;
localparam int RegSynapseLeak = 'h010;
localparam int RegSynapseGain = 'h011;
localparam int RegSlope = 'h012;
localparam int RegRate = 'h013;
localparam int RegOn1 = 'h014;
localparam int RegOn2 = 'h015;
localparam int RegOff1 = 'h016;
localparam int RegOff2 = 'h017;
localparam int RegE1 = 'h018;
localparam int RegE2 = 'h019;
localparam int RegC = 'h01A;
localparam int RegGOff = 'h01B;
localparam int RegImplicit = 'h01C;
localparam int RegRestV = 'h01D;
localparam int RegRestX1 = 'h01E;
localparam int RegRestX2 = 'h01F;

// Layer l has its registers at LayerRegBase + l * LayerRegStride, plus these offsets.
localparam int LayerRegBase = 'h100;
localparam int LayerRegStride = 8;
localparam int LayerRegLastNeuron = 0;
localparam int LayerRegFirstAddress = 1;
localparam int LayerRegLastBlock = 2;
localparam int LayerRegInputGain = 3;
localparam int LayerRegInputShift = 4;
localparam int LayerRegDacGain = 5;
localparam int LayerRegDacShift = 6;
