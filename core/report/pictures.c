#include "report/pictures.h"

#include "analysis/gather.h"
#include "figures/figures.h"
#include "report/zoom_data.h"

#include <string.h>

static int prominence_of(const char *name) {
    static const char *const rising[] = {"series", "sweep",   "manifolds", "plane",
                                         "basins", "diagram", "curves"};
    for (size_t k = 0; k < COUNT_OF(rising); k++)
        if (strcmp(name, rising[k]) == 0)
            return (int)k + 1;
    return 0;
}

bool draw_pictures(run *r, folder *f, page_figures *out, failure *why) {
    results all = results_gather(r);
    figure_list drawn = {0};
    bool ok = draw_figures(&all, f, &r->warnings, &drawn, why);
    for (size_t i = 0; ok && i < drawn.count; i++) {
        const figure *one = &drawn.items[i];
        const page_figure added = {one->name, one->caption, prominence_of(one->name), {0}};
        ok = LIST_PUSH(*out, added) || FAIL_MEMORY(why);
        if (ok)
            zoom_data_of(&all, one, &out->items[i].zoom);
    }
    results_free(&all);
    return ok;
}
