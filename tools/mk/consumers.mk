# Emitted tables in the solvers and compilers they are meant for. FORMATS='petsc kpp' picks some;
# `linters` stands for flake8 and mypy on our Python. `julia` and `numpy2`, which is `scipy` under
# NumPy 2, take their packages from conda-forge, and are skipped outside CI without micromamba.

CONSUMER_PACKAGES_petsc := libpetsc-real-dev
CONSUMER_PACKAGES_sundials := libsundials-dev
CONSUMER_PACKAGES_fortran := gfortran
CONSUMER_PACKAGES_kpp := gfortran
CONSUMER_PACKAGES_python := python3-numpy
CONSUMER_PACKAGES_matlab := octave
CONSUMER_PACKAGES_rust := rustc
CONSUMER_PACKAGES_latex := texlive-latex-base
CONSUMER_PACKAGES_scipy := python3-scipy
CONSUMER_PACKAGES_gsl := libgsl-dev
CONSUMER_PACKAGES_linters := python3-scipy python3-flake8 python3-mypy
FORMATS := scipy numpy2 gsl petsc odeint sundials fortran kpp kpp-c micm python matlab rust julia latex linters

.PHONY: test-consumers
test-consumers: setup
	@sh tools/scripts/install-packages.sh $(sort $(foreach f,$(FORMATS),$(CONSUMER_PACKAGES_$(f))))
	@$(MAKE) $(JOBS) $(ROWSMITH)
	@CC='$(CC)' CXX='$(CXX)' bash tests/consumers/run.sh $(BUILD) $(FORMATS)
