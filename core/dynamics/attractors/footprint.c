#include "dynamics/attractors/footprint.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

/* A level halves the cells. It is usable if this part of the sample's last quarter lies in the
 * cells of the rest. */
enum { FINEST_LEVEL = 20, COARSE_ACROSS = 64 };
#define FILLED 0.95
/* Thickening takes work that grows with the square of the number of variables. */
enum { MOST_THICKENED = 32 };
/* No cell is narrower than this part of the box, or of the values in it. */
#define NARROWEST 1e-6
#define RESOLVED 1e-12
/* The cells begin so much of one below the sample, which puts no constant value on a border. */
#define MARGIN 0.382
/* Large cells reach no farther beyond the sample than this part of its extent. */
#define OVERHANG 0.02
/* In one round of a trial, an orbit is on the footprint if it is seen there at 12 of 16 looks. */
enum { LOOKS = 16, ENOUGH_LOOKS = 12, BETWEEN_LOOKS = 127, MOST_ROUNDS = 64 };
/* All lanes together make a million steps, and so show transients of about that length. */
enum { LASTING_STEPS = 1 << 15 };
/* In cells. The larger nudge is no more than a part of the extent, so as to stay in the basin. */
#define SMALL_NUDGE 1e-4
#define LARGE_NUDGE 8.0
#define FARTHEST_NUDGE 0.02

static inline bool cell_of(const footprint *p, size_t n, const double *state, uint64_t *hash) {
    uint64_t mixed = 0;
    for (size_t i = 0; i < n; i++) {
        const ruling *r = &p->rulings[i];
        if (!(state[i] >= r->lower && state[i] <= r->upper))
            return false;
        const double at = (state[i] - r->origin) * r->density;
        mixed = (mixed + (uint32_t)at + 1) * UINT64_C(0x9e3779b97f4a7c15);
        mixed ^= mixed >> 29;
    }
    *hash = mixed * UINT64_C(0xbf58476d1ce4e5b9);
    return true;
}

static bool has_cell(const footprint *p, uint64_t hash) {
    size_t probe = 0;
    uint32_t unused = 0;
    return index_next(&p->cells, hash, &probe, &unused);
}

bool footprint_holds(const footprint *p, size_t n, const double *state) {
    uint64_t hash = 0;
    return cell_of(p, n, state, &hash) && has_cell(p, hash);
}

bool footprint_is_coarse(const footprint *p) {
    return p->across < COARSE_ACROSS;
}

static void lay_out(footprint *p, const search_box *home, size_t count, const double *sample,
                    int level) {
    p->across = ldexp(1, level);
    for (size_t i = 0; i < home->n; i++) {
        const interval range = vector_range(count, home->n, sample + i);
        const double least = range.lower, most = range.upper;
        const double narrowest = larger(NARROWEST * home->size[i], RESOLVED * fabs(most));
        const double width = larger((most - least) / p->across, narrowest);
        const double margin = smaller(MARGIN * width, larger(OVERHANG * (most - least), narrowest));
        p->rulings[i] = (ruling){least - MARGIN * width, 1 / width, least - margin, most + margin,
                                 most - least > narrowest ? most - least : 0};
        /* An orbit that has died out is not on a set that only comes near to zero. */
        if (p->rulings[i].extent > 0 && turn_length(home->plugin, i) == 0) {
            p->rulings[i].lower = least > 0 ? larger(least - margin, least / 2) : least - margin;
            p->rulings[i].upper = most < 0 ? smaller(most + margin, most / 2) : most + margin;
        }
    }
}

static void mark(footprint *p, size_t n, const double *state, arena *memory) {
    uint64_t hash = 0;
    if (cell_of(p, n, state, &hash) && !has_cell(p, hash) && !index_add(&p->cells, hash, 0))
        memory->failed = true;
}

/* Marks the sample's cells, and says whether the level is usable. */
static bool fill(footprint *p, const search_box *home, size_t count, const double *sample,
                 int level, arena *memory) {
    const size_t tested = count / 4;
    size_t missed = 0;
    index_free(&p->cells);
    lay_out(p, home, count, sample, level);
    for (size_t at = 0; at < count; at++) {
        for (size_t later = at; at == count - tested && later < count; later++)
            missed += !footprint_holds(p, home->n, sample + later * home->n);
        mark(p, home->n, sample + at * home->n, memory);
    }
    return !memory->failed && (double)missed <= (1 - FILLED) * (double)tested;
}

