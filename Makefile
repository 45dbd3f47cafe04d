# Every target installs what it needs first (scripts/setup).
NEURISTOR := build/bin/neuristor

.PHONY: all run test lint format bench learning-curve clean

all: build/build.ninja
	@scripts/setup build
	@cmake --build build --target neuristor

build/build.ninja:
	@scripts/setup build
	cmake -S . -B build -G Ninja

run: all
	$(NEURISTOR) run quickstart

test: build/build.ninja
	@scripts/setup check
	cmake --build build
	ctest --test-dir build --no-tests=error --output-on-failure --parallel "$$(nproc)"
	build/venv-check/bin/pytest

lint: build/build.ninja
	@scripts/setup check
	scripts/lint

format:
	@scripts/setup check
	scripts/lint --fix-format

bench: all
	@scripts/setup bench
	build/venv-bench/bin/python sim/bench/training.py $(NEURISTOR)
	build/venv-bench/bin/python sim/bench/wires.py $(NEURISTOR)

learning-curve: all
	@test -n "$(DATA)" || { echo "usage: make learning-curve DATA=N-MNIST" >&2; exit 2; }
	@scripts/setup plots
	build/venv-plots/bin/python sim/bench/learning.py $(NEURISTOR) "$(DATA)"

clean:
	rm -rf build
