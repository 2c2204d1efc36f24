# SPDX-License-Identifier: GPL-2.0-only
# The papers' experiments; see Documentation/internals/papers.rst.
#
#   make papers [EXPERIMENTS='csn lzmq'] [FILES=directory]
#   make papers-page    put the current tables into that page

PAPERS_PACKAGES += bzip2 libstb-dev libzstd-dev ncompress unicode-data zlib1g-dev
PAPERS_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/papers/*.c))

$(BUILD)/papers: $(PAPERS_OBJS) $(filter-out $(BUILD)/obj/userspace/tool/main.o,$(TOOL_OBJS)) \
		$(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@

# A second make, as the peers are looked for when the rules are read.
.PHONY: papers papers-page papers-program
papers-program:
	@userspace/tests/guest/install-packages.sh $(sort $(PAPERS_PACKAGES))
	+@$(MAKE) -s $(BUILD)/papers

# Variables from the command line reach the shell through its environment.
papers: papers-program
	@set --; \
	if [ -n "$$FILES" ]; then \
		[ -d "$$FILES" ] || { echo "make papers: FILES is not a directory: $$FILES" >&2; exit 1; }; \
		for file in "$$FILES"/*; do [ ! -f "$$file" ] || set -- "$$@" "$$file"; done; \
	fi; \
	$(BUILD)/papers $$EXPERIMENTS -- "$$@"

papers-page: papers-program
	$(BUILD)/papers >$(BUILD)/papers.rst
	awk -f userspace/research/papers/splice.awk $(BUILD)/papers.rst Documentation/internals/papers.rst >$(BUILD)/papers-page.rst
	cp $(BUILD)/papers-page.rst Documentation/internals/papers.rst
