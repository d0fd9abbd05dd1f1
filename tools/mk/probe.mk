# The equations that `probe` writes are templates too, compiled into the library by emit.mk.
$(BUILD)/solver_sources.c: $(wildcard emit/templates/probe_*)

# Other people's solvers under `probe`. SOLVERS='gsl petsc' picks some.
SOLVERS := scipy gsl odeint arkode petsc octave desolve julia examples emitted

.PHONY: test-probed
test-probed: setup
	@sh tools/scripts/install-packages.sh libgsl-dev libsundials-dev libpetsc-real-dev octave \
		r-cran-desolve r-cran-jsonlite python3-flake8 python3-mypy
	@$(MAKE) $(JOBS) $(ROWSMITH)
	@CC='$(CC)' CXX='$(CXX)' bash tests/probed/run.sh $(BUILD) $(SOLVERS)
