# SPDX-License-Identifier: GPL-2.0-only
# The store's objects, for both Kbuild and the userspace build.
zdense-store := cache.o cost.o idle.o io.o pack.o packer.o policy.o reader.o reclaim.o
zdense-store += scan.o single.o store.o table.o
