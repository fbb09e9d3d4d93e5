// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "log.h"

#define LOG_WARNING	4

static int log_fd = -1;

void log_start(void)
{
	if (log_fd >= 0)
		return;

	log_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	MUST(log_fd >= 0 && lseek(log_fd, 0, SEEK_END) >= 0);
}

static bool log_next(char *record, size_t size)
{
	ssize_t len = read(log_fd, record, size - 1);

	/* The log has overflowed, which only a flood of complaints makes it do. */
	MUST(len > 0 || errno == EAGAIN);
	if (len <= 0)
		return false;

	record[len] = 0;
	record[strcspn(record, "\n")] = 0;
	return true;
}

/* A message that splits the kernel's "Restarting tasks ... done." leaves the end at this level. */
static bool is_complaint(const char *record)
{
	return strtol(record, NULL, 10) <= LOG_WARNING && !strstr(record, ",c;done.");
}

bool log_comes_to_say(const char *text, void (*meanwhile)(void))
{
	double deadline = now_s() + 2 * PATIENCE_S;
	char record[2048];

	do {
		while (log_next(record, sizeof(record))) {
			if (strstr(record, text))
				return true;
			if (is_complaint(record))
				return complain("kernel: %s", record);
		}
		meanwhile();
	} while (now_s() < deadline);

	return complain("the kernel did not log \"%s\"", text);
}

int log_count(const char *text)
{
	char record[2048];
	int count = 0;

	while (log_next(record, sizeof(record)))
		count += !!strstr(record, text);

	return count;
}

bool log_take(const char *text)
{
	return log_count(text) || complain("the kernel did not log \"%s\"", text);
}

bool log_is_clean(void)
{
	char record[2048];
	bool clean = true;

	while (log_fd >= 0 && log_next(record, sizeof(record)))
		if (is_complaint(record))
			clean = complain("kernel: %s", record);

	return clean;
}
