// SPDX-License-Identifier: GPL-2.0-only
/*
 * Becoming DRM master, which a change of properties needs
 */

#include <errno.h>
#include <glob.h>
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
		die("cannot take charge of %s: %m", card->path);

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
static void name_master(dev_t device, char *who, size_t size)
{
	char line[256], *end;
	FILE *clients;

	snprintf(line, sizeof(line), "/sys/kernel/debug/dri/%u/clients", minor(device));
	clients = fopen(line, "re");
	if (!clients)
		return;

	while (fgets(line, sizeof(line), clients) && strlen(line) > COMMAND_WIDTH) {
		long pid = strtol(line + COMMAND_WIDTH, &end, 10);

		/* The device's number follows, and then 'y' for a master. */
		line[COMMAND_WIDTH] = 0;
		if (pid > 0 && end[strspn(end, " 0123456789")] == 'y')
			snprintf(who, size, ": %s (process %ld)", line + strspn(line, " "), pid);
	}
	fclose(clients);
}

/* Name the other processes that have the card open, as far as they can be seen. */
static void name_users(dev_t device, char *who, size_t size)
{
	glob_t found = { 0 };
	size_t len = 0;
	long last = 0;

	glob("/proc/[0-9]*/fd/*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && len < size; i++) {
		long pid = strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		char path[64], name[32];
		struct stat status;
		FILE *comm;

		if (pid == last || pid == getpid() || stat(found.gl_pathv[i], &status) ||
		    !S_ISCHR(status.st_mode) || status.st_rdev != device)
			continue;

		snprintf(path, sizeof(path), "/proc/%ld/comm", pid);
		comm = fopen(path, "re");
		if (comm && fscanf(comm, "%31[^\n]", name) == 1)
			len += snprintf(who + len, size - len, "%s %s (process %ld)",
					len ? " or" : ", perhaps", name, pid);
		if (comm)
			fclose(comm);
		last = pid;
	}

	globfree(&found);
}

static _Noreturn void fail_without_master(const struct card *card)
{
	char who[256] = "";

	name_master(card->number, who, sizeof(who));
	if (!*who)
		name_users(card->number, who, sizeof(who));
	die("another program is in charge of %s%s; quit it, or switch to a text console",
	    card->path, who);
}

/* Master is held until the card is closed. Retry, since another ramdacctl holds it briefly. */
void card_take_master(struct card *card)
{
	for (int waited_ms = 0; !try_master(card); waited_ms += POLL_MS) {
		if (waited_ms >= MASTER_WAIT_MS)
			fail_without_master(card);
		usleep(POLL_MS * 1000);
	}
	card_read_properties(card);
}

/* All of the changes take effect, or none of them. */
void card_commit(struct card *card)
{
	card_take_master(card);
	if (drmModeAtomicCommit(card->fd, card->request, 0, NULL))
		die("%s refused the change: %m", card->path);

	drmModeAtomicSetCursor(card->request, 0);
}