bool footprint_take(footprint *p, const search_box *home, size_t count, const double *sample,
                    double gap, arena *memory) {
    double extent = 0;
    lay_out(p, home, count, sample, 0);
    for (size_t i = 0; i < home->n; i++)
        extent = larger(extent, p->rulings[i].extent / home->size[i]);
    int usable = -1, too_fine = FINEST_LEVEL + 1;
    while (too_fine > 1 && ldexp(gap, too_fine - 1) > extent)
        too_fine--;
    while (too_fine - usable > 1) {
        const int level = (usable + too_fine) / 2;
        *(fill(p, home, count, sample, level, memory) ? &usable : &too_fine) = level;
    }
    /* A single cell holds any sample, so one that fills no more is tried by its orbits alone. */
    return fill(p, home, count, sample, usable > 0 ? usable : 0, memory);
}

void footprint_thicken(footprint *p, const search_box *home, size_t count, const double *sample,
                       double *room, arena *memory) {
    const size_t n = home->n;
    for (const double *x = sample; n <= MOST_THICKENED && x < sample + count * n; x += n)
        for (size_t move = 0; move < 2 * n; move++) {
            vector_copy(n, x, room);
            room[move / 2] += (move % 2 ? 0.5 : -0.5) / p->rulings[move / 2].density;
            mark(p, n, room, memory);
        }
}

static void release(const footprint *p, const orbit_batch *f, size_t count, const double *sample,
                    double cells, double *room) {
    const size_t n = f->home->n;
    double *reach = room + BIFMAP_LANES * n;
    for (size_t i = 0; i < n; i++) {
        const ruling *r = &p->rulings[i];
        reach[i] = cells / r->density;
        if (r->extent > 0)
            reach[i] = smaller(reach[i], FARTHEST_NUDGE * r->extent);
    }
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        orbit_batch_nudge(f, sample + (size_t)(scatter(0, lane) * (double)count) * n, reach, lane,
                          room + lane * n);
}

/* A bit for each lane that is on the footprint in this round. */
static uint32_t look_for_lanes(const footprint *p, orbit_batch *f, double *states) {
    const size_t n = f->home->n;
    size_t seen[BIFMAP_LANES] = {0};
    uint32_t present = 0;
    for (size_t look = 0; look < LOOKS; look++) {
        orbit_batch_advance(f, BIFMAP_LANES, states, BETWEEN_LOOKS);
        for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
            if (footprint_holds(p, n, states + lane * n) && ++seen[lane] == ENOUGH_LOOKS)
                present |= UINT32_C(1) << lane;
    }
    return present;
}

/* An orbit may be away for long in a part that the sample missed, but it must come back. */
bool footprint_lasts(const footprint *p, orbit_batch *f, size_t count, const double *sample,
                     double *room) {
    uint32_t returned = 0;
    release(p, f, count, sample, SMALL_NUDGE, room);
    if (!look_for_lanes(p, f, room)) /* which spares most of the work for a set that repels */
        return false;
    orbit_batch_advance(f, BIFMAP_LANES, room, LASTING_STEPS);
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        if (isnan(room[lane * f->home->n]))
            return false;
    for (size_t round = 0; round < MOST_ROUNDS && returned != UINT32_MAX && !f->stopped; round++) {
        returned |= look_for_lanes(p, f, room);
        if (!returned)
            return false;
    }
    return returned == UINT32_MAX;
}

bool footprint_attracts(const footprint *p, orbit_batch *f, size_t count, const double *sample,
                        double *room) {
    release(p, f, count, sample, LARGE_NUDGE, room);
    for (size_t round = 0; round < MOST_ROUNDS && !f->stopped; round++)
        if (2 * __builtin_popcount(look_for_lanes(p, f, room)) >= BIFMAP_LANES)
            return true;
    return false;
}
