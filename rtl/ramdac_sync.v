// SPDX-License-Identifier: GPL-2.0-only
//
// Two flip-flops that bring one level into another clock's domain.

module ramdac_sync (
	input  wire clk,
	input  wire in,
	output wire out
);
	(* async_reg = "true" *) reg [1:0] stages = 0;

	always @(posedge clk)
		stages <= {stages[0], in};

	assign out = stages[1];
endmodule
