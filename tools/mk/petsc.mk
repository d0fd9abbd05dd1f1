# The race inside PETSc. Its headers are taken as system headers, which our warnings do not cover.

BENCH_PACKAGES += libpetsc-real-dev
PETSC_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags petsc mpi))
$(BUILD)/obj/tools/bench/bench_petsc.o: RS_CFLAGS += $(PETSC_FLAGS)
$(BUILD)/tidy/tools/bench/bench_petsc.ok: TIDY_FLAGS += $(PETSC_FLAGS)
$(BUILD)/bench/bench_petsc: $(BUILD)/obj/tools/bench/rivals.o
$(BUILD)/bench/bench_petsc: RS_LIBS = $(STATIC_LIB) $(DEP_LIBS) $(shell pkg-config --libs petsc mpi) -pthread -lm
