# SPDX-License-Identifier: GPL-2.0-only
# The library's objects, for both Kbuild and the userspace build. The includer
# sets zdense-machine to the target's name as "uname -m" gives it.

# In zdense.ko, even if it has zdense-fast alone
zdense-fast-lib += codec_table.o stream.o verify.o
zdense-fast-lib += $(addprefix common/,bit_list.o)
zdense-fast-lib += $(addprefix page/,zdense_fast.o)
zdense-fast-lib += $(addprefix page/model/,classifier.o features.o predict.o strides.o)
zdense-fast-lib += $(addprefix page/fast/,fast_classifier_tables.o fast_decode.o fast_encode.o fast_masks.o)
zdense-fast-lib += $(addprefix page/fast/,huffman.o huffman_tables.o sequences_decode.o sequences_encode.o)

# In zdense.ko with all its algorithms
zdense-lib += $(addprefix common/,rans.o sort_cost.o)
zdense-lib += $(addprefix bwt/,bwt.o bwt_rans.o mtf.o rank_model.o rank_tables.o repeats.o)
zdense-lib += $(addprefix bwt/,suffix_sort.o word_filter.o word_unfilter.o)
zdense-lib += $(addprefix csn2/,csn.o csn2.o csn2_array.o csn2_decimal.o csn2_records.o)
zdense-lib += $(addprefix csn2/,csn2_segment.o decimal.o fields_rebuild.o fields_sort.o)
zdense-lib += $(addprefix csn2/,trend.o)
zdense-lib += $(addprefix page/,attempts.o classifier_tables.o decode.o)
zdense-lib += $(addprefix page/,zdense.o zdense_max.o)
zdense-lib += $(addprefix page/model/,matches_parse.o matches_search.o plan.o)
zdense-lib += $(addprefix page/model/,recurring.o words_parse.o words_rebuild.o)
zdense-lib += $(addprefix page/rans/,byte_table.o numbers.o own_table.o rans_coder.o rans_kinds.o)
zdense-lib += $(addprefix page/rans/,rans_matches.o rans_tables.o rans_words.o rans_x4.o)
zdense-lib += $(addprefix page/rans/,table_choice.o tokens.o)
zdense-lib += $(addprefix page/columns/,columns.o columns_fit.o records.o)
zdense-lib += $(addprefix page/mixer/,mixer.o mixer_coder.o mixer_matches.o mixer_tables.o)
zdense-lib += $(addprefix page/mixer/,mixer_words.o)
zdense-lib += $(addprefix page/pack/,pack.o fitted.o history.o pack_decode.o pack_encode.o queue.o)
zdense-lib += $(addprefix page/pack/,blender.o pack_steps.o step_parser.o step_tables.o steps.o)

# Each port adds its objects if it is the one for that machine.
include $(wildcard $(dir $(lastword $(MAKEFILE_LIST)))arch/*/objects.mk)

zdense-lib += $(zdense-fast-lib)

# In zdense_extra.ko
zdense-extra-lib += $(addprefix extra/bwt_rans4/,binary_rans.o bwt_rans4.o nibble_mtf.o)
zdense-extra-lib += $(addprefix extra/bwt_rle/,bwt_rle.o rotations.o shannon.o)
zdense-extra-lib += $(addprefix extra/dp_flip/,dp_flip.o flip_cut.o)
zdense-extra-lib += $(addprefix extra/lzmq/,bit_planes.o golomb_lz.o lzmq.o mq.o)
