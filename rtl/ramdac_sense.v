// SPDX-License-Identifier: GPL-2.0-only
//
// SENSE, CHANGED, the MONITOR register and its interrupt, in the bus clock's domain.

module ramdac_sense #(
	parameter [0:0] HAS_SENSE = 1,
	parameter [0:0] HAS_IRQ = 1
) (
	input  wire clk,
	input  wire rst,
	input  wire pin,
	input  wire write,
	input  wire enable_in,
	input  wire clear,
	output reg sense,
	output reg changed,
	output wire irq
);
	wire synced_pin;
	reg enable;

	ramdac_sync pin_in (.clk(clk), .in(pin), .out(synced_pin));

	// A change wins over a write that clears CHANGED in the same clock.
	always @(posedge clk) begin
		sense <= HAS_SENSE && synced_pin;
		if (write)
			enable <= enable_in;
		if (write && clear)
			changed <= 0;
		if (synced_pin != sense)
			changed <= 1;
		if (rst || !HAS_SENSE)
			{enable, changed} <= 0;
	end

	assign irq = HAS_IRQ && enable && changed;
endmodule
