#include "bifurcation/explore.h"

#include "bifurcation/branch.h"
#include "bifurcation/start.h"

bool explore(const study *s, failure *why) {
    arena memory = {0};
    seed first;
    const bool ok = start_find(s, &memory, &first, why) && branch_trace(s, &first, why);
    arena_free(&memory);
    diagram_sort(s->found, s->request->along.parameter);
    return ok;
}
