# Every target installs what it needs first (scripts/setup).
NEURISTOR := build/bin/neuristor

FLOW := PYTHONPATH=scripts python3 -m flows
# $(call measure,ENVIRONMENT,SCRIPT). These write their tables into the manual.
measure = PYTHONPATH=scripts:build/python $(if $1,build/venv-$1/bin/)python3 sim/bench/$2.py
CELLS := $(if $(LIBERTY),--liberty "$(LIBERTY)") $(if $(PDK),--pdk "$(PDK)")
IMAGES := $(if $(MNIST),--mnist "$(MNIST)") $(if $(NMNIST),--n-mnist "$(NMNIST)")
RECORDINGS := $(if $(DIGITS),--spoken-digits "$(DIGITS)") $(if $(ECG),--ecg "$(ECG)")
SEED := 1
WITH_PYTHON := cmake -B build -DNEURISTOR_PYTHON=ON -DPython_EXECUTABLE="$(CURDIR)/build/venv-check/bin/python" --log-level=WARNING

# $(call build_with,SANITIZER,TARGETS)
build_with = scripts/setup sanitize && \
  cmake -B build/$1 -G Ninja -DCMAKE_CXX_COMPILER=clang++-19 -DNEURISTOR_SANITIZE=$1 && \
  cmake --build build/$1 --target $2
PYTEST := build/venv-check/bin/pytest --numprocesses auto --dist worksteal
WITHOUT_MODULE := $(addprefix --ignore=tb/cli/test_,install.py python.py real_cells.py torch.py torch_sequences.py)

.PHONY: all run test test-manual lint format fuzz sanitize races registers manual transcripts pictures results compare regress formal mutate placer synth fit-cells fit-wires fit-quick power-check fpga bench learning-curve whole-pulses reproduce sequences devices scaling small-data packages test-packages clean

all: build/build.ninja
	@scripts/setup build
	@cmake --build build --target neuristor

build/build.ninja:
	@scripts/setup build
	cmake -S . -B build -G Ninja

run: all
	$(NEURISTOR) run efficient-fashion

# The oracles take minutes to install, so the compiler works meanwhile.
test: build/build.ninja
	@scripts/setup build
	scripts/setup check & cmake --build build; built=$$?; wait $$! && exit $$built
	$(WITH_PYTHON)
	cmake --build build
	ctest --test-dir build --no-tests=error --output-on-failure --parallel "$$(nproc)"
	$(PYTEST)

test-manual: all
	@scripts/setup check
	$(PYTEST) tb/manual

lint: build/build.ninja
	@scripts/setup check
	$(WITH_PYTHON)
	scripts/lint

format:
	@scripts/setup check
	scripts/lint --fix-format

fuzz:
	$(call build_with,address,neuristor_fuzz)
	$(PYTEST) -rP tb/fuzz

sanitize:
	$(call build_with,address,all)
	ctest --test-dir build/address --no-tests=error --output-on-failure --parallel "$$(nproc)"
	NEURISTOR_SANITIZE=address $(PYTEST) --tb=short $(WITHOUT_MODULE)

races:
	$(call build_with,thread,neuristor)
	NEURISTOR_SANITIZE=thread $(PYTEST) tb/cli/test_threads.py

registers:
	$(FLOW).registers

manual: all registers
	@scripts/setup check
	PYTHONPATH=scripts python3 -m manual
	build/venv-check/bin/mkdocs build --strict --config-file scripts/mkdocs.yml

transcripts: all
	@scripts/setup check
	PYTHONPATH=scripts build/venv-check/bin/python -m manual.transcripts

pictures: all
	@scripts/setup plots
	PYTHONPATH=scripts build/venv-plots/bin/python -m manual.drawings
	PYTHONPATH=scripts build/venv-plots/bin/python -m manual.waveforms

compare: all
	@test -n "$(BASE)" || { echo "usage: make compare BASE=COMMIT" >&2; exit 2; }
	@scripts/setup check
	rm -rf build/compare
	git clone --quiet --no-checkout . build/compare/base
	git -C build/compare/base checkout --quiet $$(git rev-parse "$(BASE)")
	$(MAKE) -C build/compare/base
	build/venv-check/bin/python tb/frozen/compare.py build/compare/base/$(NEURISTOR) $(NEURISTOR) build/compare

regress: all
	rm -rf build/regress
	$(NEURISTOR) regress --seed $(SEED) --junit build/regress/junit.xml
	$(NEURISTOR) regress --seed $(SEED) --cases 60 --coverage build/regress/coverage
	$(FLOW).coverage build/regress/coverage

