// SPDX-License-Identifier: GPL-2.0-only
//
// Bits 0 to 2 of STATUS, IRQ and the retrace interrupt, in the bus clock's domain.

module ramdac_status #(
	parameter [0:0] HAS_STATUS = 1,
	parameter [0:0] HAS_IRQ = 1
) (
	input  wire clk,
	input  wire rst,
	input  wire dot_retrace,
	input  wire dot_field,
	input  wire write_irq,
	input  wire enable_in,
	output wire [2:0] status,
	output reg irq
);
	wire synced_retrace, synced_field;
	reg next_retrace, retrace, field, enable;

	ramdac_sync retrace_in (.clk(clk), .in(dot_retrace), .out(synced_retrace));
	ramdac_sync field_in (.clk(clk), .in(dot_field), .out(synced_field));

	// The two synchronisers can be a clock apart. RETRACE waits for that clock, so that all
	// three bits change together.
	always @(posedge clk) begin
		{retrace, next_retrace} <= {next_retrace, synced_retrace};
		if (next_retrace)
			field <= synced_field;

		if (write_irq)
			{enable, irq} <= {enable_in, 1'b0};
		if (next_retrace && !retrace && (write_irq ? enable_in : enable))
			irq <= 1;
		if (rst || !HAS_IRQ)
			{enable, irq} <= 0;
	end

	assign status = {HAS_STATUS && field, irq, HAS_STATUS && retrace};
endmodule
