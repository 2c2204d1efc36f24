# SPDX-License-Identifier: GPL-2.0-only
# The first release stays usable. The slow tests build it from the history.

userspace/tests/compat/files.sh: | $(BUILD)/zdense
CHECK_TESTS += userspace/tests/compat/files.sh
SLOW_PACKAGES += git
SLOW_COMMANDS += userspace/tests/compat/programs.sh userspace/tests/compat/upgrade.sh
