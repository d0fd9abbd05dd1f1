# The route without root, which is also the test against FLINT 3: `make regenerate` and the suite,
# with the libraries from conda-forge in a prefix.

.PHONY: test-prefix
test-prefix: setup
	@MAKE='$(MAKE) $(JOBS) $(OUTPUT_SYNC)' sh tests/install/prefix.sh $(BUILD)/prefix
