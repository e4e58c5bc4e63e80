# SPDX-License-Identifier: MIT
# The front door. Each target installs the Debian packages that it needs; CMake does the building.

BUILD ?= build
PREFIX ?= /usr/local
# A compiler can take most of a gigabyte, and a Pi Zero 2 has four cores and half of one.
JOBS ?= $(shell awk -v cores=$$(nproc) '/^MemTotal/ { fit = int($$2 / 850000); \
	print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo)
PYTEST = EPD_BUILD=$(abspath $(BUILD)) /usr/bin/python3 -m pytest
SANITIZE = -O1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all
# For `make deb ARCH=arm64`: Debian 12 and 13.
SUITES ?= bookworm trixie
FUZZ_SECONDS ?= 600

PANEL ?= gdep0565d90
IMAGE ?= Documentation/images/scene.png

ifndef TOGETHER
.NOTPARALLEL:
endif

.PHONY: all
all:
	@tools/deps build optional
	cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING
	cmake --build $(BUILD) -j $(JOBS) --target epdctl epdd epd epd-sign overlays

.PHONY: demo
demo: all
	$(BUILD)/bin/epdctl show "$(IMAGE)" --panel "$(PANEL)" --emulate "$(BUILD)/demo/$(PANEL)"
	@echo "The emulated panel now shows: $(abspath $(BUILD))/demo/$(PANEL)/preview.png"

.PHONY: install
install: all
	cmake --install $(BUILD) --prefix "$(PREFIX)"
	$(if $(DESTDIR),,tools/packaging/activate "$(PREFIX)")

.PHONY: deb
deb:
ifdef ARCH
	@tools/deps cross
	for suite in $(SUITES); do \
		JOBS=$(JOBS) tools/packaging/cross debs $(BUILD)/packages-$$suite-$(ARCH) $$suite $(ARCH) || exit; \
	done
else
	@$(if $(ANYWAY),,tools/packaging/check-system)
	@tools/deps build optional deb
	JOBS=$(JOBS) tools/packaging/build-debs $(BUILD)/packages
endif

.PHONY: static
static:
	@tools/deps cross
	JOBS=$(JOBS) tools/packaging/cross static $(BUILD)/static

.PHONY: vm
vm: all
	@tools/deps vm
	cmake --build $(BUILD) -j $(JOBS) --target epd-virtual-board

.PHONY: everything
everything:
	@tools/deps build optional test
	cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING -DEPD_TESTS=ON -DEPD_WERROR=ON
	cmake --build $(BUILD) -j $(JOBS)

.PHONY: test test-unit test-cli test-sanitize test-guest test-boot
# Two suites at a time, since guests spend much of theirs waiting.
test: everything
	@tools/deps vm guest boot
	$(MAKE) TOGETHER=1 -j $(if $(filter 1,$(JOBS)),1,2) --output-sync=target --old-file=everything \
		test-unit test-guest test-boot test-sanitize test-cli

test-unit: everything
	ctest --test-dir $(BUILD) -j $(JOBS) --verbose

test-cli: everything
	$(PYTEST) -n $(JOBS) tests/cli

test-sanitize:
	@tools/deps build optional test
	cmake -S . -B $(BUILD)/sanitize -G Ninja --log-level=WARNING -DEPD_TESTS=ON \
		-DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="$(SANITIZE)"
	cmake --build $(BUILD)/sanitize -j $(JOBS) --target unit_tests
	EPD_BRIEF=1 ctest --test-dir $(BUILD)/sanitize -j $(JOBS) --label-regex unit --output-on-failure

test-guest: everything
	@tools/deps vm guest
	$(PYTEST) -n $(JOBS) tests/guest

test-boot: everything
	@tools/deps vm boot
	$(PYTEST) -n $(JOBS) --dist loadfile tests/boot

# These two follow Debian's archive as it moves, and take long, so `make test` leaves them out.
.PHONY: test-packages test-matrix
test-packages: everything deb static
	@tools/deps vm boot cross systems
	$(MAKE) deb ARCH=arm64
	$(PYTEST) -n $(JOBS) --dist loadfile tests/boot/check_packages.py tests/boot/check_cross.py

test-matrix: everything
	@tools/deps vm boot cross systems
	$(PYTEST) --verbose --verbose tests/boot/check_matrix.py

.PHONY: test-soak
test-soak: everything
	@tools/deps vm guest
	EPD_SOAK=1 ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure
	EPD_SOAK=1 $(PYTEST) -n $(JOBS) tests/cli
	EPD_SOAK=1 $(PYTEST) -n $(JOBS) -rP tests/guest

# clang-tidy knows neither GCC's precompiled headers nor all the flags of a Release build.
.PHONY: lint
lint: everything
	@tools/deps lint vm
	cmake -S . -B $(BUILD)/lint -G Ninja --log-level=WARNING -DEPD_TESTS=ON \
		-DCMAKE_BUILD_TYPE=RelWithDebInfo -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
	BUILD=$(BUILD) tools/lint

# A missed target stops it, so the part that a busy machine upsets most comes last.
.PHONY: bench
bench: everything
	$(BUILD)/bin/bench_refresh ../shared/captures
	cmake --build $(BUILD) --target bench_epd
	tests/bench/python/compare.py $(BUILD)
	EPD_BUILD=$(abspath $(BUILD)) tests/bench/signs/fleet.py
	tests/bench/pictures/instructions.py $(BUILD)
	@tools/deps vm
	EPD_BUILD=$(abspath $(BUILD)) tests/bench/daemon/memory.py
	tests/bench/pictures/compare.py $(BUILD)

.PHONY: fuzz
fuzz:
	@tools/deps build optional test fuzz
	cmake -S . -B $(BUILD)/fuzz -G Ninja --log-level=WARNING -DEPD_TESTS=ON -DEPD_FUZZ=ON \
		-DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_BUILD_TYPE=None \
		-DCMAKE_CXX_FLAGS="$(SANITIZE) -g1 -fsanitize=fuzzer-no-link"
	cmake --build $(BUILD)/fuzz -j $(JOBS) --target fuzzers
	tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(JOBS) $(FUZZ_TARGETS)

.PHONY: clean
clean:
	rm -rf $(BUILD)
