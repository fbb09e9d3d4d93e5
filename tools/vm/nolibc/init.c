// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first process of a guest without a shell. Its arguments are the command.
 */

#include <nolibc.h>
#include <asm/ioctls.h>

#define GUEST_DIED	125

static void mount_if_built(const char *type, const char *path)
{
	mkdir(path, 0755);
	mount(type, path, type, 0, NULL);
}

int main(int argc, char **argv, char **envp)
{
	int out, status = 0;
	FILE *log;
	pid_t child;

	mount_if_built("devtmpfs", "/dev");
	mount_if_built("proc", "/proc");
	mount_if_built("sysfs", "/sys");
	mount_if_built("debugfs", "/sys/kernel/debug");
	mount_if_built("configfs", "/sys/kernel/config");

	out = open("/dev/ttyS1", O_RDWR | O_NOCTTY);
	dup2(out, STDOUT_FILENO);
	dup2(out, STDERR_FILENO);

	if (argc < 2)
		return GUEST_DIED;

	child = fork();
	if (!child) {
		execve(argv[1], argv + 1, envp);
		exit(GUEST_DIED);
	}

	waitpid(child, &status, 0);
	/* Wait for the output to drain. */
	ioctl(out, TCSBRK, (void *)1);

	/* The console, as the log's level may be too low for /dev/kmsg */
	log = fdopen(open("/dev/console", O_WRONLY | O_NOCTTY), "w");
	fprintf(log, "guest: exit status %d\n",
		WIFEXITED(status) ? WEXITSTATUS(status) : GUEST_DIED);
	ioctl(fileno(log), TCSBRK, (void *)1);

	return reboot(LINUX_REBOOT_CMD_RESTART);
}
