# SPDX-License-Identifier: GPL-2.0-only
# Each directory under userspace/ brings its own targets in a rules.mk.

define HELP
Build
  userspace        the default: build/zdense, libzdense.a and libzdense.so.2 [CC= CFLAGS= LDFLAGS=]
  modules          the kernel modules, in build/modules [KDIR=headers]
  zram             those, and zram.ko for Linux 6.12 or later [KDIR=headers KSRC=source]
                   with ZDENSE_FAST_ONLY=y, both have zdense-fast alone
  html             the manual, in build/html; needs Sphinx
  clean            remove build/
  help             this list

Install
  install          the tool, the libraries and the modules' source [PREFIX= LIBDIR= DESTDIR=]
  install-modules  that, and build the modules for each kernel, with DKMS
  uninstall        undo both
  deb              two Debian packages, in build/ [DEB_HOST_ARCH=]
  rpm              the same for Fedora
  arch             the same for Arch Linux

Try and test
  check            the tests that need only a C compiler and bash; about a minute
* demo             swap a program's memory in a guest, and compare the RAM used [KERNEL=]
* test             those, KUnit under sanitizers, kselftests in guests and a short fuzzing run
* test-all         that, more kernels and processors, debug kernels, test-install and prove;
                   after a failure, RESUME=1 runs only what has not passed
* test-install     install in Debian guests, as the README says to [INSTALL_TESTS=]
* test-minimal     demo, lint and test in minimal Debian roots [RELEASES='12 13']
* lint             style, static checks, warnings, layers and the manual's links
* prove            prove the framing and decoders safe, with Frama-C [PROOFS=]
* fuzz             the long fuzzing runs [FUZZ_SECONDS= FUZZ_TARGETS=]
* fuzz-coverage    the lines that those runs reached

Test one part
  kunit-native     the KUnit suites as a program, under ASan and UBSan [SUITES=pattern]
* kunit            the same suites in User Mode Linux [SUITES=pattern]
* selftests        build the kselftests
* guest-6.1        build the modules for a guest that has Debian's Linux 6.1
* guest-6.12       or its 6.12; add -arm64-16k or -armmp for Arm
* guest-6.12-rt    or that with PREEMPT_RT
* guest-newest     or the newest that Debian has; that, 6.1 and 6.12 take -arm64
* debug-modular    build a debug kernel with zdense as modules
* debug-built-in   or with zdense built in
* debug-uml        or for User Mode Linux
* debug-kcsan      or with KCSAN on zramdense, in place of the other checkers
* clang-kernel     build a kernel by Clang, with ThinLTO and kCFI
* clang-arm64-64k  or one for arm64, with kCFI and 64 KiB pages
* clang-6.12-arm64  or only the modules; also for 6.1 and newest

Measure
* bench            sizes and times of every algorithm [BENCH_ALGORITHMS= CALGARY=]
* bench-held-out   the same on programs that no design was chosen by
* bench-swap       times of whole faults and jobs, in User Mode Linux
* bench-device     the swap device beside stock zram, there too [DEVICES= MACHINE_SET= PACKING=now]
* bench-device-machines  only the RAM that it takes, and cold reads [ROWS= MACHINES= RUNS=]
* bench-device-faults  only the faults on pages that have just left
* bench-device-jobs  only the jobs in half their RAM [DEVICE_JOBS=]
  device-report    print those results again
* device-page      write those of the held-out machines into the README and the manual
* device-traces    record the jobs' swap traffic, into the corpus [DEVICE_JOBS=]
* bench-zram       the RAM that zram uses, in a guest
* bench-routes     the RAM that zram takes with each algorithm, in guests
* bench-uml        times inside User Mode Linux
* bench-arm64      instructions a page on arm64, counted under qemu-user [ARM64_PAGE_KIB=]
  bench-latency    the longest that each codec holds the vector unit, on x86-64
* bench-packs      the codecs on packs of whole machines [MACHINE_SET=]
  packs-page       write those of the held-out machines into the manual
* bench-store      the store on two threads, and fio on the device beside zram
* bench-scale      the device's time and RAM at one size, and at ten times that [SCALE_MIB=]
* bench-replay     what each policy of packing costs, on the jobs' traces [POLICIES=]
* bench-redis      how much Redis holds in a guest with little RAM
* kbuild-bench     build the benchmark on the objects that Kbuild makes for a stock kernel
* figures          run the benchmarks, and then figures-page
  figures-page     write the results into the manual
* papers           the papers' experiments [EXPERIMENTS= FILES=directory]
* papers-page      write their tables into the manual
* corpus           capture the pages to train and to measure on [CORPUS=directory]
* corpus-measure   only those to measure on, of x86 programs
* corpus-arm64     only those of arm64 programs, in guests with 4 and 16 KiB pages
* corpus-held-out  those for the published figures
* corpus-machines  every page of four whole machines, to tune the swap device on
* corpus-machines-held-out  four others, for its published figures
* corpus-dict      train zstd's dictionary, for the benchmarks

Change a codec
* tables           train tables on the corpus, into build/tables [MODELS=]
  known-answers    record the encoders' output, for the self-test and the fingerprints
  fingerprints     only the fingerprints
  golden-streams   add streams that every later version must decode [ALGORITHMS=]

* needs Debian 12 or 13 on x86-64, and installs the packages that it lacks.
BUILD=directory replaces build/.
endef

BUILD ?= build

.DEFAULT_GOAL := userspace
.DELETE_ON_ERROR:

# Elsewhere than on Debian, these stop before anything is built or downloaded.
DEBIAN_TARGETS := demo test test-% lint prove fuzz fuzz-coverage kunit selftests guest-% debug-% \
	bench bench-% device-page device-traces trace-kernel kbuild-% figures papers papers-page corpus corpus-% tables clang-%
DEBIAN_GOALS := $(filter-out bench-latency,$(filter $(DEBIAN_TARGETS),$(MAKECMDGOALS)))
ifneq ($(DEBIAN_GOALS),)
ifneq ($(shell userspace/tests/guest/need-debian.sh $(MAKECMDGOALS) && echo yes),yes)
$(error this system cannot make $(DEBIAN_GOALS))
endif
endif

include userspace/lib/rules.mk userspace/store/rules.mk
include module/rules.mk
include userspace/tool/rules.mk userspace/packaging/rules.mk
include $(sort $(wildcard userspace/tests/*/rules.mk userspace/research/*/rules.mk))
include userspace/tests/test.mk

SPHINXBUILD ?= sphinx-build

.PHONY: help html clean
help:
	@:$(info $(HELP))

# Every page is read anew, or the warnings of an unchanged one would not be repeated.
html:
	@command -v $(SPHINXBUILD) >/dev/null || \
		{ echo "make html needs $(SPHINXBUILD); on Debian, install python3-sphinx" >&2; exit 1; }
	$(SPHINXBUILD) -q -E -n -W --keep-going -b html -d $(BUILD)/doctrees Documentation $(BUILD)/html

clean:
	$(RM) -r $(BUILD)
