# The paper's benchmarks, and the reference solutions of the race.

$(BUILD)/references: $(BUILD)/obj/bench/references.o $(STATIC_LIB)
	@$(LINK) $^ $(RS_LIBS) -o $@

.PHONY: references
references: $(BUILD)/references
	$< smith6p19 > $(BUILD)/references.c
	cp $(BUILD)/references.c integrator/references.c
