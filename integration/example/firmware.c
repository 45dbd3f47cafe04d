/* Programs the tiles if it is told to. Then it classifies every sample that the sensor gives, and
 * prints each class's name on a line. */
#include "neuristor.h"

/* The addresses of neuristor_system.sv. */
#define CORE ((neuristor_core_t)0x10000000)
#define CONSOLE (*(volatile uint32_t*)0x20000000)
#define EXIT (*(volatile uint32_t*)0x20000004)
#define SENSOR_NEXT (*(volatile uint32_t*)0x20000008)
#define MUST_PROGRAM (*(volatile uint32_t*)0x2000000C)
#define SENSOR_VALUE (*(volatile double*)0x20000010)

enum { kValues = NEURISTOR_FRAMES_IN_SAMPLE * NEURISTOR_INPUTS, kTries = 2 };

static float sample[kValues];

static void put(const char* text) {
  while (*text) CONSOLE = (unsigned char)*text++;
}

static void print(const char* line) {
  put(line);
  CONSOLE = '\n';
}

static int fail(const char* cause) {
  print(cause);
  return 1;
}

#if NEURISTOR_HAS_PROGRAMMER
static void put_count(const char* before, uint32_t count) {
  char digits[11];
  char* first = digits + sizeof digits - 1;
  *first = 0;
  do *--first = (char)('0' + count % 10);
  while ((count /= 10) != 0);
  put(before);
  put(first);
}

static int program(void) {
  neuristor_programming_t report;
  if (neuristor_program(CORE, &report, 0, 0) != NEURISTOR_OK)
    return fail("# a cell gives no reading");
  put_count("# programmed ", report.cells);
  put_count(" cells with ", report.pulses);
  put_count(" pulses; ", report.failed_cells);
  print(" failed");
  return 0;
}
#endif

static int run(void) {
  if (neuristor_start(CORE) != NEURISTOR_OK) return fail("# this core cannot run the network");
#if NEURISTOR_HAS_PROGRAMMER
  if (MUST_PROGRAM && program() != 0) return 1;
#endif
  for (;;) {
    for (int i = 0; i < kValues; ++i) {
      if (!SENSOR_NEXT)
        return i == 0 ? 0 : fail("# the last sample is cut short, or is not numbers");
      sample[i] = (float)SENSOR_VALUE;
    }
    neuristor_class_t answer;
    for (int tries = 1; neuristor_classify(CORE, sample, &answer) != NEURISTOR_OK; ++tries) {
      if (tries == kTries) return fail("# the core gives no class");
      print("# no class came, so the sample is sent again");
    }
    print(answer.name);
  }
}

/* The processor starts here, with its stack pointer set and its memory cleared. */
__attribute__((section(".start"))) void start(void) { EXIT = (uint32_t)run(); }