formal:
	@scripts/setup build
	$(FLOW).formal

mutate: all
	$(FLOW).mutate build/mutants.txt

placer:
	@scripts/setup placer

synth: all placer
	rm -rf build/synth
	$(NEURISTOR) synth quickstart $(CELLS) --out build/synth/mif
	$(NEURISTOR) synth memprop-retune $(CELLS) --out build/synth/mif-learning
	$(NEURISTOR) synth error-triggered-nmnist $(CELLS) --out build/synth/threshold
	$(NEURISTOR) train quickstart --out build/synth/run
	$(NEURISTOR) verify build/synth/run --samples 4 --gates $(CELLS)
	$(NEURISTOR) learn memprop-retune --weights build/synth/run --level rtl --samples 8 --gates $(CELLS) \
	  --set learn.event_rate_hz=0 --out build/synth/learnt
	$(MAKE) fpga

fit-cells:
	@test -n "$(PDK)" || { echo "usage: make fit-cells PDK=ihp-sg13g2" >&2; exit 2; }
	@scripts/setup check
	build/venv-check/bin/python sim/bench/fit_cells.py "$(PDK)"/libs.ref/*/lib/*stdcell_typ_1p20V* \
	  "$(PDK)"/libs.ref/*/lib/*stdcell_slow_1p08V* >build/cells.txt
	mv build/cells.txt model/cost/

fit-wires: all
	@test -n "$(PDK)" || { echo "usage: make fit-wires PDK=ihp-sg13g2" >&2; exit 2; }
	@scripts/setup check
	$(NEURISTOR) synth efficient-fashion $(CELLS) --out build/wires/fashion --force
	$(NEURISTOR) synth efficient-mnist $(CELLS) --out build/wires/mnist --force
	build/venv-check/bin/python sim/bench/fit_wires.py build/wires/*

fit-quick: all
	@scripts/setup check
	$(call measure,check,fit_quick) $(NEURISTOR) build/quick

power-check: all placer
	@test -n "$(STA)" || { echo "usage: make power-check STA=PROGRAM [LIBRARIES='FILE FOLDER']" >&2; exit 2; }
	$(NEURISTOR) train efficient-fashion --out build/power-check --resume
	python3 sim/bench/power_check.py $(NEURISTOR) "$(STA)" build/power-check built-in $(LIBRARIES)

fpga:
	@scripts/setup fpga
	PYTHONPATH=scripts build/venv-fpga/bin/python -m flows.fpga build/synth/fpga

bench: build/build.ninja
	@scripts/setup bench
	$(WITH_PYTHON)
	cmake --build build --target neuristor neuristor_bench _native
	$(call measure,check,speed) build/bin $(ONLY)

learning-curve: all
	@test -n "$(DATA)" || { echo "usage: make learning-curve DATA=N-MNIST" >&2; exit 2; }
	@scripts/setup plots
	$(call measure,plots,learning) $(NEURISTOR) "$(DATA)"

whole-pulses: all
	@test -n "$(DATA)" || { echo "usage: make whole-pulses DATA=N-MNIST" >&2; exit 2; }
	@scripts/setup plots
	$(call measure,plots,whole_pulses) $(NEURISTOR) "$(DATA)"

results: all
	@scripts/setup check
	$(call measure,check,results) $(NEURISTOR) build/results $(ONLY) $(IMAGES) $(RECORDINGS) \
	  $(if $(NIR),--nir "$(NIR)") $(if $(PDK),--pdk "$(PDK)")

reproduce: all
	$(call measure,,reproduce) $(NEURISTOR) build/reproduce $(IMAGES) $(if $(GESTURE),--dvs-gesture "$(GESTURE)")

sequences: all
	$(call measure,,sequences) $(NEURISTOR) build/sequences $(RECORDINGS)

devices: all
	@scripts/setup check
	$(call measure,check,devices) $(NEURISTOR) build/devices \
	  $(if $(RELAXATION),--relaxation "$(RELAXATION)")

scaling: all
	$(call measure,,scaling) $(NEURISTOR)

small-data: all
	@scripts/setup check
	$(call measure,check,small_data) $(NEURISTOR)

# The wheel is built from the source archive, which shows that the archive is whole.
packages: all
	@scripts/setup packages
	rm -rf build/packages
	cpack --config build/CPackConfig.cmake -B build/packages
	build/venv-packages/bin/python -m build --outdir build/packages

test-packages:
	@scripts/setup packages
	build/venv-packages/bin/pytest tb/packages

clean:
	rm -rf build
