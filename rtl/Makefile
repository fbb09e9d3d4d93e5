# SPDX-License-Identifier: GPL-2.0-only
#
# make program CHIP=hd153109fs MAIN=/path/main.cpp OUT=/path
#	links a program with the Card of sim/card.h into OUT/card.

BUILD := $(abspath ../build/rtl)
CORE := $(wildcard ramdac_*.v)

# The simulated cards, as parameters of sim/bench.v
card.hd153109fs := CHIP=hd153109
card.am8151a := CHIP=am8151a HAS_OVERLAY=1
card.usc1850 := CHIP=usc185x BPP=32 MEMORY_BITS=22

DEFAULTS := CHIP=ladder BPP=8 MEMORY_BITS=21 STROBE_NS=60 HAS_TABLE=0 HAS_OVERLAY=0 OPTIONS=1
NAMES := $(foreach default,$(DEFAULTS),$(firstword $(subst =, ,$(default))))

# $(call setting,CARD,NAME), with a chip's name in quotes
plain = $(patsubst $2=%,%,$(lastword $(filter $2=%,$(DEFAULTS) LADDER_BITS=8 $(card.$1))))
setting = $(if $(filter CHIP,$2),'"$(plain)"',$(plain))
parameters = $(foreach name,$(NAMES),-G$(name)=$(call setting,$1,$(name)))
macros = $(foreach name,$(NAMES) LADDER_BITS,-DCARD_$(name)=$(call setting,$1,$(name)))

VERILATOR_ROOT_DIR = $(shell verilator --getenv VERILATOR_ROOT)
VERILATE := verilator -Wall --cc -O3 --x-assign fast --x-initial fast -y .
INCLUDES = -isystem $(VERILATOR_ROOT_DIR)/include -isystem $(VERILATOR_ROOT_DIR)/include/vltstd
COMPILE = $(CXX) -std=c++17 -O2 $(INCLUDES)
OURS = $(COMPILE) -Wall -Wextra -Werror -I$(CURDIR)/sim
HEADERS := $(wildcard sim/*.h)
COMMON := $(addprefix $(BUILD)/,verilated.o dac.o monitor.o)

.PHONY: program
.DELETE_ON_ERROR:
.SECONDARY:

ifeq ($(MAKECMDGOALS),program)
ifeq ($(and $(card.$(CHIP)),$(MAIN),$(OUT)),)
$(error Give MAIN, OUT, and a CHIP of hd153109fs, am8151a or usc1850)
endif
endif

program: $(OUT)/card

$(OUT)/card: $(MAIN) sim/card.cpp $(BUILD)/$(CHIP)/model.o $(BUILD)/$(CHIP)/board.o $(COMMON) FORCE
	@mkdir -p $(@D)
	$(OURS) $(call macros,$(CHIP)) -o $@ $(filter-out FORCE,$^) -pthread

# The same OUT may be given another CHIP or MAIN.
.PHONY: FORCE
FORCE:

$(BUILD)/verilated.o:
	@mkdir -p $(@D)
	printf '#include "%s"\n' verilated.cpp verilated_threads.cpp | $(COMPILE) -O1 -c -o $@ -xc++ -

$(BUILD)/%.o: sim/%.cpp $(HEADERS)
	@mkdir -p $(@D)
	$(OURS) -c -o $@ $<

$(BUILD)/%/model.o: sim/bench.v $(CORE) Makefile
	@rm -rf $(@D) && mkdir -p $(@D)
	$(VERILATE) --Mdir $(@D) $(call parameters,$*) $<
	cat $(@D)/V*.cpp | $(COMPILE) -I$(@D) -c -o $@ -xc++ -

$(BUILD)/%/board.o: sim/board.cpp $(BUILD)/%/model.o $(HEADERS)
	$(OURS) -isystem $(@D) $(call macros,$*) -c -o $@ $<
