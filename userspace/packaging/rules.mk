# SPDX-License-Identifier: GPL-2.0-only
#   make install          copy files under $(DESTDIR)$(PREFIX); with PART=tool or
#                         PART=modules, only those of one package
#   make install-modules  after that, build the modules for each kernel, by DKMS
#   make uninstall        undo both
#   make deb, rpm, arch   two packages of that kind in $(BUILD)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
SBINDIR ?= $(PREFIX)/sbin
# Only the command line sets this, as the name is a common one.
PART :=

install-files = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' SBINDIR='$(SBINDIR)' \
	PART='$(PART)' BUILD='$(BUILD)' VERSION=$(ZDENSE_VERSION) SONAME=$(SONAME) userspace/packaging/files.sh

.PHONY: install install-modules uninstall deb rpm arch test-install
install: userspace
	@$(install-files) install

install-modules: install
	@test -z '$(DESTDIR)' || \
		{ echo "install-modules acts on this machine, so it takes no DESTDIR" >&2; exit 1; }
	'$(SBINDIR)/zdense-modules' remove
	'$(SBINDIR)/zdense-modules' add
	@# An old kernel for which they do not build is no reason to fail.
	'$(SBINDIR)/zdense-modules' build || \
		'$(SBINDIR)/zdense-modules' build "$$(uname -r)"

uninstall:
	@$(install-files) uninstall

deb rpm arch:
	@userspace/packaging/make-package.sh $@ $(ZDENSE_VERSION) $(BUILD)

# $(call install-tests,SCRIPT,TESTS): run its share of INSTALL_TESTS, or all if none is named.
install-tests = $(if $(if $(INSTALL_TESTS),$(2),all),BUILD=$(BUILD) userspace/tests/packaging/$(1) $(2))

test-install: deb $(BUILD)/tool-test/fill-memory
	$(call install-tests,debian.sh,$(filter-out %_arm64,$(INSTALL_TESTS)))
	$(call install-tests,debian-arm64.sh,$(filter %_arm64,$(INSTALL_TESTS)))

$(addprefix userspace/tests/packaging/,staging.sh shared.sh): | $(BUILD)/zdense $(SHARED_LIB)
HOST_TESTS += $(addprefix userspace/tests/packaging/,staging.sh shared.sh scripts.sh modules.sh)
TEST_PACKAGES += binutils bzip2 pkgconf python3
SLOW_PACKAGES += build-essential debhelper fakeroot libarchive-tools makepkg rpm zstd
SLOW_TARGETS += deb rpm arch
SLOW_COMMANDS += userspace/tests/packaging/packages.sh userspace/tests/packaging/arm64.sh
SLOWEST_COMMANDS += userspace/tests/packaging/debian.sh userspace/tests/packaging/debian-arm64.sh
SLOW_COMMANDS += $(foreach kernel,6.12 newest,'userspace/tests/packaging/run-services.sh $(BUILD) $(kernel)')
