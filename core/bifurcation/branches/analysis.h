/* The section `continuation`: branches in one parameter, and their special points. */
#ifndef BIFMAP_BRANCHES_ANALYSIS_H
#define BIFMAP_BRANCHES_ANALYSIS_H

#include "bifurcation/diagram/request.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct continuation_job {
    continuation_request request;
    /* With each parameter moved into the range that it is varied in, the start for those values,
     * and the bounds over those ranges. */
    problem posed;
    double *parameters;            /* those of `posed` */
    const char **texts;            /* the same, in the manner of run.parameter_texts */
    const parameter_range *second; /* NULL, or the range in which curves are traced */
    /* NULL, or what fills the study's empty diagram in place of the usual exploration. */
    bool (*explore)(run *r, const study *s, failure *why);
    diagram found;           /* with the curves in two parameters, and their points */
    size_t earlier_warnings; /* how many the run had before these branches were traced */
    bool provable;           /* as run_conditions_hold found */
} continuation_job;

extern const analysis continuation_analysis;
/* Puts the diagram's angles into one turn. It follows all that trace from the diagram. */
extern const analysis report_angles_step;
/* Publishes the list of special points. It follows all that find some or add to them. */
extern const analysis special_points_step;

static inline continuation_job *continuation_of(const run *r) {
    return run_data(r, &continuation_analysis);
}

/* For those that only read what it found. */
static inline study continuation_result(const run *r) {
    continuation_job *own = continuation_of(r);
    return (study){.posed = own->posed, .request = &own->request, .found = &own->found};
}

/* For the analyses that work on it. */
study continuation_study(run *r, watcher watch);
bool continuation_explore(run *r, const study *s, failure *why);

/* The keys `report_at`, for the range that `request` has, and `from`. */
bool read_report_at(const entry *section, run *r, continuation_request *request, failure *why);
bool read_from_all(const entry *section, bool *from_all, failure *why);
/* Sets the start and the bounds of `posed`. `second` is NULL, or lasts. An analysis with
 * NEED_SECOND_RANGE calls this itself, once it has moved its own parameter. */
bool continuation_pose(run *r, const parameter_range *second, failure *why);

#define LACKS_CONTINUATION                                                                         \
    " works on the points that a continuation finds; add a 'continuation' section"

void publish_branches(const run *r, publication *out);
void draw_branches(const run *r, publication *out);
/* Makes room under the branches for an orbit diagram over this range. NULL if there are no
 * branches, or if they have another parameter or scale. */
figure_panel *diagram_underlay(publication *out, parameter_range swept);

#endif
