/* A model described: its equations, parameters and source. */
#ifndef BIFMAP_OUTPUT_MODEL_TABLES_H
#define BIFMAP_OUTPUT_MODEL_TABLES_H

#include "run/account.h"

void tables_of_equations(const bifmap_plugin *plugin, account *out);
/* `source` is the file that it came from. */
void tables_of_model(const bifmap_plugin *plugin, const char *source, account *out);

#endif
