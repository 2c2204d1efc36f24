# SPDX-License-Identifier: GPL-2.0-only
# make corpus captures whichever pages the directory CORPUS lacks.
# make corpus-measure leaves out the training sets, which only make tables reads.

CORPUS ?= $(or $(ZDENSE_CACHE),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/zdense)/corpus
GENERATORS := $(addprefix $(BUILD)/corpus/,integer-pages hard-pages data-pages)
CORPUS_TOOLS := $(addprefix $(BUILD)/corpus/,sample-pages rewrite-pointers) $(GENERATORS)

$(GENERATORS): $(BUILD)/obj/userspace/research/corpus/generator.o
$(BUILD)/corpus/data-pages: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/corpus/data/*.c))

$(CORPUS_TOOLS): $(BUILD)/corpus/%: $(BUILD)/obj/userspace/research/corpus/%.o \
		$(patsubst %,$(BUILD)/obj/userspace/tool/%.o,common/args common/message pages/sampler \
			pages/sampler_process)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

.PHONY: corpus corpus-measure
corpus corpus-measure: $(CORPUS_TOOLS)
	+@userspace/research/corpus/make-corpus.sh $(BUILD)/corpus '$(CORPUS)' $(if $(filter corpus,$@),all,measure)

userspace/tests/corpus/corpus.sh: | $(CORPUS_TOOLS)
HOST_TESTS += userspace/tests/corpus/corpus.sh
TEST_PACKAGES += jq perl
