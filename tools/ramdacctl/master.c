// SPDX-License-Identifier: GPL-2.0-only
/*
 * Becoming DRM master, which a change of properties needs
 */

#include <err.h>
#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ramdacctl.h"

#define MASTER_WAIT_MS	2000
#define POLL_MS		10
/* The width of the first column of DRM's list of clients */
#define COMMAND_WIDTH	20

/* Only root may ask for master on a file that has never had it. Others must open the card anew. */
static bool try_master(struct card *card)
{
	int fd;

	if (!drmSetMaster(card->fd))
		return true;
	if (errno == EBUSY)
		return false;
	if (errno != EACCES && errno != EPERM)
		err(EXIT_FAILURE, "cannot take charge of %s", card->path);

	fd = card_open_file(card->path);
	if (fd < 0)
		fail_to_open(card->path);
	if (!drmIsMaster(fd) || drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1)) {
		close(fd);
		return false;
	}

	card->earlier_fd = card->fd;
	card->fd = fd;
	return true;
}

/* Only debugfs tells which client is master, and only root can read it. */
static bool name_master(dev_t device, FILE *out)
{
	char path[64], line[256], *end;
	bool found = false;
	FILE *clients;

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/clients", minor(device));
	clients = fopen(path, "re");
	while (clients && !found && fgets(line, sizeof(line), clients)) {
		long pid = 0;

		if (strlen(line) > COMMAND_WIDTH)
			pid = strtol(line + COMMAND_WIDTH, &end, 10);

		/* The device's number follows, and then 'y' for a master. */
		found = pid > 0 && end[strspn(end, " 0123456789")] == 'y';
		line[COMMAND_WIDTH] = 0;
		if (found)
			fprintf(out, ": %s (process %ld)", file_name(line + strspn(line, " ")),
				pid);
	}

	if (clients)
		fclose(clients);
	return found;
}

/* Name the other processes that have the card open, as far as they can be seen. */
static void name_users(dev_t device, FILE *out)
{
	glob_t found = { 0 };
	long pid, last = 0;
	size_t i;

	glob("/proc/[0-9]*/fd/*", 0, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++) {
		char path[64], name[32] = "";
		struct stat status;
		FILE *comm;

		pid = strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		if (pid == last || pid == getpid() || stat(found.gl_pathv[i], &status) ||
		    !S_ISCHR(status.st_mode) || status.st_rdev != device)
			continue;

		snprintf(path, sizeof(path), "/proc/%ld/comm", pid);
		comm = fopen(path, "re");
		if (!comm)
			continue;

		if (fgets(name, sizeof(name), comm)) {
			name[strcspn(name, "\n")] = 0;
			fprintf(out, "%s %s (process %ld)", last ? " or" : ", perhaps",
				file_name(name), pid);
			last = pid;
		}
		fclose(comm);
	}

	globfree(&found);
}

static _Noreturn void fail_without_master(const struct card *card)
{
	char who[256] = "";
	FILE *out = fmemopen(who, sizeof(who) - 1, "w");
	struct stat status;

	if (out && !fstat(card->fd, &status) && !name_master(status.st_rdev, out))
		name_users(status.st_rdev, out);
	if (out)
		fclose(out);

	errx(EXIT_FAILURE, "another program is in charge of %s%s; %s", card->path, who,
	     "quit it, or switch to a text console");
}

/* Master is held until the card is closed. Retry, since another ramdacctl holds it briefly. */
void card_take_master(struct card *card)
{
	int waited_ms;

	for (waited_ms = 0; !try_master(card); waited_ms += POLL_MS) {
		if (waited_ms >= MASTER_WAIT_MS)
			fail_without_master(card);
		usleep(POLL_MS * 1000);
	}
}

/* All of the request takes effect, or none of it. */
void card_commit(struct card *card, drmModeAtomicReq *request)
{
	int ret;

	card_take_master(card);
	ret = drmModeAtomicCommit(card->fd, request, 0, NULL);
	if (ret)
		errx(EXIT_FAILURE, "%s refused the change: %s", card->path, strerror(-ret));

	drmModeAtomicFree(request);
}
