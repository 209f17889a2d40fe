/* bifmap's side of a generated plugin, which holds only its compiled code and its tables. */
#ifndef BIFMAP_RUNTIME_HOST_H
#define BIFMAP_RUNTIME_HOST_H

#include "model/runtime/tables.h"

#include <stdbool.h>

/* Gives the plugin's `runtime` its functions, and completes this copy of the descriptor. False if
 * memory has run out. Models that share one loaded library share its runtime. */
RUNTIME bool host_attach(bifmap_plugin *plugin);
/* Once for each attachment that succeeded. */
RUNTIME void host_detach(bifmap_runtime *runtime);

#endif
