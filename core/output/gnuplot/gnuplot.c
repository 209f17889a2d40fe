#include "output/gnuplot/plot.h"

#include "base/parallel.h"
#include "base/process.h"

#include <stdatomic.h>

/* A process takes as long to start as two plain files to draw, and one with an image needs
 * 100 MB. */
enum { MOST_PROCESSES = 8, FEWEST_FILES = 2 };

/* What one process draws. */
typedef struct share {
    const char **words;
    process_outcome outcome;
    text said;
} share;

typedef struct drawing {
    const char *directory;
    share shares[MOST_PROCESSES];
    const char *kinds[FORMATS];
    size_t kind_count, count;
    atomic_size_t next;
} drawing;

static void draw_shares(void *context, size_t rank) {
    (void)rank;
    drawing *d = context;
    for (size_t i = atomic_fetch_add(&d->next, 1); i < d->count; i = atomic_fetch_add(&d->next, 1))
        d->shares[i].outcome = process_run(d->shares[i].words, d->directory, &d->shares[i].said);
}

/* A figure's formats go to different processes, since one figure may outweigh all others. */
static void deal(drawing *d, const drawn_list *scripts, size_t index, arena *memory) {
    const char **word = d->shares[index].words =
        ARENA_NEW(memory, const char *, 3 * scripts->count + 3);
    if (!word)
        return;
    *word++ = "gnuplot";
    *word++ = "--default-settings"; /* the user's own could change what a script means */
    for (size_t i = 0; i < scripts->count; i++) {
        const char *kinds = "";
        for (size_t k = 0; kinds && k < d->kind_count; k++)
            if ((i + k * d->count / d->kind_count) % d->count == index)
                kinds = arena_format(memory, "%s %s", kinds, d->kinds[k]);
        if (!kinds || !*kinds)
            continue;
        *word++ = "-e";
        *word++ = arena_format(memory, "kinds = '%s'", kinds + 1);
        *word++ = arena_format(memory, "%s.gp", scripts->items[i].described->name);
    }
}

static void warn_of(notes *warnings, const share *failed) {
    if (failed->outcome == PROCESS_MISSING)
        notes_warn(warnings, WARNING_NO_FIGURES,
                   "gnuplot was not found, so there are no figures; install it (on Debian: apt "
                   "install gnuplot-nox), and run again or run the .gp scripts");
    else if (failed->outcome == PROCESS_FAILED)
        notes_warn(warnings, WARNING_NO_FIGURES,
                   "gnuplot did not finish, so there are no figures%s%s",
                   failed->said.count ? "; it says: " : "", text_string(&failed->said));
}

bool plot_run(const plot *p, const drawn_list *scripts, size_t threads) {
    arena memory = {0};
    drawing d = {.directory = folder_staging(p->destination)};
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (format == FORMAT_PNG || figures_want(p->settings, format))
            d.kinds[d.kind_count++] = format_name(format);
    const size_t files = d.kind_count * scripts->count;
    const size_t worthwhile = files < FEWEST_FILES ? 1 : files / FEWEST_FILES;
    d.count = parallel_width(threads, worthwhile < MOST_PROCESSES ? worthwhile : MOST_PROCESSES);
    for (size_t i = 0; i < d.count; i++)
        deal(&d, scripts, i, &memory);
    if (memory.failed)
        d.shares[0].outcome = PROCESS_FAILED;
    else
        parallel_run(d.count, d.count, draw_shares, &d);
    bool ok = true;
    for (size_t i = 0; i < d.count; i++) {
        if (ok)
            warn_of(p->warnings, &d.shares[i]);
        ok = ok && d.shares[i].outcome == PROCESS_SUCCEEDED;
        text_free(&d.shares[i].said);
    }
    arena_free(&memory);
    return ok;
}
