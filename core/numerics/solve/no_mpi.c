/* What cmake/SundialsMpi.cmake links in place of each of MPI's symbols. Nothing calls it. */
#include <stdlib.h>

void bifmap_no_mpi(void);

void bifmap_no_mpi(void) {
    abort();
}
