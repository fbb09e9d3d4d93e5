// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "process.h"

struct process process_start(const char *format, ...)
{
	char command[1024] = "exec 2>&1; exec ";
	size_t len = strlen(command);
	int input[2], output[2];
	va_list args;
	pid_t pid;

	va_start(args, format);
	vsnprintf(command + len, sizeof(command) - len, format, args);
	va_end(args);

	MUST(!pipe2(input, O_CLOEXEC) && !pipe2(output, O_CLOEXEC));
	pid = fork();
	if (!pid) {
		/* A test that fails early must not leave it holding the card. */
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(input[0], STDIN_FILENO);
		dup2(output[1], STDOUT_FILENO);
		execl("/bin/sh", "sh", "-c", command, NULL);
		_exit(127);
	}

	MUST(pid > 0);
	close(input[0]);
	close(output[1]);

	return (struct process) { pid, input[1], fdopen(output[0], "r") };
}

static int process_wait(struct process *process)
{
	int status;

	close(process->input);
	MUST(waitpid(process->pid, &status, 0) == process->pid);
	fclose(process->output);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int process_finish(struct process *process)
{
	/* It may have ended already. */
	signal(SIGPIPE, SIG_IGN);
	MUST(write(process->input, "\n", 1) == 1 || errno == EPIPE);
	signal(SIGPIPE, SIG_DFL);

	return process_wait(process);
}

void process_kill(struct process *process)
{
	MUST(!kill(process->pid, SIGTERM));
	process_wait(process);
}
