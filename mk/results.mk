# Repeats the command that each table in results/ records, and emits its header, into
# $(BUILD)/results. On the kind of machine that made them, the files come out the same.

RESULTS := $(basename $(wildcard results/*.json))

$(BUILD)/results/%.json: results/%.json $(ROWSMITH)
	@mkdir -p $(@D)
	$(ROWSMITH) $(shell sed -n 's/^  "command": "rowsmith \(.*\)",$$/\1/p' $<) -o $@

$(BUILD)/results/%.h: $(BUILD)/results/%.json
	$(ROWSMITH) emit $< --format c -o $@

.PHONY: repeat-results
repeat-results: $(RESULTS:%=$(BUILD)/%.h)
	@diff -rq -x README.md results $(BUILD)/results && echo 'All results repeat exactly.'
