/* Descriptors 0, 1 and 2. */
#pragma once

/*
 * Call it first in main(). The next socket or card to be opened would take a closed one's number,
 * and messages would be written into it. Using one that was closed still fails.
 */
void standard_streams_reserve(void);
