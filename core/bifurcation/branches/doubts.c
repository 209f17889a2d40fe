#include "bifurcation/branches/doubts.h"

#include <math.h>

/* As a part of the range: over the flat tip of a pitchfork the parameter moves by its error. */
#define PITCHFORK_TIP 1e-6

void doubts_warn_of_neutrality(const study *s, const char *name, position_text at) {
    if (!s->found->has_neutral_stretch)
        notes_warn(s->warnings, WARNING_NEUTRAL_STRETCH,
                   "%s, near %s: a multiplier stays on the unit circle along a stretch, as in an "
                   "area-preserving map; the rows of all such stretches are 'non-hyperbolic', and "
                   "special points inside them may be missed",
                   name, at.text);
    s->found->has_neutral_stretch = true;
}

/* A slow or degenerate pitchfork is so flat at its tip that the multiplier is 1 within rounding for
 * several rows. They lie round a listed point, at one value of the parameter, between hyperbolic
 * rows. This tells whether there are such tips, and no other rows on the unit circle. */
static bool is_flat_only_at_tips(const study *s, const path *rows) {
    const unsigned at_one = point_bit(POINT_LP) | point_bit(POINT_BP);
    bool any = false;
    for (size_t first = 0, end = 0; first < path_count(rows); first = end + 1) {
        unsigned labels = 0;
        bool plain = false, still = true;
        const double value = path_parameter(rows, first);
        for (end = first; end < path_count(rows) &&
                          path_kept(rows, end)[KEPT_STABILITY] == STABILITY_NON_HYPERBOLIC;
             end++) {
            labels |= rows->labels.items[end];
            plain = plain || !rows->labels.items[end];
            still = still && fabs(path_parameter(rows, end) - value) <=
                                 PITCHFORK_TIP * study_width_at(s, value);
        }
        if (plain && !(still && (labels & at_one) && first > 0 && end < path_count(rows)))
            return false;
        any = any || plain;
    }
    return any;
}

/* A multiplier touches the circle at a pitchfork. Where two meet at 1, as when a parasitoid invades
 * a neutral host, they part as the root of the distance, which looks like a jump or a corner. */
static bool is_at_branch_point(const study *s, const path *rows, double value) {
    for (size_t row = 0; row < path_count(rows); row++)
        if ((rows->labels.items[row] & point_bit(POINT_BP)) &&
            fabs(path_parameter(rows, row) - value) < AT_BRANCH_POINT * study_width_at(s, value))
            return true;
    return false;
}

void doubts_warn(const study *s, const char *name, const path *rows, size_t count,
                 const branch_doubt *all) {
    for (size_t i = 0; i < count; i++)
        if (all[i].kind == DOUBT_FLAT && !is_flat_only_at_tips(s, rows))
            doubts_warn_of_neutrality(s, name, all[i].at);
        else if (all[i].kind != DOUBT_FLAT && !is_at_branch_point(s, rows, all[i].value))
            cycle_curve_warn_of_doubt(s->warnings, name, all[i].kind, all[i].at);
}
