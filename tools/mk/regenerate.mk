# The designs of Rodas6P and Tsit5DA from random numbers to validated headers. SEED=N picks another.

SEED ?= 0

.PHONY: regenerate
regenerate: libraries
	@$(MAKE) $(JOBS) -s $(ROWSMITH) > /dev/null
	@CC='$(CC)' CXX='$(CXX)' sh tools/scripts/regenerate.sh $(BUILD) $(SEED)
