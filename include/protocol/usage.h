/* The command table, for a program that must tell commands from other words. */
#pragma once

/* What may follow this word, as help shows it. NULL unless it is a command's first word, alone. */
const char *usage_after(const char *word);
