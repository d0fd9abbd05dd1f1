# Builds the examples against an installed Rowsmith. For a prefix of your own, put its bin on PATH
# and its lib/pkgconfig on PKG_CONFIG_PATH.

CFLAGS ?= -O2 -Wall
CPPFLAGS += $(shell pkg-config --cflags rowsmith)
LDFLAGS += -Wl,-rpath,$(shell pkg-config --variable=libdir rowsmith)
LDLIBS += $(shell pkg-config --libs rowsmith) -lm
PROGRAMS := check_table solve_dae derive_method

.PHONY: all clean
all: $(PROGRAMS)

solve_dae: solve_dae.c method.h
	$(LINK.c) $< $(LDLIBS) -o $@

method.h:
	rowsmith emit smith6p --format c --form transformed --name method -o $@

clean:
	rm -f $(PROGRAMS) method.h
