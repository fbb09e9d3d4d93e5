// SPDX-License-Identifier: GPL-2.0-only
//
// HSYNC, VSYNC and composite sync, active high and two clocks behind the counters.

module ramdac_pulses (
	input  wire clk,
	input  wire running,
	input  wire interlace,
	input  wire equalise,
	input  wire [11:0] h_sync,
	input  wire [11:0] h_sync_end,
	input  wire [11:0] h_half,
	input  wire [11:0] v_sync,
	input  wire [11:0] v_sync_end,
	input  wire [11:0] h,
	input  wire [11:0] v,
	input  wire new_dot,
	output reg hsync,
	output reg vsync,
	output reg csync
);
	// These follow from TIMING, which is constant while the counters run.
	reg [11:0] h_mid_slot, width, broad_width, v_equalise, v_equalise_end;

	always @(posedge clk) begin
		h_mid_slot <= h_sync - h_half;
		width <= h_sync_end - h_sync;
		broad_width <= h_half - width;
		v_equalise <= (v_sync << 1) - v_sync_end;
		v_equalise_end <= (v_sync_end << 1) - v_sync;
	end

	wire in_vsync = v >= v_sync && v < v_sync_end;
	wire hsync_slot = new_dot && h == h_sync;
	wire mid_slot = new_dot && h == h_mid_slot;

	reg line_hsync, line_vsync;
	reg slot_vsync, slot_equalise;		// The second includes the slots of the first.
	reg [11:0] slot_dot;

	always @(posedge clk) begin
		line_hsync <= h >= h_sync && h < h_sync_end;
		line_vsync <= in_vsync;

		if (hsync_slot || mid_slot)
			slot_dot <= 0;
		else if (new_dot)
			slot_dot <= slot_dot + 1'b1;

		if (hsync_slot || (interlace && mid_slot)) begin
			slot_vsync <= in_vsync;
			slot_equalise <= v >= v_equalise && v < v_equalise_end;
		end

		if (!running)
			{line_hsync, line_vsync, slot_vsync, slot_equalise} <= 0;
	end

	wire vertical = interlace ? slot_vsync : line_vsync;

	always @(posedge clk) begin
		hsync <= line_hsync;
		vsync <= vertical;

		if (!equalise)
			csync <= line_hsync ^ vertical;
		else if (slot_equalise)
			csync <= slot_dot < (slot_vsync ? broad_width : width >> 1);
		else
			csync <= line_hsync;
	end
endmodule
