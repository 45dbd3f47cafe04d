// The constants that the core and the C++ models share: `make registers` turns each line of this
// file into a C++ constant, so keep every value a plain number.
localparam int CapacitanceIntBits = 6;
localparam int SigmoidIntBits = 4;
localparam int ScaleShiftBits = 6;
localparam int ScaleHeadroomBits = 12;
localparam int PageGroupBits = 5;
localparam int TapQueueDepth = 4;
localparam int SideBits = 8;
localparam int PoolShiftBits = 2;
localparam int WindowLayers = 8;
localparam int MostRoutedLayerBits = 5;
localparam int MostProjectionBits = 10;
localparam int MostDelayBits = 12;
localparam int MostGridBits = 10;

// The values of NeuronKind.
localparam int KindMif = 0;
localparam int KindThreshold = 1;
localparam int KindLeaky = 2;
localparam int KindLeakyRise = 3;
localparam int KindCustom = 4;

localparam int FeedbackBits = 4;
localparam int ThetaIntBits = 20;
localparam int ThetaFracBits = 12;
localparam int ThetaShiftBits = 4;
localparam int EventRateBits = 24;
localparam int EventQueueDepth = 8;
localparam int PulseCountBits = 4;
localparam int PulseWidthBits = 10;
localparam int CountShiftBits = 4;

// Whole pulses. The two steps are 2^PulseFracBits over the plastic number and over its square, which
// spread the dither of neighbouring rows and neurons evenly.
localparam int LongPulseBits = 24;
localparam int PulseFracBits = 20;
localparam int DitherRowStep = 791547;
localparam int DitherNeuronStep = 597521;
localparam int MostCarryBits = 12;
localparam int MostCarryBankBits = 20;
localparam int BankIndexBits = 4;

// The programming engine.
localparam int SenseBits = 10;
localparam int RetryBits = 16;

// The values of RegForm.
localparam int FormAccumulating = 0;
localparam int FormPlain = 1;
localparam int FormContinuous = 2;

localparam int RegAddressBits = 12;
localparam int InterruptBits = 3;
localparam int RuleLayers = 32;
