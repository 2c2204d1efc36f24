# SPDX-License-Identifier: GPL-2.0-only
# The two promises of Documentation/internals/contributing.rst. The slow tests build
# the first release from the history.

userspace/tests/compat/files.sh: | $(BUILD)/zdense
CHECK_TESTS += userspace/tests/compat/files.sh
SLOW_PACKAGES += git
SLOW_COMMANDS += userspace/tests/compat/programs.sh userspace/tests/compat/upgrade.sh
