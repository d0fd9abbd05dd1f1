# The shared library, installing, the source tarball and the Debian package.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
LDCONFIG ?= ldconfig

# Raise the number when a program linked to the old library would no longer work with the new.
SONAME := librowsmith.so.0
SHARED_LIB := $(BUILD)/librowsmith.so.$(VERSION)
TARBALL := $(BUILD)/rowsmith-$(VERSION).tar.gz

ifdef MACOS
SHARED_FLAGS := -Wl,-install_name,@rpath/$(SONAME) -Wl,-dead_strip_dylibs
else
SHARED_FLAGS := -Wl,-soname,$(SONAME) -Wl,--version-script,tools/packaging/exports.map -Wl,--as-needed
endif

all: $(SHARED_LIB)

$(SHARED_LIB): $(LIB_OBJECTS) tools/packaging/exports.map
	@echo "LD $@"
	@$(LINK) -shared $(SHARED_FLAGS) $(LIB_OBJECTS) $(RS_LIBS) -o $@

INSTALLER = BUILD='$(BUILD)' VERSION='$(VERSION)' SONAME='$(SONAME)' DESTDIR='$(DESTDIR)' \
	PREFIX='$(PREFIX)' BINDIR='$(BINDIR)' LIBDIR='$(LIBDIR)' INCLUDEDIR='$(INCLUDEDIR)' \
	DATADIR='$(DATADIR)' LDCONFIG='$(LDCONFIG)' sh tools/packaging/install.sh

.PHONY: install uninstall dist deb test-install
install: all
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

dist:
	@sh tools/packaging/dist.sh '$(TARBALL)'

deb: setup
	@sh tools/scripts/install-packages.sh dpkg-dev
	@rm -rf '$(BUILD)/deb'
	@$(MAKE) $(JOBS) install DESTDIR='$(BUILD)/deb' PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@sh tools/packaging/deb.sh '$(BUILD)' '$(VERSION)' '$(SONAME)'

test-install: setup
	@sh tools/scripts/install-packages.sh dpkg-dev git groff-base
	@CC='$(CC)' CXX='$(CXX)' bash tests/install/run.sh
