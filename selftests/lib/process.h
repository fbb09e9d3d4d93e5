/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A program that runs beside the test
 */

#ifndef PROCESS_H
#define PROCESS_H

#include <stdio.h>
#include <sys/types.h>

#include "util.h"

struct process {
	pid_t pid;
	int input;
	/* Its errors too */
	FILE *output;
};

/* The command is one simple command for the shell. */
LIKE_PRINTF struct process process_start(const char *format, ...);
/* Press Enter, close its input, and give its exit status. */
int process_finish(struct process *process);
void process_kill(struct process *process);

#endif /* PROCESS_H */
