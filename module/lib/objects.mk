# SPDX-License-Identifier: GPL-2.0-only
# The library's objects, for both Kbuild and the userspace build.

# In zdense.ko
zdense-lib += codec_table.o
zdense-lib += stream.o
zdense-lib += codec/bwt_rans.o stage/bwt.o stage/suffix_sort.o
zdense-lib += stage/mtf.o stage/rank_model.o tables/bwt_rans.o
zdense-lib += codec/csn2.o codec/csn2_array.o codec/csn2_records.o
zdense-lib += codec/csn2_segment.o stage/csn.o stage/trend.o
zdense-lib += stage/lanes_rebuild.o stage/lanes_sort.o
zdense-lib += codec/csn2_decimal.o stage/decimal.o
zdense-lib += stage/repeats.o stage/sort_cost.o stage/word_filter.o
zdense-lib += stage/rans.o
zdense-lib += codec/zdense.o codec/zdense_max.o codec/page.o codec/contest.o
zdense-lib += codec/plan.o codec/quick.o codec/adaptive.o
zdense-lib += codec/guess.o stage/survey.o stage/strides.o tables/page_guess.o
zdense-lib += stage/words_parse.o stage/words_rebuild.o stage/matches_parse.o
zdense-lib += stage/kinds_fixed.o stage/words_fixed.o stage/matches_fixed.o
zdense-lib += stage/tokens.o stage/numbers.o stage/table_choice.o stage/wide_rans.o
zdense-lib += stage/byte_table.o stage/own_table.o tables/page_fixed.o
zdense-lib += stage/words_mixed.o stage/matches_mixed.o tables/page_mixed.o
zdense-lib += stage/mixer.o stage/matches_search.o

# In zdense_extra.ko
zdense-extra-lib += codec/bwt_rans4.o stage/binary_rans.o stage/nibble_mtf.o
zdense-extra-lib += codec/bwt_rle.o stage/rotations.o stage/shannon.o
zdense-extra-lib += codec/dp_flip.o
zdense-extra-lib += codec/lzmq.o
zdense-extra-lib += stage/bit_planes.o
zdense-extra-lib += stage/flip_cut.o
zdense-extra-lib += stage/golomb_lz.o
zdense-extra-lib += stage/mq.o
