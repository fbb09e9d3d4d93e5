// SPDX-License-Identifier: GPL-2.0-only
//
// Shares a memory with one port, on the dot clock, between the picture and the CPU. The picture
// goes first. At 32 bits a pixel it takes every visible clock, and the CPU waits for blanking.

module ramdac_share #(
	parameter MEMORY_BITS = 17
) (
	input  wire clk,
	input  wire rst,
	input  wire stb,
	input  wire we,
	input  wire [MEMORY_BITS-3:0] adr,
	output reg ack,
	output reg [31:0] dat_r,

	input  wire dot_clk,
	input  wire scan_read,
	input  wire [MEMORY_BITS-3:0] scan_address,
	input  wire reserved,			// The CPU may not have this clock either.

	// The memory takes its write data and byte selects from the Wishbone cycle.
	output wire [MEMORY_BITS-3:0] ram_address,
	output wire ram_write,
	input  wire [31:0] ram_data		// In the clock after the address
);
	// An access is outstanding while these two differ.
	reg asked = 0, served = 0;
	reg waiting, in_progress = 0;
	wire dot_asked, bus_served;

	ramdac_sync ask (.clk(dot_clk), .in(asked), .out(dot_asked));
	ramdac_sync answer (.clk(clk), .in(served), .out(bus_served));

	always @(posedge clk) begin
		ack <= 0;
		if (rst) begin
			waiting <= 0;
		end else if (asked == bus_served) begin
			if (waiting)
				{waiting, ack} <= {1'b0, stb};
			else if (stb && !ack)
				{waiting, asked} <= {1'b1, !asked};
		end
	end

	wire cpu_turn = dot_asked != served && !in_progress && !scan_read && !reserved;

	assign ram_address = scan_read ? scan_address : adr;
	assign ram_write = cpu_turn && we;

	always @(posedge dot_clk) begin
		in_progress <= cpu_turn;
		if (in_progress)
			{served, dat_r} <= {!served, ram_data};
	end
endmodule
