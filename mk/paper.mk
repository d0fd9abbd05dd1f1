# The paper's benchmarks, and the reference solutions of the race.

$(BUILD)/references: $(BUILD)/obj/bench/references.o $(STATIC_LIB)
	@$(LINK) $^ $(RS_LIBS) -o $@

.PHONY: references
references: $(BUILD)/references
	$< smith6p19 > $(BUILD)/references.c
	cp $(BUILD)/references.c problems/references.c

$(BUILD)/paper/paper: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard bench/paper*.c)) $(STATIC_LIB)
	@mkdir -p $(@D)
	@$(LINK) $^ $(RS_LIBS) -o $@

# `make paper SECTIONS='orders pde'` runs only those.
.PHONY: paper
paper: setup
	@$(MAKE) $(JOBS) $(BUILD)/paper/paper
	@$(BUILD)/paper/paper $(BUILD)/paper $(SECTIONS)

BENCH_PACKAGES += libsundials-dev
$(BUILD)/bench/bench_sundials: LDLIBS += -lsundials_cvode -lsundials_ida
