// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "card.h"
#include "runtime.h"

static bool remove_all(void)
{
	DIR *root = opendir(RUNTIME_ROOT);
	struct dirent *entry;
	bool clean = true;

	while (root && (entry = readdir(root))) {
		const char *name = entry->d_name;

		if (*name == '.')
			continue;

		card_number = (int)strtol(runtime_get(name, "number"), NULL, 10);
		if (*runtime_get(name, "enabled") == '1' && card_stat("violations"))
			clean = complain("card %s counted violations", name);
		runtime_remove(name);
	}
	if (root)
		closedir(root);

	return clean;
}

/* A test that gave up has left its cards, which hold the module. */
void runtime_start(const char *driver_params)
{
	remove_all();
	MUST(!card_try_load(driver_params, "create_default_dev=0"));
}

bool runtime_finish(void)
{
	bool clean = remove_all();

	return card_finish() && clean;
}

const char *runtime_path(const char *name, const char *file)
{
	static char path[512];

	snprintf(path, sizeof(path), RUNTIME_ROOT "/%s/%s", name, file);

	return path;
}

int runtime_write(const char *name, const char *file, const void *data, size_t size)
{
	int error, fd = open(runtime_path(name, file), O_WRONLY | O_CLOEXEC);

	must(fd >= 0, file, __FILE__, __LINE__);
	error = write(fd, data, size) < 0 ? errno : 0;
	close(fd);

	return error;
}

int runtime_set(const char *name, const char *file, const char *value)
{
	char line[256];

	return runtime_write(name, file, line, snprintf(line, sizeof(line), "%s\n", value));
}

const char *runtime_get(const char *name, const char *file)
{
	static char *text;

	free(text);
	text = read_file(runtime_path(name, file), NULL);
	text[strcspn(text, "\n")] = 0;

	return text;
}

void runtime_make(const char *name, const char *format, ...)
{
	char settings[256], *rest = settings, *value;
	va_list args;

	va_start(args, format);
	vsnprintf(settings, sizeof(settings), format, args);
	va_end(args);

	MUST(!mkdir(runtime_path(name, ""), 0755));
	while ((value = strsep(&rest, " "))) {
		const char *file = strsep(&value, "=");

		MUST(!*file || !runtime_set(name, file, value ?: "1"));
	}
}

void runtime_remove(const char *name)
{
	MUST(!rmdir(runtime_path(name, "")));
}

int runtime_enable(const char *name)
{
	int error = runtime_set(name, "enabled", "1");

	if (!error)
		card_number = (int)strtol(runtime_get(name, "number"), NULL, 10);

	return error;
}
