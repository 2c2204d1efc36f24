# SPDX-License-Identifier: GPL-2.0-only
# The codecs on packs; see Documentation/internals/pack-figures.rst.

.PHONY: bench-packs packs-page
bench-packs: kbuild-bench corpus-$(MACHINE_SET)
	@$(GUEST)/install-packages.sh python3
	@mkdir -p $(RESULTS)/packs
	@PYTHONPATH=$(SUITE) python3 -B userspace/research/packs/packs.py $(KBUILD_BENCH) \
		'$(CORPUS)/$(MACHINE_SET)' $(RESULTS)/packs/$(MACHINE_SET) >$(RESULTS)/packs/$(MACHINE_SET).rst
	@sed -n '/^==* /,$$p' $(RESULTS)/packs/$(MACHINE_SET).rst

packs-page:
	cp $(RESULTS)/packs/machines-held-out.rst Documentation/internals/pack-figures.rst
