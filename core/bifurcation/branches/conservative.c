#include "bifurcation/branches/conservative.h"

#include "base/vector.h"
#include "bifurcation/diagram/multiplier_tests.h"
#include "model/evaluation/turns.h"

/* A pair is recognised if its product is 1 within this many times its measured noise. */
#define RECOGNISED 30
/* It is then kept within a far wider margin, since the noise of later points comes from a formula
 * that knows nothing of their condition. */
#define KEPT 1e6
/* A test looser than this says nothing, as beside a huge multiplier. */
#define VACUOUS 1e-2
/* A step that closes in on a double zero covers about a fifth of the way there, and an ordinary one
 * changes a cycle's size by a hundredth at most. */
#define FAST_COLLAPSE 0.03

/* Below this level, log1p of twice the level is far from its pole at L = 0. */
#define NEAR_CIRCLE 0.25

/* Near the circle it keeps the digits of a map that is close to the identity. */
static double log_modulus(const multiplier *one) {
    return fabs(one->level) < NEAR_CIRCLE ? log1p(2 * one->level) / 2
                                          : log(hypot(one->re, one->im));
}

static double log_noise(const multiplier *one, double noise) {
    return noise / smaller(hypot(one->re, one->im), 1);
}

typedef enum reciprocity { UNPAIRED, UNDECIDED, PAIRED } reciprocity;

static reciprocity pairing_of(size_t n, const sample *point, size_t which, double margin) {
    const multiplier *all = multipliers_of(point);
    const double own = log_modulus(&all[which]);
    const double own_noise = log_noise(&all[which], point->noise[which]);
    reciprocity best = UNPAIRED;
    for (size_t j = 0; j < n && best != PAIRED; j++) {
        const double noise = own_noise + log_noise(&all[j], point->noise[j]);
        /* A partner has the same argument, or the opposite one. */
        if (j == which || (all[j].im == 0) != (all[which].im == 0) ||
            all[j].re * all[which].re < 0 || fabs(own + log_modulus(&all[j])) > margin * noise)
            continue;
        best = RECOGNISED * noise < VACUOUS ? PAIRED : UNDECIDED;
    }
    return best;
}

static size_t count_paired(size_t n, const sample *point, double margin) {
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += pairing_of(n, point, i, margin) != UNPAIRED;
    return count;
}

void conservation_note(conservation *c, const sample *point) {
    if (c->known ? !c->paired : !point->measured)
        return;
    const size_t count = count_paired(c->n, point, c->known ? KEPT : RECOGNISED);
    c->paired = c->known && c->paired < count ? c->paired : count;
    c->known = true;
}

bool conservation_is_neutral(const conservation *c, const sample *point, size_t which) {
    const multiplier *one = &multipliers_of(point)[which];
    return c->paired && one->im != 0 &&
           fabs(one->level) <= smaller(KEPT * point->noise[which], VACUOUS);
}

/* Where a cycle passes through a shorter one, as at a 1:3 resonance, det(A - I) has a double zero
 * at which the equations are singular. A step must pass it, not close in on it. */
static bool near_shorter_cycle(const conservation *c, const double *from, const double *to) {
    const size_t states = c->n * c->period;
    for (size_t shorter = 1; 2 * shorter <= c->period; shorter++) {
        double before = 0, after = 0;
        for (size_t i = 0; c->period % shorter == 0 && i < states; i++) {
            const size_t j = (i + shorter * c->n) % states;
            const double gap = turn_difference(c->plugin, i % c->n, from[i], from[j]);
            before += gap * gap;
            after += gap * (gap + ((to[i] - to[j]) - (from[i] - from[j])));
        }
        if (fabs(after - before) > FAST_COLLAPSE * before)
            return true;
    }
    return false;
}

void conservation_review(const conservation *c, const sample *from, const sample *to,
                         attention *paid) {
    const size_t n = c->n;
    /* One more pair is passing through the circle, and must be seen. */
    if (!c->paired ||
        (count_paired(n, from, KEPT) > c->paired && count_paired(n, to, KEPT) > c->paired))
        return;
    for (size_t i = 0; i < n; i++)
        if (pairing_of(n, from, i, KEPT) == PAIRED && pairing_of(n, to, i, KEPT) == PAIRED) {
            paid[i] = ATTEND_NOT;
            paid[n + TEST_PLUS] = paid[n + TEST_MINUS] = ATTEND_CLOSELY;
        }
    if (near_shorter_cycle(c, from->u, to->u))
        paid[n + TEST_PLUS] = ATTEND_SIGN;
}
