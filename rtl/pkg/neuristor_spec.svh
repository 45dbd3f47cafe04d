// The constants that the core and the C++ models share: the build turns each line of this file
// into a C++ constant, so keep every value a plain number. docs/core.md explains the registers.
localparam int StepBits = 20;
localparam int TileRowBits = 7;
localparam int CapacitanceIntBits = 6;
localparam int SigmoidIntBits = 4;
localparam int ScaleShiftBits = 6;
localparam int ScaleHeadroomBits = 12;
localparam int RowQueueDepth = 32;

// The values of NeuronKind.
localparam int KindMif = 0;
localparam int KindThreshold = 1;

localparam int FeedbackBits = 4;
localparam int ThetaIntBits = 20;
localparam int ThetaFracBits = 12;
localparam int ThetaShiftBits = 4;
localparam int EventRateBits = 24;
localparam int EventQueueDepth = 8;
localparam int PulseCountBits = 4;
localparam int PulseWidthBits = 10;
localparam int CountShiftBits = 4;

// The values of RegForm.
localparam int FormAccumulating = 0;
localparam int FormPlain = 1;
localparam int FormContinuous = 2;

// The lowest bit of each field of RegFeedback, above H.
localparam int FeedbackReadoutBit = 4;
localparam int FeedbackClassBit = 8;
localparam int FeedbackAddressBit = 16;

localparam int RegAddressBits = 10;
localparam int RegEnable = 'h000;
localparam int RegBusy = 'h001;
localparam int RegSaturations = 'h002;
localparam int RegDacClips = 'h003;
localparam int RegLastLayer = 'h008;
localparam int RegLastStep = 'h009;
localparam int RegLastPhase = 'h00A;
localparam int RegLastInput = 'h00B;
localparam int RegFrames = 'h00C;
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

localparam int RegTraceLeak = 'h020;
localparam int RegRefractoryLeak = 'h021;
localparam int RegRefractoryStep = 'h022;
localparam int RegSpikeWeight = 'h023;
localparam int RegInputWeight = 'h024;
localparam int RegInputDacGain = 'h025;
localparam int RegInputDacShift = 'h026;

localparam int RegLearn = 'h030;
localparam int RegLabel = 'h031;
localparam int RegLastClass = 'h032;
localparam int RegFirstVoteStep = 'h033;
localparam int RegTarget = 'h034;
localparam int RegForm = 'h035;
localparam int RegEventRate = 'h036;
localparam int RegThetaShift = 'h037;
localparam int RegFeedback = 'h038;
localparam int RegUpEvents = 'h03C;
localparam int RegDownEvents = 'h03D;
localparam int RegPulses = 'h03E;
localparam int RegQueueFullCycles = 'h03F;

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

// The same, for the first RuleLayers layers' part in learning.
localparam int RuleRegBase = 'h300;
localparam int RuleLayers = 32;
localparam int RuleRegTheta = 0;
localparam int RuleRegWidthGain = 1;
localparam int RuleRegWidthShift = 2;
localparam int RuleRegCountShift = 3;
localparam int RuleRegBoxLow = 4;
localparam int RuleRegBoxHigh = 5;
