# Debian packages, installed when missing.

BUILD_PACKAGES += gcc g++ libc6-dev pkg-config libmpfr-dev libflint-dev libcminpack-dev \
	libcjson-dev libopenblas-dev liblapacke-dev
TEST_PACKAGES += g++ libcmocka-dev libboost-dev libxml2-utils git python3-scipy

# Libraries that are there, from wherever, need no package and so no root. Arb is a package of its
# own only where FLINT is older than 3, hence the question mark.
.PHONY: libraries setup
libraries:
	@[ -e $(BUILD)/libs ] || $(FIND_LIBRARIES) 2>/dev/null \
		|| sh tools/scripts/install-packages.sh $(BUILD_PACKAGES) 'libflint-arb-dev?' \
		|| $(FIND_LIBRARIES)

setup: libraries
	@sh tools/scripts/install-packages.sh $(TEST_PACKAGES)
