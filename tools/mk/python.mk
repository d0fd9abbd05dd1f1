# The Python package: installed with pip, tested, and checked by flake8 and mypy.

.PHONY: test-python
test-python: libraries
	@sh tools/scripts/install-packages.sh git python3-venv python3-scipy python3-flake8 python3-mypy
	@$(MAKE) -s $(JOBS) all
	@BUILD='$(BUILD)' CC='$(CC)' bash tests/python/run.sh
