# SPDX-License-Identifier: GPL-2.0-only
#
# Plots waveform.txt to standard output. The caller sets "chip".

set terminal pngcairo size 960,600 font "DejaVu Sans,10"
set multiplot layout 3,1 title "One scan line at the outputs of the emulated ".chip noenhanced
set autoscale xfix
set offsets 0, 0, 50, 50
set lmargin 11
set grid
unset key

do for [channel = 1:3] {
	set ylabel word("red green blue", channel)." (mV)"
	if (channel == 3) {
		set xlabel "dot clocks from the first pixel"
	}
	plot "waveform.txt" using 0:channel with steps linewidth 2 \
		linecolor rgb word("#c82020 #189030 #2050d0", channel)
}
