/* Classifies every sample that the sensor gives, and prints each class's name on a line. */
#include "neuristor.h"

/* The addresses of neuristor_system.sv. */
#define CORE ((neuristor_core_t)0x10000000)
#define CONSOLE (*(volatile uint32_t*)0x20000000)
#define EXIT (*(volatile uint32_t*)0x20000004)
#define SENSOR_NEXT (*(volatile uint32_t*)0x20000008)
#define SENSOR_VALUE (*(volatile double*)0x20000010)

enum { kValues = NEURISTOR_FRAMES_IN_SAMPLE * NEURISTOR_INPUTS, kTries = 2 };

static float sample[kValues];

static void print(const char* line) {
  while (*line) CONSOLE = (unsigned char)*line++;
  CONSOLE = '\n';
}

static int fail(const char* cause) {
  print(cause);
  return 1;
}

static int run(void) {
  if (neuristor_start(CORE) != NEURISTOR_OK) return fail("# this core cannot run the network");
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
