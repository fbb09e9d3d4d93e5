// SPDX-License-Identifier: GPL-2.0-only
//
// Delays some signals by a number of clocks, which may be 0.

module ramdac_delay #(
	parameter WIDTH = 1,
	parameter CLOCKS = 1
) (
	input  wire clk,
	input  wire [WIDTH-1:0] in,
	output wire [WIDTH-1:0] out
);
	// The top stage is spare, so that there is a register even if CLOCKS is 0.
	reg [WIDTH*(CLOCKS+1)-1:0] stages;
	wire [WIDTH*(CLOCKS+1)-1:0] taps;
	wire [WIDTH-1:0] unused_spare;

	assign {unused_spare, taps} = {stages, in};
	assign out = taps[WIDTH*CLOCKS +: WIDTH];

	always @(posedge clk)
		stages <= taps;
endmodule
