# The cmocka suite: one program for each tests/FOLDER/test_*.c. `make run-test_trees` runs one.

TEST_PATHS := $(basename $(wildcard tests/*/test_*.c tests/*/*/test_*.c))
TEST_NAMES := $(notdir $(TEST_PATHS))
test_path = $(or $(filter %/test_$(1),$(TEST_PATHS)),tests/test_$(1))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra $(WERROR)
# Optimising a test takes longer than running it.
$(BUILD)/obj/tests/%.o: RS_CFLAGS += -O0

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(STATIC_LIB)
	@mkdir -p $(@D)
	@$(LINK) $^ $(RS_LIBS) -lcmocka -o $@

.SECONDEXPANSION:
run-test_%: $(BUILD)/$$(call test_path,$$*) $(ROWSMITH)
	@ROWSMITH_BUILD='$(abspath $(BUILD))' CC='$(CC)' SANITIZE='$(SANITIZE)' $< 2>&1

OUTPUT_SYNC := $(if $(filter output-sync,$(.FEATURES)),--output-sync=target)

.PHONY: test suite test-sanitized
suite: $(TEST_NAMES:%=run-%)

test: setup
	@$(MAKE) $(JOBS) $(OUTPUT_SYNC) suite

test-sanitized: setup
	@$(MAKE) $(JOBS) $(OUTPUT_SYNC) BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g1' \
		SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all' suite

run-test_release: $(SHARED_LIB)
