// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Addresses count bytes. A field is named by its lowest bit.

localparam int RegEnable = 'h000;
localparam int RegBusy = 'h004;
localparam int RegSaturations = 'h008;
localparam int RegDacClips = 'h00C;
localparam int RegSamples = 'h010;
localparam int RegBusyCycles = 'h014;
localparam int RegInputEvents = 'h018;
localparam int RegOutputSpikes = 'h01C;
localparam int RegInterruptEnable = 'h100;
localparam int RegInterruptStatus = 'h104;
localparam int RegClassIndex = 'h108;
localparam int RegScoreLow = 'h10C;
localparam int RegScoreHigh = 'h110;
localparam int RegBuild = 'h114;
localparam int InterruptStatusClassBit = 0;
localparam int InterruptStatusSaturationBit = 1;
localparam int InterruptStatusStrayEventBit = 2;
localparam int BuildLaneBitsBit = 0;
localparam int BuildNeuronKindBit = 2;
localparam int BuildHasLearnerBit = 3;
localparam int BuildLayerBitsBit = 4;
localparam int BuildRowBitsBit = 8;
localparam int BuildAddressBitsBit = 16;
localparam int BuildClassBitsBit = 24;

localparam int RegLastLayer = 'h020;
localparam int RegLastStep = 'h024;
localparam int RegLastPhase = 'h028;
localparam int RegLastInput = 'h02C;
localparam int RegFrames = 'h030;
localparam int RegSpikeEnable = 'h034;
localparam int RegSpikeLayer = 'h038;
localparam int RegSynapseLeak = 'h040;
localparam int RegSynapseGain = 'h044;

localparam int RegSpikeLevel = 'h03C;
localparam int RegSlope = 'h048;
localparam int RegRate = 'h04C;
localparam int RegOn1 = 'h050;
localparam int RegOn2 = 'h054;
localparam int RegOff1 = 'h058;
localparam int RegOff2 = 'h05C;
localparam int RegE1 = 'h060;
localparam int RegE2 = 'h064;
localparam int RegC = 'h068;
localparam int RegGOff = 'h06C;
localparam int RegImplicitStep = 'h070;
localparam int RegRestV = 'h074;
localparam int RegRestX1 = 'h078;
localparam int RegRestX2 = 'h07C;

localparam int RegTraceLeak = 'h080;
localparam int RegRefractoryLeak = 'h084;
localparam int RegRefractoryStep = 'h088;
localparam int RegSpikeWeight = 'h08C;
localparam int RegInputWeight = 'h090;
localparam int RegInputDacGain = 'h094;
localparam int RegInputDacShift = 'h098;

localparam int RegLearn = 'h0C0;
localparam int RegLabel = 'h0C4;
localparam int RegLastClass = 'h0C8;
localparam int RegFirstVoteStep = 'h0CC;
localparam int RegTarget = 'h0D0;
localparam int RegForm = 'h0D4;
localparam int RegEventRate = 'h0D8;
localparam int RegThetaShift = 'h0DC;
localparam int RegFeedback = 'h0E0;
localparam int RegUpEvents = 'h0F0;
localparam int RegDownEvents = 'h0F4;
localparam int RegPulses = 'h0F8;
localparam int RegQueueFullCycles = 'h0FC;
localparam int FeedbackWeightBit = 0;
localparam int FeedbackReadoutBit = 4;
localparam int FeedbackClassBit = 8;
localparam int FeedbackAddressBit = 16;

localparam int LayerRegBase = 'h400;
localparam int LayerRegStride = 'h020;
localparam int LayerRegLastNeuron = 'h000;
localparam int LayerRegFirstAddress = 'h004;
localparam int LayerRegLastBlock = 'h008;
localparam int LayerRegInputGain = 'h00C;
localparam int LayerRegInputShift = 'h010;
localparam int LayerRegDacGain = 'h014;
localparam int LayerRegDacShift = 'h018;

localparam int RuleRegBase = 'hC00;
localparam int RuleRegStride = 'h020;
localparam int RuleRegTheta = 'h000;
localparam int RuleRegWidthGain = 'h004;
localparam int RuleRegWidthShift = 'h008;
localparam int RuleRegCountShift = 'h00C;
localparam int RuleRegBoxLow = 'h010;
localparam int RuleRegBoxHigh = 'h014;
