# The manual's pictures of bundled tables. `make figures` redraws them in docs/images, and the suite
# fails if one is out of date.

FIGURES := stability.svg trees.svg

$(BUILD)/figures/stability.svg: $(ROWSMITH)
	@$(ROWSMITH) report smith6p tsit5da fehlberg45 --no-race --svg-dir $(@D)

$(BUILD)/figures/trees.svg: $(ROWSMITH)
	@mkdir -p $(@D)
	@$(ROWSMITH) conditions --from 3 --order 5 --format svg > $@

.PHONY: figures check-figures
figures: $(FIGURES:%=$(BUILD)/figures/%)
	cp $^ docs/images

check-figures: $(FIGURES:%=$(BUILD)/figures/%)
	@for name in $(FIGURES); do cmp $(BUILD)/figures/$$name docs/images/$$name || \
		{ echo "docs/images/$$name is out of date: run make figures"; exit 1; }; done

suite: check-figures
