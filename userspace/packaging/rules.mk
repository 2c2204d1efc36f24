# SPDX-License-Identifier: GPL-2.0-only
#   make install          copy files under $(DESTDIR)$(PREFIX), and nothing else
#   make install-modules  after that, build the modules for each kernel, by DKMS
#   make uninstall        undo both
#   make deb              two packages in $(BUILD)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
ZDENSE_VERSION := $(shell sed -n 's/^.define ZDENSE_VERSION "\(.*\)"/\1/p' include/zdense.h)

install-files = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' \
	BUILD='$(BUILD)' VERSION=$(ZDENSE_VERSION) userspace/packaging/files.sh

.PHONY: install install-modules uninstall deb test-install
install: userspace
	@$(install-files) install

install-modules: install
	@test -z '$(DESTDIR)' || \
		{ echo "install-modules acts on this machine, so it takes no DESTDIR" >&2; exit 1; }
	'$(PREFIX)/sbin/zdense-modules' remove
	'$(PREFIX)/sbin/zdense-modules' add
	@# An old kernel whose source is gone is no reason to fail.
	'$(PREFIX)/sbin/zdense-modules' build || \
		'$(PREFIX)/sbin/zdense-modules' build "$$(uname -r)"

uninstall:
	@$(install-files) uninstall

deb:
	@userspace/packaging/make-deb.sh $(BUILD)

test-install: deb
	BUILD=$(BUILD) userspace/tests/packaging/debian.sh

userspace/tests/packaging/staging.sh: | $(BUILD)/zdense
HOST_TESTS += userspace/tests/packaging/staging.sh userspace/tests/packaging/scripts.sh
TEST_PACKAGES += bzip2 pkgconf
SLOW_TARGETS += deb
SLOW_COMMANDS += userspace/tests/packaging/debian.sh \
	$(foreach kernel,6.12 newest,'userspace/tests/packaging/run-services.sh $(BUILD) $(kernel)')
