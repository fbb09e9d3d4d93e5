// SPDX-License-Identifier: GPL-2.0-only

#include "monitor.h"

#include <fstream>

bool Picture::save(const char *ppm_path) const
{
	std::ofstream file(ppm_path, std::ios::binary);

	file << "P6\n" << width << ' ' << height << "\n255\n";
	for (uint32_t rgb : pixels)
		file.put(rgb >> 16).put(rgb >> 8).put(rgb);
	file.close();
	return file.good();
}

/* Whatever VSYNC's polarity, a field runs from the end of one pulse to the end of the next. */
void Monitor::vsync_edge()
{
	if (!field.lines.empty()) {
		if (++edges_after_lines < 2)
			return;

		bool interlaced = field.line_clocks && (clock - field.sync_end) % field.line_clocks;

		fields.push_back(std::move(field));
		finished = !interlaced || fields.size() == 2;
		field = Field();
		edges_after_lines = 0;
	}
	field.sync_end = clock;
}

void Monitor::add(const Dot &dot)
{
	if (finished)
		return;

	if (clock && dot.vsync != previous.vsync)
		vsync_edge();

	if (field.sync_end && !dot.blank) {
		if (previous.blank || field.lines.empty()) {
			if (field.lines.empty())
				field.first_line = clock;
			else if (field.lines.size() == 1)
				field.line_clocks = clock - field.first_line;
			field.lines.emplace_back();
		}
		field.lines.back().push_back(dot.rgb);
	}

	previous = dot;
	clock++;
}

Picture Monitor::picture() const
{
	if (!finished)
		return {};

	/* The top field's first line comes half a line sooner after VSYNC. */
	auto delay = [](const Field &f) { return f.first_line - f.sync_end; };
	size_t top = delay(fields.back()) < delay(fields.front());
	Picture picture;

	picture.width = fields[0].lines[0].size();
	for (const Field &f : fields)
		picture.height += f.lines.size();

	for (size_t y = 0; y < picture.height; y++) {
		const auto &lines = fields[(y + top) % fields.size()].lines;
		size_t line = y / fields.size();

		if (line >= lines.size() || lines[line].size() != picture.width)
			return {};
		picture.pixels.insert(picture.pixels.end(), lines[line].begin(), lines[line].end());
	}
	return picture;
}
