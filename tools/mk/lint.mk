# clang-format and clang-tidy on all code. Emitted headers in results/ and test data are not code.

CODE := $(shell find $(wildcard $(LAYERS) cli include tests tools examples) -path tests/data -prune \
	-o \( -name '*.[ch]' -o -name '*.cpp' \) -print)
TIDY_SOURCES = $(filter-out $(TIDY_ELSEWHERE),$(filter %.c,$(CODE)))

# The steps that the static analyser may spend on the paths of one function; this is clang's default.
ANALYSER_STEPS ?= 225000
ANALYSER = -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS)

.PHONY: format lint lint-format
format:
	@clang-format -i $(CODE)

lint-format:
	@clang-format --dry-run --Werror $(CODE)

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(BUILD)/libs
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- -std=c11 $(RS_CPPFLAGS) $(TIDY_FLAGS) $(ANALYSER) \
		> $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

# Expanded late, because fragments that are read after this one add to TIDY_ELSEWHERE.
TIDY_STAMPS = $(TIDY_SOURCES:%.c=$(BUILD)/tidy/%.ok)
.SECONDEXPANSION:
lint: lint-format $$(TIDY_STAMPS)
