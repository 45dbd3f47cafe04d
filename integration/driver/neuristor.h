/* A freestanding driver for one network on neuristor_top. It needs no C library and no heap, and it
 * polls. Tie class_ready_i and spike_ready_i high. */
#ifndef NEURISTOR_H
#define NEURISTOR_H

#include <stdint.h>

#include "neuristor_network.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The address of the core's registers. */
typedef volatile uint32_t* neuristor_core_t;

typedef enum {
  NEURISTOR_OK,
  NEURISTOR_WRONG_CORE, /* Its parameters cannot run this network. */
  NEURISTOR_TIMED_OUT, /* The sample or the cell was dropped, and the core is ready for the next. */
  NEURISTOR_WRONG_LENGTH
} neuristor_status_t;

typedef struct {
  uint32_t index;
  const char* name; /* UTF-8 */
  int64_t score;
} neuristor_class_t;

/* Checks the core's identity, resets it and writes the network's registers. */
neuristor_status_t neuristor_start(neuristor_core_t core);

#if NEURISTOR_HAS_PROGRAMMER
typedef struct {
  uint32_t cells;
  uint32_t pulses;
  uint32_t failed_cells; /* They ran out of pulses before they came within their tolerance. */
} neuristor_programming_t;

/* Writes this network's weights to the tiles, after neuristor_start. `failed` gets the CellAddress
 * of each failed cell, as far as its `room` goes. */
neuristor_status_t neuristor_program(neuristor_core_t core, neuristor_programming_t* report,
                                     uint32_t* failed, uint32_t room);
#endif

/* Classifies one sample: NEURISTOR_FRAMES_IN_SAMPLE frames of NEURISTOR_INPUTS values each, in the
 * unit of the data that the network was trained on. */
neuristor_status_t neuristor_classify(neuristor_core_t core, const float* values,
                                      neuristor_class_t* answer);

/* The same for a network whose samples may have any number of frames. For another, it gives
 * NEURISTOR_WRONG_LENGTH unless there are NEURISTOR_FRAMES_IN_SAMPLE. */
neuristor_status_t neuristor_classify_frames(neuristor_core_t core, const float* values,
                                             uint32_t frames, neuristor_class_t* answer);

/* If NEURISTOR_STREAMS is 1, a sample is one frame, and goes on from the state that the one before
 * it left. After this, or an abort, the next starts from rest. */
void neuristor_restart(neuristor_core_t core);

/* The parts of classifying, for a caller that does not hold a whole sample. */
neuristor_status_t neuristor_send_frame(neuristor_core_t core, const float* values);
neuristor_status_t neuristor_take_class(neuristor_core_t core, neuristor_class_t* answer);

/* The DAC code for one input's value. A value that is not a number gives 0. */
int32_t neuristor_code(uint32_t input, float value);

/* Drops every event and the running sample. The network's registers stay. */
void neuristor_abort(neuristor_core_t core);

#ifdef __cplusplus
}
#endif

#endif
