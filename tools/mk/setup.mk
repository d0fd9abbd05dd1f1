# Debian packages, installed when missing.

BUILD_PACKAGES += gcc g++ libc6-dev pkg-config libmpfr-dev libflint-dev libcminpack-dev \
	libcjson-dev libopenblas-dev liblapacke-dev
TEST_PACKAGES += libcmocka-dev libboost-dev libxml2-utils git python3-scipy

# Arb is a package of its own only where FLINT is older than 3, hence the question mark.
.PHONY: setup
setup:
	@sh tools/scripts/install-packages.sh $(BUILD_PACKAGES) 'libflint-arb-dev?' $(TEST_PACKAGES)
