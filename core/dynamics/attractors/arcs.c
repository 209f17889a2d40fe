#include "dynamics/attractors/arcs.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

/* The leaps are to go round the circle so many times, as its length is only estimated, from the
 * spacing at so many arcs. */
enum { ROUNDS = 8, MEASURED_ARCS = 16 };
/* Arcs that are too many for that lie close together. The holes between them may be this many times
 * the mean distance to the nearest. */
#define UNEVEN 4.0
/* The most steps, times variables, that are spent in settling back onto the circle. */
enum { MOST_WORK = 1 << 25 };

/* The scalar product of the moves from a to b and from c to d, in parts of the box. */
static double product(const search_box *home, const double *a, const double *b, const double *c,
                      const double *d) {
    double sum = 0;
    for (size_t i = 0; i < home->n; i++)
        sum += turn_difference(home->plugin, i, b[i], a[i]) / home->size[i] *
               (turn_difference(home->plugin, i, d[i], c[i]) / home->size[i]);
    return sum;
}

static double distance(const search_box *home, const double *a, const double *b) {
    return sqrt(product(home, a, b, a, b));
}

/* How many steps before `x`, up to `longest`, the orbit was nearest to it. */
static size_t nearest_lag(const search_box *home, const double *x, size_t longest) {
    size_t best = 1;
    double nearest = INFINITY;
    for (size_t lag = 1; lag <= longest; lag++) {
        const double *earlier = x - lag * home->n;
        const double square = product(home, x, earlier, x, earlier);
        if (square < nearest) {
            nearest = square;
            best = lag;
        }
    }
    return best;
}

/* The mean distance from one arc to the next. */
static double spacing(const search_box *home, const double *last, size_t arcs) {
    const size_t measured = arcs < MEASURED_ARCS ? arcs : MEASURED_ARCS;
    double sum = 0;
    for (const double *x = last; x > last - measured * home->n; x -= home->n)
        sum += distance(home, x, x - nearest_lag(home, x, arcs - 1) * home->n);
    return sum / (double)measured;
}

/* The mean move of the `arcs` states from `lap` on, in as many steps. */
static double drift(const search_box *home, const double *lap, size_t arcs) {
    double sum = 0;
    for (const double *x = lap; x < lap + arcs * home->n; x += home->n)
        sum += distance(home, x, x + arcs * home->n);
    return sum / (double)arcs;
}

/* Each leap begins a stretch of two laps, which gives the drift for the next. */
arcs_outcome arcs_join(orbit_batch *f, size_t count, const double *orbit, double across,
                       double *whole, double *gap) {
    const search_box *home = f->home;
    const size_t n = home->n;
    const double *last = orbit + (count - 1) * n;
    const size_t arcs = nearest_lag(home, last, count - 1), lap = arcs * n;
    *gap = 0;
    if (count / (2 * arcs) < ROUNDS) {
        *gap = UNEVEN * spacing(home, last, arcs);
        return ARCS_MEET;
    }
    if (arcs < 2)
        return ARCS_APART;
    const size_t leaps = count / (2 * arcs);
    const double reach = ROUNDS / (double)leaps * spacing(home, last, arcs);
    const double *before = last + n - 2 * lap;
    double work = 0;
    for (double *x = whole; x < whole + leaps * 2 * lap; before = x, x += 2 * lap) {
        const double gain = larger(reach / drift(home, before, arcs), 2);
        /* A leap magnifies what is left of the last one's error by its gain. */
        const double settling = (double)arcs * ceil(2 * log(gain) / -across / (double)arcs);
        work += settling * (double)n;
        if (!(work < MOST_WORK))
            return ARCS_APART;
        for (size_t i = 0; i < n; i++)
            x[i] = before[i] + gain * turn_difference(home->plugin, i, before[lap + i], before[i]);
        orbit_batch_advance(f, 1, x, (size_t)settling);
        if (f->stopped || isnan(*x) || !orbit_batch_trail(f, x, 2 * arcs) ||
            !(product(home, before, before + lap, x, x + lap) > 0))
            return ARCS_APART;
    }
    const size_t filled = leaps * 2 * arcs;
    if (!orbit_batch_trail(f, whole + (filled - 1) * n, count - filled + 1))
        return ARCS_APART;
    turns_report(home->plugin, count, whole);
    *gap = reach;
    return ARCS_JOINED;
}
