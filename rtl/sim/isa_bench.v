// SPDX-License-Identifier: GPL-2.0-only
//
// The example card, with its SRAMs and the slot's data lines.

module isa_bench (
	input  wire clk,
	input  wire dot_clk,
	input  wire resetdrv,
	input  wire [19:0] sa,
	input  wire [7:0] cpu_data,
	output wire [7:0] card_data,
	output wire sd_drive,
	input  wire smemr_n,
	input  wire smemw_n,
	input  wire refresh_n,
	output wire iochrdy,
	output wire irq,
	output wire [14:0] sram_address,
	output wire [3:0] sram_bytes_n,
	output wire sram_oe_n,
	output wire sram_we_n,
	output wire [5:0] red,
	output wire [5:0] green,
	output wire [5:0] blue,
	output wire hsync,
	output wire vsync
);
	wire [7:0] sd;
	wire [31:0] sram_data;
	reg [31:0] sram [0:32767];

	isa_card card (.*);

	assign sd = smemw_n ? 8'bz : cpu_data;
	assign card_data = sd;
	assign sram_data = sram_oe_n ? 32'bz : sram[sram_address];

	always @(posedge sram_we_n)
		for (int i = 0; i < 4; i++)
			if (!sram_bytes_n[i])
				sram[sram_address][8*i +: 8] <= sram_data[8*i +: 8];
endmodule
