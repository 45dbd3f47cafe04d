# Simulates the example chip. In the exported folder:
#   make -f example/Makefile SAMPLES=samples.txt
# The file has each sample's values, as numbers with white space between them. LOSE=N loses the Nth last event.
# BLANK=1 starts with erased tiles, which the processor programs. With PROGRAM=0 too, it leaves them erased.
# On Debian it needs: apt-get install verilator gcc-riscv64-unknown-elf; pip install pythondata-cpu-picorv32
PYTHON ?= python3
RISCV ?= riscv64-unknown-elf-
PICORV32 ?= $(shell $(PYTHON) -c "import pythondata_cpu_picorv32 as p; print(p.data_file('picorv32.v'))")
LOSE ?= 0
BLANK ?= 0
PROGRAM ?= $(BLANK)

SOURCES := $(wildcard tiles/*.sv) example/neuristor_system.sv example/neuristor_example.sv

.PHONY: run
run: example/firmware.hex example/objects/Vneuristor_example
	@example/objects/Vneuristor_example "+samples=$(SAMPLES)" +lose=$(LOSE) \
	  $(if $(filter 1,$(BLANK)),+blank) $(if $(filter 1,$(PROGRAM)),+program)

example/firmware.hex: example/firmware.c example/firmware.ld $(wildcard driver/*)
	$(RISCV)gcc -march=rv32im -mabi=ilp32 -std=c99 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib \
	  -I. -Idriver -T example/firmware.ld example/firmware.c driver/*.c -lgcc -o example/firmware.elf
	$(RISCV)objcopy -O verilog example/firmware.elf $@

# The processor's warnings are not ours to mend, and the core's unused outputs are left open. The clock gates
# change no port, and the simulation is several times quicker without them.
example/objects/Vneuristor_example: $(SOURCES) neuristor_network.svh $(shell cat files.f)
	verilator --binary --assert -j 0 -Wno-fatal -Wno-lint -Wno-style --timescale 1ns/1ps -I. -Irtl/pkg \
	  -O3 -MAKEFLAGS OPT_FAST=-O2 -DNEURISTOR_UNGATED \
	  --top-module neuristor_example --Mdir example/objects -f files.f "$(PICORV32)" $(SOURCES) >example/build.log
