# Builds the library and the command into $(BUILD). Further targets live in tools/mk/, one topic a file.

BUILD ?= build
CFLAGS ?= -O2 -g
LAYERS := base trees tableau conditions solvers import check integrate derive emit report
VERSION := $(shell sed -n 's/^\#define RS_VERSION "\(.*\)"/\1/p' include/rowsmith/base.h)

# `make WERROR=-Werror` makes warnings fatal; a newer compiler must not break a user's build.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
MACOS := $(filter Darwin,$(shell uname -s))
FEATURES := -D_POSIX_C_SOURCE=200809L $(if $(MACOS),-D_DARWIN_C_SOURCE,-D_DEFAULT_SOURCE)
RS_CPPFLAGS = -I. -Iinclude $(FEATURES) $(DEP_CPPFLAGS) $(CPPFLAGS)
RS_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS) $(CFLAGS) $(SANITIZE)
RS_LIBS = $(DEP_LIBS) -pthread -ldl -lm $(LDLIBS)
LINK = $(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS)

LIB_SOURCES := $(sort $(shell find $(LAYERS) -name "*.c" ! -path "*/templates/*"))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) $(BUILD)/obj/bundle_data.o
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard cli/*.c))
BUNDLED := $(sort $(wildcard data/recipes/*.json data/tables/*.json results/*.json))
STATIC_LIB := $(BUILD)/librowsmith.a
ROWSMITH := $(BUILD)/rowsmith

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
all: $(ROWSMITH)

# Found on first use, so that `make test` can install the libraries first.
DEP_CPPFLAGS = $(shell cat $(BUILD)/cppflags)
DEP_LIBS = $(shell cat $(BUILD)/libs)
FIND_LIBRARIES = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' LDFLAGS='$(LDFLAGS)' \
	sh tools/scripts/find-libraries.sh $(BUILD)
$(BUILD)/libs: tools/scripts/find-libraries.sh
	@$(FIND_LIBRARIES)

$(BUILD)/obj/%.o: %.c $(BUILD)/libs
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/conditions/kernel_%.o: RS_CFLAGS += -ffp-contract=fast

# The folders are prerequisites so that a removed file leaves the bundle.
$(BUILD)/bundle_data.c: tools/scripts/bundle.sh $(BUNDLED) $(wildcard data/* results)
	@mkdir -p $(@D)
	@sh tools/scripts/bundle.sh $(BUNDLED) > $@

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
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN))
MAKEFLAGS += --no-print-directory

include $(sort $(wildcard tools/mk/*.mk))
-include $(shell find $(BUILD)/obj -name "*.d" 2>/dev/null)
