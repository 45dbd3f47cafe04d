// The constants that the core shares with C++. `make registers` writes this from rtl/pkg.
#pragma once

#include <array>

namespace neuristor::spec {

inline constexpr int kStepBits = 20;
inline constexpr int kCounterBits = 32;
inline constexpr int kRowQueueDepth = 32;
inline constexpr int kSpikeQueueDepth = 32;
inline constexpr int kRowSkipping = 1;
inline constexpr int kEarlyAnswer = 1;
inline constexpr int kStreaming = 1;
inline constexpr int kProjectionBits = 0;
inline constexpr int kDelayBits = 1;
inline constexpr int kGridBits = 1;
inline constexpr int kOwnSynapses = 0;
inline constexpr int kTileRowBits = 7;
inline constexpr int kWholePulses = 0;
inline constexpr int kCarryBits = 0;
inline constexpr int kCarryBankBits = 1;
inline constexpr int kCarryBanks = 1;
inline constexpr int kProgrammer = 0;
inline constexpr int kCapacitanceIntBits = 6;
inline constexpr int kSigmoidIntBits = 4;
inline constexpr int kScaleShiftBits = 6;
inline constexpr int kScaleHeadroomBits = 12;
inline constexpr int kPageGroupBits = 5;
inline constexpr int kTapQueueDepth = 4;
inline constexpr int kSideBits = 8;
inline constexpr int kPoolShiftBits = 2;
inline constexpr int kWindowLayers = 8;
inline constexpr int kMostRoutedLayerBits = 5;
inline constexpr int kMostProjectionBits = 10;
inline constexpr int kMostDelayBits = 12;
inline constexpr int kMostGridBits = 10;
inline constexpr int kKindMif = 0;
inline constexpr int kKindThreshold = 1;
inline constexpr int kKindLeaky = 2;
inline constexpr int kKindLeakyRise = 3;
inline constexpr int kKindCustom = 4;
inline constexpr int kFeedbackBits = 4;
inline constexpr int kThetaIntBits = 20;
inline constexpr int kThetaFracBits = 12;
inline constexpr int kThetaShiftBits = 4;
inline constexpr int kEventRateBits = 24;
inline constexpr int kEventQueueDepth = 8;
inline constexpr int kPulseCountBits = 4;
inline constexpr int kPulseWidthBits = 10;
inline constexpr int kCountShiftBits = 4;
inline constexpr int kLongPulseBits = 24;
inline constexpr int kPulseFracBits = 20;
inline constexpr int kDitherRowStep = 791547;
inline constexpr int kDitherNeuronStep = 597521;
inline constexpr int kMostCarryBits = 12;
inline constexpr int kMostCarryBankBits = 20;
inline constexpr int kBankIndexBits = 4;
inline constexpr int kSenseBits = 10;
inline constexpr int kRetryBits = 16;
inline constexpr int kFormAccumulating = 0;
inline constexpr int kFormPlain = 1;
inline constexpr int kFormContinuous = 2;
inline constexpr int kRegAddressBits = 12;
inline constexpr int kInterruptBits = 3;
inline constexpr int kRuleLayers = 32;
inline constexpr int kRegEnable = 0x000;
inline constexpr int kRegBusy = 0x004;
inline constexpr int kRegSaturations = 0x008;
inline constexpr int kRegDacClips = 0x00C;
inline constexpr int kRegSamples = 0x010;
inline constexpr int kRegBusyCycles = 0x014;
inline constexpr int kRegInputEvents = 0x018;
inline constexpr int kRegOutputSpikes = 0x01C;
inline constexpr int kRegInterruptEnable = 0x100;
inline constexpr int kRegInterruptStatus = 0x104;
inline constexpr int kRegClassIndex = 0x108;
inline constexpr int kRegScoreLow = 0x10C;
inline constexpr int kRegScoreHigh = 0x110;
inline constexpr int kRegBuild = 0x114;
inline constexpr int kRegWords = 0x118;
inline constexpr int kRegMoreWords = 0x11C;
inline constexpr int kRegFeatures = 0x120;
inline constexpr int kRegSizes = 0x124;
inline constexpr int kRegRouting = 0x138;
inline constexpr int kRegWriters = 0x13C;
inline constexpr int kRegListening = 0x128;
inline constexpr int kRegEvent = 0x12C;
inline constexpr int kRegLastEvent = 0x130;
inline constexpr int kRegCommand = 0x134;
inline constexpr int kInterruptStatusClassBit = 0;
inline constexpr int kInterruptStatusSaturationBit = 1;
inline constexpr int kInterruptStatusStrayEventBit = 2;
inline constexpr int kBuildLaneBitsBit = 0;
inline constexpr int kBuildNeuronKindBit = 2;
inline constexpr int kBuildHasLearnerBit = 3;
inline constexpr int kBuildLayerBitsBit = 4;
inline constexpr int kBuildRowBitsBit = 8;
inline constexpr int kBuildAddressBitsBit = 16;
inline constexpr int kBuildClassBitsBit = 24;
inline constexpr int kWordsVIntBitsBit = 0;
inline constexpr int kWordsVFracBitsBit = 8;
inline constexpr int kWordsXFracBitsBit = 16;
inline constexpr int kWordsSigmoidBitsBit = 24;
inline constexpr int kMoreWordsReciprocalBitsBit = 0;
inline constexpr int kMoreWordsCurrentIntBitsBit = 8;
inline constexpr int kMoreWordsCurrentFracBitsBit = 16;
inline constexpr int kMoreWordsCoefficientBitsBit = 24;
inline constexpr int kFeaturesDacBitsBit = 0;
inline constexpr int kFeaturesAdcBitsBit = 8;
inline constexpr int kFeaturesNeuronKindBit = 16;
inline constexpr int kFeaturesWindowsBit = 20;
inline constexpr int kFeaturesHasRowSkippingBit = 21;
inline constexpr int kFeaturesHasEarlyAnswerBit = 22;
inline constexpr int kFeaturesMapBitsBit = 24;
inline constexpr int kSizesStepBitsBit = 0;
inline constexpr int kSizesCounterBitsBit = 8;
inline constexpr int kSizesRowQueueDepthBit = 16;
inline constexpr int kSizesSpikeQueueDepthBit = 24;
inline constexpr int kRoutingProjectionBitsBit = 0;
inline constexpr int kRoutingDelayBitsBit = 8;
inline constexpr int kRoutingGridBitsBit = 16;
inline constexpr int kRoutingOwnSynapsesBit = 24;
inline constexpr int kRoutingStreamingBit = 25;
inline constexpr int kRoutingBlockBitsBit = 28;
inline constexpr int kWritersWholePulsesBit = 0;
inline constexpr int kWritersProgrammerBit = 1;
inline constexpr int kWritersCarryBitsBit = 8;
inline constexpr int kWritersCarryBankBitsBit = 16;
inline constexpr int kWritersCarryBanksBit = 24;
inline constexpr int kEventValueBit = 0;
inline constexpr int kEventRowBit = 16;
inline constexpr int kCommandAbortBit = 0;
inline constexpr int kCommandResetBit = 1;
inline constexpr int kRegKeepState = 0x14C;
inline constexpr int kRegSkipRows = 0x140;
inline constexpr int kRegEarlyMargin = 0x144;
inline constexpr int kRegEarlyMask = 0x148;
inline constexpr int kRegLastLayer = 0x020;
inline constexpr int kRegLastStep = 0x024;
inline constexpr int kRegLastPhase = 0x028;
inline constexpr int kRegLastInput = 0x02C;
inline constexpr int kRegFrames = 0x030;
inline constexpr int kRegSpikeEnable = 0x034;
inline constexpr int kRegSpikeLayer = 0x038;
inline constexpr int kRegSynapseLeak = 0x040;
inline constexpr int kRegSynapseGain = 0x044;
inline constexpr int kRegSpikeLevel = 0x03C;
inline constexpr int kRegSlope = 0x048;
inline constexpr int kRegRate = 0x04C;
inline constexpr int kRegOn1 = 0x050;
inline constexpr int kRegOn2 = 0x054;
inline constexpr int kRegOff1 = 0x058;
inline constexpr int kRegOff2 = 0x05C;
inline constexpr int kRegE1 = 0x060;
inline constexpr int kRegE2 = 0x064;
inline constexpr int kRegC = 0x068;
inline constexpr int kRegGOff = 0x06C;
inline constexpr int kRegImplicitStep = 0x070;
inline constexpr int kRegRestV = 0x074;
inline constexpr int kRegRestX1 = 0x078;
inline constexpr int kRegRestX2 = 0x07C;
inline constexpr int kRegTraceLeak = 0x080;
inline constexpr int kRegRefractoryLeak = 0x084;
inline constexpr int kRegRefractoryStep = 0x088;
inline constexpr int kRegSpikeWeight = 0x08C;
inline constexpr int kRegInputWeight = 0x090;
inline constexpr int kRegInputDacGain = 0x094;
inline constexpr int kRegInputDacShift = 0x098;
inline constexpr int kRegLeakyRiseKept = 0x09C;
inline constexpr int kRegLeakyCurrentLeak = 0x0A0;
inline constexpr int kRegLeakyGain = 0x0A4;
inline constexpr int kRegLeakyMembraneLeak = 0x0A8;
inline constexpr int kRegLeakyBias = 0x0AC;
inline constexpr int kRegLeakyThreshold = 0x0B0;
inline constexpr int kRegLeakyReset = 0x0B4;
inline constexpr int kRegLeakyMode = 0x0B8;
inline constexpr int kRegLeakyLoad = 0x0BC;
inline constexpr int kLeakyModeSpikesBit = 0;
inline constexpr int kLeakyModeAddsResetBit = 1;
inline constexpr int kRegLearn = 0x0C0;
inline constexpr int kRegLabel = 0x0C4;
inline constexpr int kRegLastClass = 0x0C8;
inline constexpr int kRegFirstVoteStep = 0x0CC;
inline constexpr int kRegTarget = 0x0D0;
inline constexpr int kRegForm = 0x0D4;
inline constexpr int kRegEventRate = 0x0D8;
inline constexpr int kRegThetaShift = 0x0DC;
inline constexpr int kRegFeedback = 0x0E0;
inline constexpr int kRegUpEvents = 0x0F0;
inline constexpr int kRegDownEvents = 0x0F4;
inline constexpr int kRegPulses = 0x0F8;
inline constexpr int kRegQueueFullCycles = 0x0FC;
inline constexpr int kFeedbackWeightBit = 0;
inline constexpr int kFeedbackReadoutBit = 4;
inline constexpr int kFeedbackClassBit = 8;
inline constexpr int kFeedbackAddressBit = 16;
inline constexpr int kRegPulseCycles = 0x0E4;
inline constexpr int kRegCellAddress = 0x190;
inline constexpr int kRegLastSetCycle = 0x194;
inline constexpr int kRegLastResetCycle = 0x198;
inline constexpr int kRegMostPulses = 0x19C;
inline constexpr int kRegCellTarget = 0x1A0;
inline constexpr int kRegCellPulses = 0x1A4;
inline constexpr int kRegFailedCells = 0x1A8;
inline constexpr int kRegFailedAddress = 0x1AC;
inline constexpr int kCellAddressColumnBit = 0;
inline constexpr int kCellAddressRowBit = 10;
inline constexpr int kCellAddressTileBit = 20;
inline constexpr int kCellTargetCodeBit = 0;
inline constexpr int kCellTargetToleranceBit = 16;
inline constexpr int kLayerRegBase = 0x400;
inline constexpr int kLayerRegStride = 0x020;
inline constexpr int kLayerRegLastNeuron = 0x000;
inline constexpr int kLayerRegFirstAddress = 0x004;
inline constexpr int kLayerRegLastBlock = 0x008;
inline constexpr int kLayerRegInputGain = 0x00C;
inline constexpr int kLayerRegInputShift = 0x010;
inline constexpr int kLayerRegDacGain = 0x014;
inline constexpr int kLayerRegDacShift = 0x018;
inline constexpr int kWindowRegBase = 0x200;
inline constexpr int kWindowRegStride = 0x040;
inline constexpr int kWindowRegLastChannel = 0x000;
inline constexpr int kWindowRegLastX = 0x004;
inline constexpr int kWindowRegPlane = 0x008;
inline constexpr int kWindowRegMapBase = 0x00C;
inline constexpr int kWindowRegPoolShift = 0x010;
inline constexpr int kWindowRegPoolMax = 0x014;
inline constexpr int kWindowRegLastTap = 0x018;
inline constexpr int kWindowRegPadding = 0x01C;
inline constexpr int kWindowRegStep = 0x020;
inline constexpr int kWindowRegLastCorner = 0x024;
inline constexpr int kRegAlwaysReads = 0x150;
inline constexpr int kRegFromPopulation = 0x154;
inline constexpr int kRegFromDelay = 0x158;
inline constexpr int kRegFromLastChannel = 0x15C;
inline constexpr int kRegFromPlane = 0x160;
inline constexpr int kRegFromLastX = 0x164;
inline constexpr int kRegFromLastY = 0x168;
inline constexpr int kRegKernelLastX = 0x16C;
inline constexpr int kRegKernelLastY = 0x170;
inline constexpr int kRegStrideX = 0x174;
inline constexpr int kRegStrideY = 0x178;
inline constexpr int kRegPaddingX = 0x17C;
inline constexpr int kRegPaddingY = 0x180;
inline constexpr int kRegEndsLayer = 0x184;
inline constexpr int kRegProjectionLoad = 0x188;
inline constexpr int kPopulationRegBase = 0x800;
inline constexpr int kPopulationRegStride = 0x020;
inline constexpr int kPopulationRegLastColumn = 0x000;
inline constexpr int kPopulationRegGridLastX = 0x004;
inline constexpr int kPopulationRegGridLastY = 0x008;
inline constexpr int kPopulationRegGridPool = 0x00C;
inline constexpr int kPopulationRegGridPlane = 0x010;
inline constexpr int kPopulationRegGridBase = 0x014;
inline constexpr int kPopulationRegDepthShift = 0x018;
inline constexpr int kPopulationRegFirstProjection = 0x01C;
inline constexpr int kGridPoolShiftBit = 0;
inline constexpr int kGridPoolMaxBit = 2;
inline constexpr int kRuleRegBase = 0xC00;
inline constexpr int kRuleRegStride = 0x020;
inline constexpr int kRuleRegTheta = 0x000;
inline constexpr int kRuleRegWidthGain = 0x004;
inline constexpr int kRuleRegWidthShift = 0x008;
inline constexpr int kRuleRegCountShift = 0x00C;
inline constexpr int kRuleRegBoxLow = 0x010;
inline constexpr int kRuleRegBoxHigh = 0x014;
inline constexpr int kRuleRegFirstCarry = 0x018;
inline constexpr int kRuleRegSeed = 0x01C;

struct RegisterName {
  int address;
  int layer_stride;
  const char* name;
};

// clang-format off
inline constexpr std::array<RegisterName, 138> kRegisterNames{{
    {0x000, 0x0, "Enable"},
    {0x004, 0x0, "Busy"},
    {0x008, 0x0, "Saturations"},
    {0x00C, 0x0, "DacClips"},
    {0x010, 0x0, "Samples"},
    {0x014, 0x0, "BusyCycles"},
    {0x018, 0x0, "InputEvents"},
    {0x01C, 0x0, "OutputSpikes"},
    {0x100, 0x0, "InterruptEnable"},
    {0x104, 0x0, "InterruptStatus"},
    {0x108, 0x0, "ClassIndex"},
    {0x10C, 0x0, "ScoreLow"},
    {0x110, 0x0, "ScoreHigh"},
    {0x114, 0x0, "Build"},
    {0x118, 0x0, "Words"},
    {0x11C, 0x0, "MoreWords"},
    {0x120, 0x0, "Features"},
    {0x124, 0x0, "Sizes"},
    {0x138, 0x0, "Routing"},
    {0x13C, 0x0, "Writers"},
    {0x128, 0x0, "Listening"},
    {0x12C, 0x0, "Event"},
    {0x130, 0x0, "LastEvent"},
    {0x134, 0x0, "Command"},
    {0x14C, 0x0, "KeepState"},
    {0x140, 0x0, "SkipRows"},
    {0x144, 0x0, "EarlyMargin"},
    {0x148, 0x0, "EarlyMask"},
    {0x020, 0x0, "LastLayer"},
    {0x024, 0x0, "LastStep"},
    {0x028, 0x0, "LastPhase"},
    {0x02C, 0x0, "LastInput"},
    {0x030, 0x0, "Frames"},
    {0x034, 0x0, "SpikeEnable"},
    {0x038, 0x0, "SpikeLayer"},
    {0x040, 0x0, "SynapseLeak"},
    {0x044, 0x0, "SynapseGain"},
    {0x03C, 0x0, "SpikeLevel"},
    {0x048, 0x0, "Slope"},
    {0x04C, 0x0, "Rate"},
    {0x050, 0x0, "On1"},
    {0x054, 0x0, "On2"},
    {0x058, 0x0, "Off1"},
    {0x05C, 0x0, "Off2"},
    {0x060, 0x0, "E1"},
    {0x064, 0x0, "E2"},
    {0x068, 0x0, "C"},
    {0x06C, 0x0, "GOff"},
    {0x070, 0x0, "ImplicitStep"},
    {0x074, 0x0, "RestV"},
    {0x078, 0x0, "RestX1"},
    {0x07C, 0x0, "RestX2"},
    {0x080, 0x0, "TraceLeak"},
    {0x084, 0x0, "RefractoryLeak"},
    {0x088, 0x0, "RefractoryStep"},
    {0x08C, 0x0, "SpikeWeight"},
    {0x090, 0x0, "InputWeight"},
    {0x094, 0x0, "InputDacGain"},
    {0x098, 0x0, "InputDacShift"},
    {0x09C, 0x0, "LeakyRiseKept"},
    {0x0A0, 0x0, "LeakyCurrentLeak"},
    {0x0A4, 0x0, "LeakyGain"},
    {0x0A8, 0x0, "LeakyMembraneLeak"},
    {0x0AC, 0x0, "LeakyBias"},
    {0x0B0, 0x0, "LeakyThreshold"},
    {0x0B4, 0x0, "LeakyReset"},
    {0x0B8, 0x0, "LeakyMode"},
    {0x0BC, 0x0, "LeakyLoad"},
    {0x0C0, 0x0, "Learn"},
    {0x0C4, 0x0, "Label"},
    {0x0C8, 0x0, "LastClass"},
    {0x0CC, 0x0, "FirstVoteStep"},
    {0x0D0, 0x0, "Target"},
    {0x0D4, 0x0, "Form"},
    {0x0D8, 0x0, "EventRate"},
    {0x0DC, 0x0, "ThetaShift"},
    {0x0E0, 0x0, "Feedback"},
    {0x0F0, 0x0, "UpEvents"},
    {0x0F4, 0x0, "DownEvents"},
    {0x0F8, 0x0, "Pulses"},
    {0x0FC, 0x0, "QueueFullCycles"},
    {0x0E4, 0x0, "PulseCycles"},
    {0x190, 0x0, "CellAddress"},
    {0x194, 0x0, "LastSetCycle"},
    {0x198, 0x0, "LastResetCycle"},
    {0x19C, 0x0, "MostPulses"},
    {0x1A0, 0x0, "CellTarget"},
    {0x1A4, 0x0, "CellPulses"},
    {0x1A8, 0x0, "FailedCells"},
    {0x1AC, 0x0, "FailedAddress"},
    {0x400, 0x20, "LastNeuron"},
    {0x404, 0x20, "FirstAddress"},
    {0x408, 0x20, "LastBlock"},
    {0x40C, 0x20, "InputGain"},
    {0x410, 0x20, "InputShift"},
    {0x414, 0x20, "DacGain"},
    {0x418, 0x20, "DacShift"},
    {0x200, 0x40, "LastChannel"},
    {0x204, 0x40, "LastX"},
    {0x208, 0x40, "Plane"},
    {0x20C, 0x40, "MapBase"},
    {0x210, 0x40, "PoolShift"},
    {0x214, 0x40, "PoolMax"},
    {0x218, 0x40, "LastTap"},
    {0x21C, 0x40, "Padding"},
    {0x220, 0x40, "Step"},
    {0x224, 0x40, "LastCorner"},
    {0x150, 0x0, "AlwaysReads"},
    {0x154, 0x0, "FromPopulation"},
    {0x158, 0x0, "FromDelay"},
    {0x15C, 0x0, "FromLastChannel"},
    {0x160, 0x0, "FromPlane"},
    {0x164, 0x0, "FromLastX"},
    {0x168, 0x0, "FromLastY"},
    {0x16C, 0x0, "KernelLastX"},
    {0x170, 0x0, "KernelLastY"},
    {0x174, 0x0, "StrideX"},
    {0x178, 0x0, "StrideY"},
    {0x17C, 0x0, "PaddingX"},
    {0x180, 0x0, "PaddingY"},
    {0x184, 0x0, "EndsLayer"},
    {0x188, 0x0, "ProjectionLoad"},
    {0x800, 0x20, "LastColumn"},
    {0x804, 0x20, "GridLastX"},
    {0x808, 0x20, "GridLastY"},
    {0x80C, 0x20, "GridPool"},
    {0x810, 0x20, "GridPlane"},
    {0x814, 0x20, "GridBase"},
    {0x818, 0x20, "DepthShift"},
    {0x81C, 0x20, "FirstProjection"},
    {0xC00, 0x20, "Theta"},
    {0xC04, 0x20, "WidthGain"},
    {0xC08, 0x20, "WidthShift"},
    {0xC0C, 0x20, "CountShift"},
    {0xC10, 0x20, "BoxLow"},
    {0xC14, 0x20, "BoxHigh"},
    {0xC18, 0x20, "FirstCarry"},
    {0xC1C, 0x20, "Seed"},
}};
// clang-format on

}  // namespace neuristor::spec
