BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 300
# Debian's pytest and mypy belong to the system's Python.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

configure = cmake -S . -G Ninja --log-level=WARNING -B
compile = cmake --build $(1) -j $(JOBS) --target

.PHONY: all demo test sanitize fuzz bench lint format install package clean
.NOTPARALLEL:

all:
	@scripts/setup build
	@test -f $(BUILD)/build.ninja || $(configure) $(BUILD)
	@$(call compile,$(BUILD)) all

demo:
	@scripts/setup build
	@mkdir -p $(BUILD)
	@echo "Building, which takes some minutes the first time; the log is $(BUILD)/demo.log"
	@$(MAKE) --no-print-directory all >$(BUILD)/demo.log 2>&1 || { tail -n 40 $(BUILD)/demo.log; exit 1; }
	@PATH="$(abspath $(BUILD))/bin:$$PATH" scripts/demo "$(abspath $(BUILD))"

test:
	@scripts/setup build test
	@$(configure) $(BUILD) -DGROUNDPIPE_TESTS=ON $(CMAKE_FLAGS)
	@$(call compile,$(BUILD)) all test-programs
	$(BUILD)/tests/unit-tests
	GROUNDPIPE_BUILD=$(abspath $(BUILD)) $(PYTHON) -B -m pytest tests/cli

# The same tests, and the fuzzers' regression inputs, under ASan and UBSan.
sanitize:
	@scripts/setup build test fuzz
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	    CMAKE_FLAGS="-DCMAKE_CXX_COMPILER=clang++-19 -DGROUNDPIPE_SANITIZE=ON $(CMAKE_FLAGS)"
	scripts/fuzz $(BUILD)/sanitize 0

fuzz:
	@scripts/setup build test fuzz
	@$(configure) $(BUILD)/sanitize -DCMAKE_CXX_COMPILER=clang++-19 -DGROUNDPIPE_SANITIZE=ON -DGROUNDPIPE_TESTS=ON
	@$(call compile,$(BUILD)/sanitize) fuzzer
	scripts/fuzz $(BUILD)/sanitize $(FUZZ_SECONDS) $(FUZZ_TARGETS)

bench:
	@scripts/setup build test bench
	@$(configure) $(BUILD) -DGROUNDPIPE_TESTS=ON
	@$(call compile,$(BUILD)) all bench-helper
	$(PYTHON) -B scripts/bench.py $(BUILD) $(BENCH_PARTS)

lint:
	@scripts/setup build test lint
	@$(configure) $(BUILD) -DGROUNDPIPE_TESTS=ON
	PYTHON=$(PYTHON) JOBS=$(JOBS) scripts/lint $(BUILD)

format:
	@scripts/setup lint
	find lib tools tests -name '*.[ch]pp' -exec clang-format-19 -i {} +

install: all
	DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"

package: all
	@scripts/setup package
	cd $(BUILD) && cpack

clean:
	rm -rf $(BUILD)
