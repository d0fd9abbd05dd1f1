# Each tools/bench/bench_NAME.c is a program. `make bench` runs them all, `make bench-NAME` one.

BENCH_NAMES := $(patsubst tools/bench/bench_%.c,%,$(wildcard tools/bench/bench_*.c))

$(BUILD)/bench/%: $(BUILD)/obj/tools/bench/%.o $(STATIC_LIB)
	@mkdir -p $(@D)
	@$(LINK) $^ $(RS_LIBS) -o $@

.PHONY: bench bench-setup bench-programs
bench-setup: setup
	@sh tools/scripts/install-packages.sh $(BENCH_PACKAGES)

bench-programs: $(BENCH_NAMES:%=$(BUILD)/bench/bench_%)

$(BENCH_NAMES:%=bench-%): bench-%: bench-setup
	@$(MAKE) -s $(JOBS) $(BUILD)/bench/bench_$*
	@$(BUILD)/bench/bench_$*

# One at a time, so that none disturbs another's timing.
bench: bench-setup
	@$(MAKE) $(JOBS) bench-programs
	@for name in $(BENCH_NAMES); do echo; echo "== $$name"; $(BUILD)/bench/bench_$$name || exit; done
