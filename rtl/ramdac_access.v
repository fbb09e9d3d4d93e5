// SPDX-License-Identifier: GPL-2.0-only
//
// One access to a register: its wait states, the DAC's strobes, and the handshake that takes it
// to the dot clock's domain. An access needs the handshake unless it is to STATUS, to IRQ, or to
// a DAC with registers, whose CPU port is asynchronous.

module ramdac_access #(
	parameter BUS_KHZ = 40000,
	parameter ACCESS_NS = 250,
	parameter STROBE_NS = 60,
	parameter [0:0] DAC_REGISTERS = 1,
	parameter [0:0] DAC_RAM = 0,
	parameter [0:0] DAC_READABLE = 1,
	parameter [0:0] DAC_SELECTS = 0		// The chip selects must be active for the picture.
) (
	input  wire clk,
	input  wire rst,
	input  wire stb,
	input  wire we,
	input  wire [10:0] adr,
	input  wire [7:0] dat,
	output reg ack,

	// The access. These hold still for as long as dot_held is 1.
	output reg [10:0] address,
	output reg [7:0] data,
	output reg write,
	output wire last,			// The access ends with this clock.

	input  wire dot_clk,
	output wire dot_rst,
	output wire dot_held,			// An access has crossed,
	output wire dot_first,			// and this is its first clock.

	output reg dac_rd_n = 1,
	output reg dac_wr_n = 1,
	output reg [2:0] dac_enable_n = 3'b111,
	output reg dac_drive = 0,
	input  wire [7:0] dac_data_in,
	output reg [7:0] dac_result
);
	function integer clocks(input integer ns);
		clocks = (ns * ((BUS_KHZ + 9) / 10) + 99999) / 100000;
	endfunction

	function integer max(input integer a, input integer b);
		max = a > b ? a : b;
	endfunction

	// The longest set-up or hold time in the datasheets is the Am8151A's 12 ns.
	localparam MARGIN = clocks(15);
	localparam STROBE = clocks(STROBE_NS);
	// The Wishbone cycle has one clock before the counters start, and two after they end.
	localparam WAIT = max(max(clocks(ACCESS_NS), 2 * STROBE) - 3, 0);
	localparam STROBE_ON = MARGIN - 1;
	localparam STROBE_OFF = STROBE_ON + STROBE;
	localparam STEPS = STROBE_OFF + MARGIN;
	localparam BITS = $clog2(max(WAIT, STEPS) + 1);

	// Reset is stretched until the dot clock's domain has seen it.
	reg resetting = 1;
	wire reset_seen;

	ramdac_sync reset_out (.clk(dot_clk), .in(resetting), .out(dot_rst));
	ramdac_sync reset_back (.clk(clk), .in(dot_rst), .out(reset_seen));

	always @(posedge clk)
		resetting <= rst || (resetting && !reset_seen);

	// The grant takes three dot clocks. In those, a DAC with bare RAM gets the address, latches
	// it, and latches the entry.
	reg request = 0;
	reg [2:0] age;
	wire granted;

	ramdac_sync request_out (.clk(dot_clk), .in(request), .out(dot_held));
	ramdac_sync grant_back (.clk(clk), .in(age[2]), .out(granted));

	always @(posedge dot_clk)
		age <= dot_held ? {age[1:0], 1'b1} : 3'b000;

	assign dot_first = dot_held && !age[0];

	reg busy, strobed, strobe;
	reg [BITS-1:0] remaining, step;

	wire crosses = adr[10] ? !DAC_REGISTERS : we && adr[9:1] != 0;
	wire has_strobe = adr[10] && (DAC_REGISTERS || DAC_RAM) && (we || DAC_READABLE);
	wire start = stb && !busy && !ack && !granted && !resetting && !reset_seen;
	wire ready = busy && (!request || granted);
	wire stepping = ready && strobed && step != STEPS[BITS-1:0];
	wire strobe_next = stepping && step != STROBE_OFF[BITS-1:0] &&
			   (strobe || step == STROBE_ON[BITS-1:0]);
	wire [2:0] colour = 3'b001 << address[9:8];

	assign last = ready && !stepping && remaining == 0;

	always @(posedge clk) begin
		ack <= last && stb;
		strobe <= strobe_next;
		dac_rd_n <= !(strobe_next && !write);
		dac_wr_n <= !(strobe_next && write);
		if (DAC_SELECTS)
			dac_enable_n <= dac_drive ? ~colour : 3'b000;
		else
			dac_enable_n <= DAC_RAM && strobe_next ? ~colour : 3'b111;

		if (strobe)
			dac_result <= dac_data_in;
		if (stepping)
			step <= step + 1'b1;
		if (remaining != 0)
			remaining <= remaining - 1'b1;

		if (start) begin
			{address, data, write} <= {adr, dat, we};
			{busy, request, strobed} <= {1'b1, crosses, has_strobe};
			dac_drive <= has_strobe && we;
			remaining <= WAIT[BITS-1:0];
			step <= 0;
		end
		if (last || rst)
			{busy, request, dac_drive} <= 0;
		if (rst)
			ack <= 0;
	end
endmodule
