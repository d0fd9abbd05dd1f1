# The paper's benchmarks, the stored reference solutions, and the races against other solvers.

$(BUILD)/references: $(BUILD)/obj/tools/bench/references.o $(STATIC_LIB)
	@$(LINK) $^ $(RS_LIBS) -o $@

.PHONY: references
references: $(BUILD)/references
	$< > $(BUILD)/references.c
	cp $(BUILD)/references.c integrate/problems/stored_references.c

$(BUILD)/paper/paper: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tools/bench/paper*.c)) $(STATIC_LIB)
	@mkdir -p $(@D)
	@$(LINK) $^ $(RS_LIBS) -o $@

# `make paper SECTIONS='orders pde'` runs only those.
.PHONY: paper
paper: setup
	@$(MAKE) $(JOBS) $(BUILD)/paper/paper
	@$(BUILD)/paper/paper $(BUILD)/paper $(SECTIONS)

# Races against other solvers. RADAU5 is loaded from R's deSolve when a program runs, so only the
# targets that run one install R.
BENCH_PACKAGES += libsundials-dev
WITH_SUNDIALS := $(BUILD)/bench/bench_sundials $(BUILD)/bench/bench_validation
WITH_RADAU5 := $(BUILD)/bench/bench_radau5 $(BUILD)/bench/bench_validation
$(WITH_SUNDIALS): $(BUILD)/obj/tools/bench/rivals.o $(BUILD)/obj/tools/bench/rival_sundials.o
$(WITH_RADAU5): $(BUILD)/obj/tools/bench/rivals.o $(BUILD)/obj/tools/bench/rival_radau5.o
$(WITH_SUNDIALS): LDLIBS += -lsundials_cvode -lsundials_ida
$(WITH_RADAU5): LDLIBS += -rdynamic
# The archive has to come after those objects too.
$(sort $(WITH_SUNDIALS) $(WITH_RADAU5)): RS_LIBS = $(STATIC_LIB) $(DEP_LIBS) -pthread -lm $(LDLIBS)

.PHONY: radau5-setup
bench bench-radau5 bench-validation: radau5-setup
radau5-setup: bench-setup
	@sh tools/scripts/install-packages.sh r-cran-desolve
