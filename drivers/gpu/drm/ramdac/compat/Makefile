# SPDX-License-Identifier: GPL-2.0-only
#
# Stand-ins for what an older kernel lacks. The driver's own Makefile does not include
# this file. The Kbuild file of an external build does, and so may an older kernel's tree.
#
# Each header here is first compiled with COMPAT_PROBE, which leaves just a use of
# one kernel interface. If that fails, every source file gets the header, whose
# other half stands in for the interface. include/ has stand-ins for whole headers,
# and is searched after the kernel's.

compat := $(if $(KBUILD_EXTMOD),drivers/gpu/drm/ramdac/)compat
compat-found := $(patsubst %.h,$(compat)/%.found,\
	$(notdir $(sort $(wildcard $(src)/$(compat)/*.h))))

# Taken now, before kbuild adds the next line's flags to them. Under -Werror, any warning
# would pass for a missing interface. -Wno-error spares the kernel's -Werror=NAME flags.
compat-flags := $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) -include linux/compiler_types.h -DMODULE \
	-DKBUILD_MODNAME='"probe"' -DCOMPAT_PROBE -Wno-error -S -o /dev/null -x c
subdir-ccflags-y += -I$(src)/$(compat)/include -iquote $(src)/$(compat) \
	-include $(obj)/$(compat)/all.found
targets += $(compat-found) $(compat)/all.found

# A change of interface that shows only as one of these warnings could give a module that crashes.
subdir-ccflags-y += -Werror=int-conversion -Werror=incompatible-pointer-types

compat-try = $(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(compat-flags)

# A failure counts only if the header's #include lines compile by themselves.
quiet_cmd_compat_probe = PROBE   $<
      cmd_compat_probe = : $(KERNELRELEASE) $(abspath $(objtree)); mkdir -p $(@D); \
	if ! $(compat-try) $< 2>/dev/null; then \
		grep '^$(pound)include' $< | $(compat-try) -; \
		echo '$(pound)include "$(<F)"'; \
	fi >$@

$(obj)/%.found: $(src)/%.h $(objtree)/include/generated/autoconf.h FORCE
	$(call if_changed,compat_probe)

# One file, since sparse takes only a few -include options.
quiet_cmd_compat_join = GEN     $@
      cmd_compat_join = cat $(real-prereqs) >$@

$(obj)/$(compat)/all.found: $(addprefix $(obj)/,$(compat-found)) FORCE
	$(call if_changed,compat_join)

compat-users := $(if $(KBUILD_EXTMOD),drivers/gpu/drm/ramdac,\
	$(ramdac-y) $(ramdac-m) $(ramdac-mmio-y) $(ramdac-vga-common-y) $(ramdac-vga-y) \
	$(ramdac-svga-y) $(ramdac-front-y) $(ramdac-isa-y) $(ramdac-pci-y) $(ramdac-emu-y) tests)
$(addprefix $(obj)/,$(compat-users)): $(obj)/$(compat)/all.found
