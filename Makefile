# Builds the library and the command into $(BUILD). Further targets live in mk/, one topic a file.

BUILD ?= build
CFLAGS ?= -O2 -g
LAYERS := base trees tableau conditions solvers import check diagnose integrator problems benchmark derive emit plot report
VERSION := $(shell sed -n 's/^\#define RS_VERSION "\(.*\)"/\1/p' include/rowsmith/base.h)

# `make WERROR=-Werror` makes warnings fatal; a newer compiler must not break a user's build.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
RS_CPPFLAGS = -I. -Iinclude -D_POSIX_C_SOURCE=200809L -D_DEFAULT_SOURCE $(DEP_CPPFLAGS) $(CPPFLAGS)
RS_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS) $(CFLAGS) $(SANITIZE)
RS_LIBS = $(DEP_LIBS) -pthread -ldl -lm $(LDLIBS)
LINK = $(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS)

LIB_SOURCES := $(wildcard $(LAYERS:%=%/*.c) $(LAYERS:%=%/*/*.c))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) $(BUILD)/obj/bundle_data.o
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard cli/*.c))
BUNDLED := $(sort $(wildcard recipes/*.json tables/*.json results/*.json))
STATIC_LIB := $(BUILD)/librowsmith.a
ROWSMITH := $(BUILD)/rowsmith

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
all: $(ROWSMITH)

# Probed on first use, so that `make test` can install the libraries first.
DEP_CPPFLAGS = $(file <$(BUILD)/cppflags)
DEP_LIBS = $(file <$(BUILD)/libs)
$(BUILD)/libs: scripts/probe.sh
	@mkdir -p $(@D)
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' LDFLAGS='$(LDFLAGS)' sh scripts/probe.sh $(@D)

$(BUILD)/obj/%.o: %.c $(BUILD)/libs
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/conditions/kernel_%.o: RS_CFLAGS += -ffp-contract=fast

# The folders are prerequisites so that a removed file leaves the bundle.
$(BUILD)/bundle_data.c: scripts/bundle.sh $(BUNDLED) $(wildcard recipes tables results)
	@mkdir -p $(@D)
	@sh scripts/bundle.sh $(BUNDLED) > $@

$(BUILD)/obj/bundle_data.o: $(BUILD)/bundle_data.c base/bundle.h $(BUILD)/libs
	@mkdir -p $(@D)
	@$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) -c $< -o $@

$(STATIC_LIB): $(LIB_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(ROWSMITH): $(CLI_OBJECTS) $(STATIC_LIB)
	@echo "LD $@"
	@$(LINK) $^ $(RS_LIBS) -o $@

clean:
	rm -rf $(BUILD)

# Sub-makes use every core unless the caller chose a job count.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
MAKEFLAGS += --no-print-directory

include $(sort $(wildcard mk/*.mk))
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
