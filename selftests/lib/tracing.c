// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "tracing.h"
#include "util.h"

#define TRACING	"/sys/kernel/tracing/"

bool tracing_works(void)
{
	return !access(TRACING, F_OK);
}

void tracing_start(const char *events)
{
	char path[128];

	snprintf(path, sizeof(path), TRACING "events/%s/enable", events);
	MUST(!tracing_works() || write_file(path, "1"));
}

void tracing_stop(void)
{
	MUST(!tracing_works() || write_file(TRACING "events/enable", "0"));
}

const char *tracing_take(void)
{
	const char *text;

	if (!tracing_works())
		return "";

	text = read_file(TRACING "trace", NULL);
	MUST(!close(open(TRACING "trace", O_WRONLY | O_TRUNC)));

	return text;
}
