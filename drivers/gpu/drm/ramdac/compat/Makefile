# SPDX-License-Identifier: GPL-2.0-only
#
# What an older kernel lacks. Only the Kbuild file of a build outside the kernel's
# tree includes this.
#
# Each header here is first compiled with COMPAT_PROBE, which leaves just a use of
# one kernel interface. If that fails, every source file gets the header, whose
# other half stands in for the interface. include/ has stand-ins for whole headers,
# and is searched after the kernel's.

compat := drivers/gpu/drm/ramdac/compat
compat-found := $(patsubst $(src)/%.h,%.found,$(wildcard $(src)/$(compat)/*.h))

# Taken now, before kbuild adds the next line's flags to them. Under -Werror, any warning
# would pass for a missing interface. -Wno-error spares the kernel's -Werror=NAME flags.
compat-flags := $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) -include linux/compiler_types.h -DMODULE \
	-DKBUILD_MODNAME='"probe"' -DCOMPAT_PROBE -Wno-error -S -o /dev/null -x c
subdir-ccflags-y += -I$(src)/$(compat)/include $(addprefix -include $(obj)/,$(compat-found))
targets += $(compat-found)

compat-try = $(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(compat-flags)

# A failure counts only if the header's #include lines compile by themselves.
quiet_cmd_compat_probe = PROBE   $<
      cmd_compat_probe = : $(KERNELRELEASE) $(CURDIR); mkdir -p $(@D); \
	if ! $(compat-try) $< 2>/dev/null; then \
		grep '^$(pound)include' $< | $(compat-try) -; \
		echo '$(pound)include "$(abspath $<)"'; \
	fi >$@

$(obj)/%.found: $(src)/%.h include/generated/autoconf.h FORCE
	$(call if_changed,compat_probe)

$(obj)/drivers/gpu/drm/ramdac: $(addprefix $(obj)/,$(compat-found))
