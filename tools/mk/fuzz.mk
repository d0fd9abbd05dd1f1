# `make fuzz`: each reader under libFuzzer, ASan and UBSan for FUZZ_SECONDS. It starts from the
# inputs in tests/data/fuzz/, and leaves new ones, and any that fail, in $(BUILD)/fuzz/.

FUZZ_SECONDS ?= 30
FUZZ_CC ?= clang
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SEEDS_table := data/tables tests/data/fuzz/source
FUZZ_SEEDS_recipe := data/recipes
FUZZ_SEEDS_check := tests/data/fuzz/table

# No reader runs the numerical kernels, and instrumenting their unrolled loops takes clang minutes.
ifdef FUZZING
$(BUILD)/obj/conditions/%.o $(BUILD)/obj/integrate/%.o: override SANITIZE :=
endif

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(STATIC_LIB)
	@$(LINK) -fsanitize=fuzzer $^ $(RS_LIBS) -o $@

run-fuzz_%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	@OPENBLAS_NUM_THREADS=1 $< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 \
		-rss_limit_mb=1500 -dict=tests/fuzz/words.dict -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/corpus/$* $(wildcard tests/data/fuzz/$*) $(FUZZ_SEEDS_$*) > $<.log 2>&1 \
		|| { tail -n 60 $<.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $<.log)"

.PHONY: fuzz
fuzz: setup
	@sh tools/scripts/install-packages.sh clang 'libclang-rt-dev?'
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' CFLAGS='-O1 -g1' FUZZING=1 \
		SANITIZE='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all' \
		$(FUZZERS:%=run-fuzz_%)
