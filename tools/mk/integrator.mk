# At -O2, GCC vectorises only loops whose length it knows.
$(addprefix $(BUILD)/obj/integrate/,stepper_double.o derivatives.o lu.o sparse_lu.o): RS_CFLAGS += -ftree-vectorize

$(BUILD)/bench/bench_arkode: RS_LIBS += -lsundials_arkode
