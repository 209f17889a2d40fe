/* The account as plain text. */
#ifndef BIFMAP_OUTPUT_TERMINAL_H
#define BIFMAP_OUTPUT_TERMINAL_H

#include "run/account.h"

/* In aligned columns. */
void terminal_text(const account *all, text *out);

#endif
