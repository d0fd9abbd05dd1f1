# The solvers that `emit` writes out whole are source files in emit/templates/. The library holds
# each as a string that is named after the file.

SOLVER_SOURCES := emit/templates/scipy_solver.py emit/templates/gsl_step.h
LIB_OBJECTS += $(BUILD)/obj/solver_sources.o
$(STATIC_LIB): $(BUILD)/obj/solver_sources.o

$(BUILD)/solver_sources.c: $(SOLVER_SOURCES)
	@mkdir -p $(@D)
	@{ echo '#include "emit/solver_sources.h"'; for file in $^; do \
		echo "const char rs_$$(basename $${file%.*})_source[] = {"; \
		od -An -v -tu1 $$file | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; done; } > $@

$(BUILD)/obj/solver_sources.o: $(BUILD)/solver_sources.c emit/solver_sources.h $(BUILD)/libs
	@mkdir -p $(@D)
	@$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) -c $< -o $@

# Two emitted solvers beside SciPy's and GSL's own: `make bench-scipy` and `make bench-gsl`.

BENCH_PACKAGES += libgsl-dev python3-scipy

$(BUILD)/emitted/smith6p_gsl.h: $(ROWSMITH)
	@mkdir -p $(@D)
	@$(ROWSMITH) emit smith6p --format gsl -o $@ 2>/dev/null

$(BUILD)/obj/tools/bench/bench_gsl.o $(BUILD)/tidy/tools/bench/bench_gsl.ok: $(BUILD)/emitted/smith6p_gsl.h
$(BUILD)/obj/tools/bench/bench_gsl.o $(BUILD)/tidy/tools/bench/bench_gsl.ok: private RS_CPPFLAGS += -I$(BUILD)
$(BUILD)/bench/bench_gsl: private LDLIBS += -lgsl

.PHONY: bench-scipy
bench: bench-scipy
bench-scipy: bench-setup
	@$(MAKE) -s $(JOBS) $(ROWSMITH)
	@mkdir -p $(BUILD)/emitted
	@$(ROWSMITH) emit smith6p --format scipy -o $(BUILD)/emitted/smith6p.py
	@echo "== scipy"
	@OPENBLAS_NUM_THREADS=1 PYTHONPATH=$(BUILD)/emitted /usr/bin/python3 -B tools/bench/bench_scipy.py
