# SPDX-License-Identifier: GPL-2.0-only
#
# The programs are static, and use the ioctls directly, so that they also run
# from a bare initramfs.

OUT := ../build/selftests
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
TEST_FLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Werror \
	-isystem $(KERNEL_SOURCE)/tools/testing/selftests \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libdrm))

LIB := $(patsubst %.c,$(OUT)/%.o,$(wildcard lib/*.c))
PROGRAMS := $(patsubst %.c,$(OUT)/%,$(wildcard *.c))

all: $(PROGRAMS)

$(PROGRAMS): %: %.o $(LIB)
	$(CC) $(CFLAGS) -static -o $@ $^ -lm

$(OUT)/%.o: %.c $(wildcard lib/*.h)
	@mkdir -p $(@D)
	$(CC) $(TEST_FLAGS) $(CFLAGS) -c -o $@ $<
