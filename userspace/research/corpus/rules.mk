# SPDX-License-Identifier: GPL-2.0-only
# Each of these captures whichever of its pages the directory CORPUS lacks:
#
#   make corpus             those to train and to measure on
#   make corpus-measure     only those to measure on, of x86 programs
#   make corpus-arm64       only those of arm64 programs
#   make corpus-dict        zstd's dictionary, and the pages that it is trained on
#   make corpus-held-out    those for the published figures
#   make corpus-machines    the whole machines to tune on
#   make corpus-machines-held-out   the other whole machines

CORPUS ?= $(or $(ZDENSE_CACHE),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/zdense)/corpus
GENERATORS := $(addprefix $(BUILD)/corpus/,integer-pages hard-pages data-pages)
CORPUS_TOOLS := $(addprefix $(BUILD)/corpus/,sample-pages machine-pages tag-pointers) $(GENERATORS)

$(GENERATORS): $(BUILD)/obj/userspace/research/corpus/generator.o
$(BUILD)/corpus/data-pages: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/corpus/data/*.c))

$(CORPUS_TOOLS): $(BUILD)/corpus/%: $(BUILD)/obj/userspace/research/corpus/%.o \
		$(patsubst %,$(BUILD)/obj/userspace/tool/%.o,common/args common/message pages/sampler \
			pages/sampler_process pages/pagemap pages/process)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

CORPUS_TARGETS := corpus corpus-measure corpus-arm64 corpus-dict corpus-held-out corpus-machines \
	corpus-machines-held-out

.PHONY: $(CORPUS_TARGETS)
$(CORPUS_TARGETS): $(CORPUS_TOOLS)
	+@userspace/research/corpus/make-corpus.sh $(BUILD) '$(CORPUS)' \
		$(if $(filter corpus,$@),train train-i386 train-data measure arm64,$(@:corpus-%=%))

.PHONY: arm64-sampler
corpus corpus-arm64: arm64-sampler
arm64-sampler:
	@$(GUEST)/install-packages.sh $(ARM64_PACKAGES)
	+@$(call cross-make,aarch64-linux-gnu) $(BUILD)/aarch64-linux-gnu/corpus/sample-pages

userspace/tests/corpus/corpus.sh: | $(CORPUS_TOOLS)
HOST_TESTS += userspace/tests/corpus/corpus.sh
TEST_PACKAGES += jq perl
