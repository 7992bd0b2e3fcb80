/* fontconfig's list of the installed fonts: made without risk to the daemon, and kept up to date.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Zeroed, it is closed. */
struct catalogue {
    void *config;       /* an FcConfig */
    int64_t scan_start; /* in nanoseconds, by the clock that dates files */
    uint64_t stamp;     /* of the files' sizes and dates; 0 if one changed during the scan */
};

/* Call it before each use of fontconfig. It scans if the catalogue is closed. Returns an error as
 * in font_file.h. */
int catalogue_open(struct catalogue *catalogue);
/* Whether a font or fontconfig's settings have changed since the scan. If so, it also drops the
 * caches that would hide the change from the next scan. */
bool catalogue_is_stale(const struct catalogue *catalogue);
void catalogue_close(struct catalogue *catalogue);
