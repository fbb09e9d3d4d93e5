// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

char run_output[4096];

void give_up(const char *what, const char *file, int line)
{
	complain("%s:%d: %s failed (last error: %s)", file, line, what, strerror(errno));
	_exit(EXIT_FAILURE);
}

bool complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	printf("# ");
	vprintf(format, args);
	printf("\n");
	fflush(stdout);
	va_end(args);

	return false;
}

double now_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

char *read_file(const char *path, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	size_t used = 0, room = 1 << 20;
	char *text = malloc(room);
	ssize_t got;

	must(fd >= 0 && text, path, __FILE__, __LINE__);
	while ((got = read(fd, text + used, room - used - 1)) > 0) {
		used += got;
		if (used + 1 == room) {
			char *larger = realloc(text, room *= 2);

			MUST(larger);
			text = larger;
		}
	}

	MUST(!got);
	close(fd);
	text[used] = 0;
	if (size)
		*size = used;

	return text;
}

bool write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0644);
	bool whole;

	if (fd < 0)
		return false;

	whole = write(fd, text, strlen(text)) == (ssize_t)strlen(text);
	close(fd);

	return whole;
}

bool has_debian(void)
{
	return !access("/usr/bin/env", X_OK);
}

int run(const char *format, ...)
{
	char command[1024] = "exec 2>&1; ";
	size_t len = strlen(command);
	va_list args;
	FILE *pipe;
	int status;

	va_start(args, format);
	vsnprintf(command + len, sizeof(command) - len, format, args);
	va_end(args);

	pipe = popen(command, "r");
	MUST(pipe);
	run_output[fread(run_output, 1, sizeof(run_output) - 1, pipe)] = 0;
	status = pclose(pipe);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
