# Repeats the command that each table in results/ records, and emits its header, into
# $(BUILD)/results. On the kind of machine that made them, the files come out the same.

# Smith3Air was tuned on a mechanism that is not part of the project.
LEFT_OUT := $(if $(wildcard ../shared/saprc99.json),,smith3air)
RESULTS := $(filter-out $(LEFT_OUT:%=results/%),$(basename $(wildcard results/*.json)))

$(BUILD)/results/%.json: results/%.json $(ROWSMITH)
	@mkdir -p $(@D)
	$(ROWSMITH) $(shell sed -n 's/^  "command": "rowsmith \(.*\)",$$/\1/p' $<) -o $@

$(BUILD)/results/%.h: $(BUILD)/results/%.json
	$(ROWSMITH) emit $< --format c -o $@

.PHONY: repeat-results
repeat-results: $(RESULTS:%=$(BUILD)/%.h)
	@diff -rq -x README.md $(LEFT_OUT:%=-x '%.*') results $(BUILD)/results
	@echo 'All results$(LEFT_OUT:%= but %, whose mechanism is missing,) repeat exactly.'
