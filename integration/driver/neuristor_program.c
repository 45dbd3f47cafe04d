#include "neuristor.h"
#include "neuristor_registers.h"
#include "neuristor_targets.h"

#define AT(address) core[(address) / 4]

static const struct {
  uint32_t rows, columns;
} shapes[] = {NEURISTOR_TILE_SHAPES};

static const uint32_t targets[] = {NEURISTOR_TARGETS};

/* A read takes several cycles, so this outlasts any cell. */
static neuristor_status_t wait_until_idle(neuristor_core_t core) {
  for (uint32_t polls = 0; polls < NEURISTOR_MOST_CELL_CYCLES; ++polls) {
    if (!AT(NEURISTOR_BUSY)) return NEURISTOR_OK;
  }
  neuristor_abort(core);
  return NEURISTOR_TIMED_OUT;
}

/* A small core's counters would fill up, so the driver keeps the totals. */
static uint32_t take_count(neuristor_core_t core, uint32_t address) {
  const uint32_t count = AT(address);
  if (count != 0) AT(address) = 0;
  return count;
}

neuristor_status_t neuristor_program(neuristor_core_t core, neuristor_programming_t* report,
                                     uint32_t* failed, uint32_t room) {
  report->cells = report->pulses = report->failed_cells = 0;
  if (wait_until_idle(core) != NEURISTOR_OK) return NEURISTOR_TIMED_OUT;
  AT(NEURISTOR_LAST_SET_CYCLE) = NEURISTOR_SET_CYCLES - 1;
  AT(NEURISTOR_LAST_RESET_CYCLE) = NEURISTOR_RESET_CYCLES - 1;
  AT(NEURISTOR_MOST_PULSES) = NEURISTOR_PULSES_FOR_A_CELL;
  AT(NEURISTOR_CELL_PULSES) = 0;
  AT(NEURISTOR_FAILED_CELLS) = 0;
  for (uint32_t tile = 0; tile < sizeof shapes / sizeof shapes[0]; ++tile) {
    for (uint32_t row = 0; row < shapes[tile].rows; ++row) {
      AT(NEURISTOR_CELL_ADDRESS) =
          tile << NEURISTOR_CELL_ADDRESS_TILE_SHIFT | row << NEURISTOR_CELL_ADDRESS_ROW_SHIFT;
      for (uint32_t column = 0; column < shapes[tile].columns; ++column) {
        AT(NEURISTOR_CELL_TARGET) = targets[report->cells++];
        if (wait_until_idle(core) != NEURISTOR_OK) return NEURISTOR_TIMED_OUT;
        report->pulses += take_count(core, NEURISTOR_CELL_PULSES);
        if (take_count(core, NEURISTOR_FAILED_CELLS) == 0) continue;
        if (report->failed_cells < room)
          failed[report->failed_cells] = AT(NEURISTOR_FAILED_ADDRESS);
        ++report->failed_cells;
      }
    }
  }
  return NEURISTOR_OK;
}
