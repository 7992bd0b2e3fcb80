#include "seat/process.h"

#include <glob.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <sys/types.h>
#include <unistd.h>

struct process {
    char name[16];
    long parent;
    dev_t terminal;
};

/* The file reads "PID (NAME) STATE PARENT GROUP SESSION TERMINAL ...", and NAME may hold ")". */
static bool parse_status(char *line, struct process *process)
{
    const char *start = strchr(line, '(');
    char *field = strrchr(line, ')');
    if (!start || !field || strlen(field) < sizeof ") S")
        return false;
    snprintf(process->name, sizeof process->name, "%.*s", (int)(field - start - 1), start + 1);
    long numbers[4];
    field += strlen(") S");
    for (size_t i = 0; i < 4; i++)
        numbers[i] = strtol(field, &field, 10);
    process->parent = numbers[0];
    process->terminal = (dev_t)numbers[3];
    return true;
}

static bool describe(long pid, struct process *process)
{
    char text[256];
    snprintf(text, sizeof text, "/proc/%ld/stat", pid);
    FILE *file = fopen(text, "re");
    if (!file)
        return false;
    bool read = fgets(text, sizeof text, file) && parse_status(text, process);
    fclose(file);
    return read;
}

bool process_started_from_console(int console)
{
    struct process process;
    for (long pid = getpid(); pid > 1 && describe(pid, &process); pid = process.parent) {
        if (console > 0 && process.terminal == makedev(TTY_MAJOR, (unsigned)console))
            return true;
    }
    return false;
}

static bool links_to_card(const char *link, const char *path)
{
    char target[64] = {0};
    if (readlink(link, target, sizeof target - 1) < 0)
        return false;
    return path ? strcmp(target, path) == 0 : strstr(target, "/dev/dri/card") == target;
}

static bool name_holder(long pid, struct process_name *name)
{
    struct process process;
    if (pid == getpid() || !describe(pid, &process) || process.parent == getpid())
        return false;
    /* These hold a card on another program's behalf. */
    if (strstr(process.name, "systemd") || strstr(process.name, "logind") ||
        strcmp(process.name, "seatd") == 0)
        return false;
    snprintf(name->text, sizeof name->text, "%s (process %ld)", process.name, pid);
    return true;
}

bool process_holding_card(const char *path, struct process_name *name)
{
    glob_t links = {0};
    bool found = false;
    glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc && !found; i++) {
        const char *link = links.gl_pathv[i];
        found = links_to_card(link, path) &&
                name_holder(strtol(link + strlen("/proc/"), NULL, 10), name);
    }
    globfree(&links);
    return found;
}
