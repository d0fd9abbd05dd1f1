# clang-format and clang-tidy on all code. Emitted headers in results/ and test data are not code.

CODE := $(shell find $(wildcard $(LAYERS) cli include tests tools examples) -path tests/data -prune \
	-o \( -name '*.[ch]' -o -name '*.cpp' \) -print)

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

lint: lint-format $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(CODE)))

# Some programs include a header that the command writes when they run, so the linter needs a sample.
define lint_with # the program, its header, the arguments that write it, and further flags
$(BUILD)/tidy/$(1)/$(2): $(ROWSMITH)
	@mkdir -p $$(@D)
	@$(ROWSMITH) $(3) -o $$@ 2>/dev/null
$(BUILD)/tidy/$(1).ok: $(BUILD)/tidy/$(1)/$(2)
$(BUILD)/tidy/$(1).ok: private TIDY_FLAGS += -isystem $(BUILD)/tidy/$(1) $(4)
endef
SAMPLE := --name method --format
DRIVER := -DORDER=4 -DHAS_DENSE=1 -DPAIR=1 -DTYPE='"rk"'
IDENTIFIERS := -include method.h '-DNAMED(key)=method_\#\#key' '-DMACRO(key)=METHOD_\#\#key'
$(eval $(call lint_with,examples/solve_dae,method.h,emit smith4p6 --form transformed $(SAMPLE) c))
$(eval $(call lint_with,examples/probe/low_storage,equations.h,probe --order 4 --format c))
$(eval $(call lint_with,tests/consumers/gsl,method.h,emit smith4p6 $(SAMPLE) gsl))
$(eval $(call lint_with,tests/consumers/petsc,method.h,emit smith4petsc $(SAMPLE) petsc,$(DRIVER) $$(PETSC_FLAGS)))
$(eval $(call lint_with,tests/consumers/petsc_butcher,method.h,emit smith4ark $(SAMPLE) petsc,$(DRIVER) $$(PETSC_FLAGS)))
$(eval $(call lint_with,tests/consumers/sundials,method.h,emit smith4ark $(SAMPLE) sundials,$(DRIVER)))
$(eval $(call lint_with,tests/header/arrays,method.h,emit smith4p6 $(SAMPLE) c,$$(IDENTIFIERS)))
$(eval $(call lint_with,tests/probed/arkode,equations.h,probe --order 4 --split --format c))
$(eval $(call lint_with,tests/probed/gsl,equations.h,probe --order 4 --format c))
$(eval $(call lint_with,tests/probed/gsl,smith6p_gsl.h,emit smith6p --format gsl))
$(eval $(call lint_with,tests/probed/petsc,equations.h,probe --order 4 --dae --format c,$$(PETSC_FLAGS)))
