#include "neuristor.h"

#include "neuristor_registers.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define NEURISTOR_MOST_FRAMES (NEURISTOR_ANY_LENGTH ? 1u << 20 : NEURISTOR_FRAMES_IN_SAMPLE)
#define AT(address) core[(address) / 4]

static const char* const class_names[] = {NEURISTOR_CLASS_NAMES};

/* One for all the inputs, or one for each. */
static const struct {
  float offset, codes_per_unit;
} scalings[] = {NEURISTOR_SCALINGS};

static const struct {
  uint32_t address, mask, value, may_be_more;
} needs[] = {NEURISTOR_NEEDS};

static const struct {
  uint32_t address, data;
} writes[] = {NEURISTOR_WRITES};

/* A read takes several cycles, so this outlasts any sample. */
static neuristor_status_t wait_for(neuristor_core_t core, uint32_t address, uint32_t mask) {
  for (uint32_t polls = 0; polls < NEURISTOR_MOST_CYCLES; ++polls) {
    if (AT(address) & mask) return NEURISTOR_OK;
  }
  neuristor_abort(core);
  return NEURISTOR_TIMED_OUT;
}

neuristor_status_t neuristor_start(neuristor_core_t core) {
  for (uint32_t i = 0; i < COUNT(needs); ++i) {
    const uint32_t found = AT(needs[i].address) & needs[i].mask;
    if (needs[i].may_be_more ? found < needs[i].value : found != needs[i].value) {
      return NEURISTOR_WRONG_CORE;
    }
  }
  AT(NEURISTOR_COMMAND) = NEURISTOR_COMMAND_RESET_MASK;
  for (uint32_t i = 0; i < COUNT(writes); ++i) AT(writes[i].address) = writes[i].data;
  return NEURISTOR_OK;
}

int32_t neuristor_code(uint32_t input, float value) {
  const uint32_t own = COUNT(scalings) == 1 ? 0 : input;
  const float raised = (value - scalings[own].offset) * scalings[own].codes_per_unit + 0.5f;
  if (raised >= NEURISTOR_HIGHEST_CODE) return NEURISTOR_HIGHEST_CODE;
  if (raised >= 0) return (int32_t)raised;
  if (raised < -NEURISTOR_HIGHEST_CODE) return -NEURISTOR_HIGHEST_CODE - 1;
  if (raised != raised) return 0;
  const int32_t towards_zero = (int32_t)raised;
  return towards_zero - ((float)towards_zero > raised);
}

neuristor_status_t neuristor_send_frame(neuristor_core_t core, const float* values) {
  if (wait_for(core, NEURISTOR_LISTENING, 1) != NEURISTOR_OK) return NEURISTOR_TIMED_OUT;
  for (uint32_t input = 0; input < NEURISTOR_INPUTS; ++input) {
    const uint32_t code = (uint32_t)neuristor_code(input, values[input]);
    if (code == 0) continue;
    AT(NEURISTOR_EVENT) = input << NEURISTOR_EVENT_ROW_SHIFT | (code & NEURISTOR_EVENT_VALUE_MASK);
  }
  AT(NEURISTOR_LAST_EVENT) = 0;
  return NEURISTOR_OK;
}

neuristor_status_t neuristor_take_class(neuristor_core_t core, neuristor_class_t* answer) {
  const uint32_t flag = NEURISTOR_INTERRUPT_STATUS_CLASS_MASK;
  if (wait_for(core, NEURISTOR_INTERRUPT_STATUS, flag) != NEURISTOR_OK) return NEURISTOR_TIMED_OUT;
  answer->index = AT(NEURISTOR_CLASS_INDEX);
  answer->name = class_names[answer->index];
  answer->score = (int64_t)((uint64_t)AT(NEURISTOR_SCORE_HIGH) << 32 | AT(NEURISTOR_SCORE_LOW));
  AT(NEURISTOR_INTERRUPT_STATUS) = flag;
  return NEURISTOR_OK;
}

neuristor_status_t neuristor_classify_frames(neuristor_core_t core, const float* values,
                                             uint32_t frames, neuristor_class_t* answer) {
  if (frames == 0 || frames > NEURISTOR_MOST_FRAMES) return NEURISTOR_WRONG_LENGTH;
  if (NEURISTOR_ANY_LENGTH) {
    AT(NEURISTOR_LAST_STEP) = frames - 1;
  } else if (frames < NEURISTOR_FRAMES_IN_SAMPLE) {
    return NEURISTOR_WRONG_LENGTH;
  }
  for (uint32_t frame = 0; frame < frames; ++frame) {
    const neuristor_status_t status = neuristor_send_frame(core, values + frame * NEURISTOR_INPUTS);
    if (status != NEURISTOR_OK) return status;
  }
  return neuristor_take_class(core, answer);
}

neuristor_status_t neuristor_classify(neuristor_core_t core, const float* values,
                                      neuristor_class_t* answer) {
  return neuristor_classify_frames(core, values, NEURISTOR_FRAMES_IN_SAMPLE, answer);
}

void neuristor_restart(neuristor_core_t core) {
  if (NEURISTOR_STREAMS) AT(NEURISTOR_KEEP_STATE) = 1;
}

void neuristor_abort(neuristor_core_t core) {
  AT(NEURISTOR_COMMAND) = NEURISTOR_COMMAND_ABORT_MASK;
  AT(NEURISTOR_INTERRUPT_STATUS) = NEURISTOR_INTERRUPT_STATUS_CLASS_MASK;
}
