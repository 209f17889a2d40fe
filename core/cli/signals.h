/* Ctrl-C, and crashes inside a model's code. */
#ifndef BIFMAP_CLI_SIGNALS_H
#define BIFMAP_CLI_SIGNALS_H

#include <stdbool.h>

/* From now on the first Ctrl-C (or SIGTERM) only asks the work to stop. A later one ends the
 * program.
 */
void signals_catch_interrupts(void);
bool signals_interrupted(void);

/* From now on a crash is reported with the name of this model file, and the exit status is 1. */
void signals_blame(const char *model_source);

#endif
