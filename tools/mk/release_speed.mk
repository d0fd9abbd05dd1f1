# bench_release compares the search with that of an earlier release, built here from git's history.

EARLIER_COMMIT := aa08d9d
EARLIER := $(BUILD)/$(EARLIER_COMMIT)

$(EARLIER)/build/rowsmith:
	@mkdir -p $(EARLIER)
	@git archive $(EARLIER_COMMIT) | tar -x -C $(EARLIER) \
		&& $(MAKE) -s $(JOBS) -C $(EARLIER) BUILD=build CFLAGS='$(CFLAGS)' WERROR= > /dev/null \
		|| echo 'Commit $(EARLIER_COMMIT) cannot be built from this checkout.'

.PHONY: both-releases
bench bench-release: both-releases
bench bench-release: export ROWSMITH_EARLIER = $(EARLIER)/build/rowsmith
bench bench-release: export ROWSMITH_CURRENT = $(ROWSMITH)
both-releases: bench-setup
	@$(MAKE) -s $(JOBS) $(ROWSMITH) $(EARLIER)/build/rowsmith
