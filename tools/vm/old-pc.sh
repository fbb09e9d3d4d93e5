# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the variables are those of tools/vm/run
#
# The part of tools/vm/run that boots DOSBox-X or Bochs. Neither loads a kernel itself, so
# they get a disk. Their two serial ports go to files.

cylinders=80 heads=16 sectors=63

# Usage: chain_to_grub KERNEL_COMMAND_LINE
#
# With lnxboot.img before it, GRUB is a kernel that syslinux can start.
chain_to_grub() {
	printf '%s\n' 'set root=hd0,msdos1' "linux /vmlinuz $1" 'initrd /initrd' \
		"set gfxpayload=$gfxpayload" boot >"$work/grub.cfg"
	printf '%s\n' 'DEFAULT grub' 'LABEL grub' 'LINUX grub' >"$work/syslinux.cfg"
	grub-mkimage -O i386-pc -p / -c "$work/grub.cfg" biosdisk part_msdos fat linux vbe boot |
		cat /usr/lib/grub/i386-pc/lnxboot.img - >"$work/grub"
	boot_files+=("$work/grub")
}

# One FAT partition from the second track on, with syslinux
make_disk() {
	local disk=$work/disk size=$((cylinders * heads * sectors)) offset=$((sectors * 512)) words
	local boot_files=("$work"/{vmlinuz,initrd,syslinux.cfg})

	words="${append/ttyS0/ttyS0,115200} nosmp noapic nolapic acpi=off tsc=reliable"
	# Linux 6.1 has one delay for all drivers. This is what the driver asks of later kernels.
	words+=' cryptomgr.notests drm.vblankoffdelay=250'
	printf '%s\n' 'DEFAULT linux' 'LABEL linux' 'KERNEL vmlinuz' 'INITRD initrd' \
		"APPEND $words" >"$work/syslinux.cfg"
	[ -z "$gfxpayload" ] || chain_to_grub "$words" || return
	cp "$image" "$work/vmlinuz"
	mv "$work/initramfs" "$work/initrd"

	cp /usr/lib/SYSLINUX/mbr.bin "$disk" && truncate -s $((size * 512)) "$disk" &&
		sfdisk "$disk" <<<"start=$sectors, type=e, bootable" &&
		mformat -i "$disk@@$offset" -T $((size - sectors)) -h $heads -s $sectors -H $sectors &&
		mcopy -i "$disk@@$offset" "${boot_files[@]}" :: &&
		syslinux --install --offset $offset "$disk"
}

# The slow PC: 100 million instructions a second, and 1 us for a bus cycle
start_dosbox() {
	cat >dosbox.conf <<-END
		[dosbox]
		machine=${vga:-vgaonly}
		memsize=127
		captures=.
		iodelay=1000
		[video]
		vmemdelay=1000
		$(printf '%s\n' "${extra[@]}")
		[cpu]
		cputype=pentium_ii
		core=normal
		cycles=fixed 100000
		turbo=true
		stop turbo on key=false
		integration device=true
		[midi]
		mididevice=none
		[serial]
		serial1=file file:log
		serial2=file file:output
		[autoexec]
		imgmount 2 disk -size 512,$sectors,$heads,$cylinders -fs none
		boot -l c
	END
	exec "$RAMDAC_CACHE/dosbox/usr/bin/dosbox-x" -conf dosbox.conf -nogui -nomenu -fastlaunch \
		-nopromptfolder
}

# SDL saves each frame that differs from the one before.
start_bochs() {
	local usr=$RAMDAC_CACHE/bochs/usr rom=vgabios extension=none slot=''

	[ -z "$vga" ] || rom=vgabios-cirrus extension=cirrus
	[ "$vga" != cirrus ] || slot=', slot1=cirrus'
	cat >bochsrc <<-END
		megs: 128
		cpu: ips=100000000
		clock: sync=none
		romimage: file="$usr/share/bochs/BIOS-bochs-latest"
		vgaromimage: file="$usr/share/vgabios/$rom.bin"
		pci: enabled=1, chipset=i440fx$slot
		vga: ${extra[*]/%/,} extension=$extension, update_freq=5, realtime=0
		display_library: sdl2
		sound: driver=dummy
		speaker: enabled=0
		ata0-master: type=disk, path=disk, cylinders=$cylinders, heads=$heads, spt=$sectors
		boot: disk
		com1: enabled=1, mode=file, dev=log
		com2: enabled=1, mode=file, dev=output
	END
	echo c >commands
	LTDL_LIBRARY_PATH=$usr/lib/x86_64-linux-gnu/bochs/plugins BXSHARE=$usr/share/bochs \
		SDL_VIDEO_DUMMY_SAVE_FRAMES=1 exec "$usr/bin/bochs-bin" -q -f bochsrc
}

# These machines cannot turn themselves off, so the emulator is stopped from outside.
boot_old_pc() {
	local began=$SECONDS emulator status=0

	[ -d "$RAMDAC_CACHE/$machine" ] || die "$machine is not ready: run tools/vm/fetch-program $machine"
	make_disk >"$work/stderr" 2>&1 || die "cannot make a boot disk: $(<"$work/stderr")"

	step "Booting Linux $release in $machine"
	(cd "$work" && HOME=$work SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy "start_$machine") \
		</dev/null &>"$work/stderr" &
	emulator=$!
	trap 'kill -KILL $emulator 2>/dev/null; rm -rf "$work"' EXIT

	until grep -aqsE 'guest: exit status [0-9]+.?$|Kernel panic' "$work/log"; do
		kill -0 $emulator 2>/dev/null || break
		((!seconds || SECONDS - began < seconds)) || { status=124; break; }
		sleep 0.2
	done
	{ kill -KILL $emulator; wait $emulator; } 2>/dev/null
	trap 'rm -rf "$work"' EXIT

	touch "$work"/{log,output}
	tr -d '\r' <"$work/log" >"$log"
	cat "$work/output"
	mkdir -p "$screenshots"
	find "$screenshots" -maxdepth 1 \( -name '*.png' -o -name '*.bmp' \) -delete
	find "$work" -maxdepth 1 \( -name '*.png' -o -name '*.bmp' \) -exec mv -t "$screenshots" {} +

	return $status
}
