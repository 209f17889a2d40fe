#include "bifurcation/diagram/diagram.h"

#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/turns.h"

#include <float.h>
#include <stdlib.h>

/* A multiplier this near +1 is there by the model's structure, and not by chance. */
#define STRUCTURALLY_ONE 1e-11
/* Parameters agree within this many times their estimated errors, or roundings. */
enum { PARAMETER_MARGIN = 4 };
/* Two carriers may scale a variable very differently. States must also agree on the second's
 * scales, but this much more loosely, since a variable at zero has a tiny one. */
#define OTHER_SCALE_MARGIN 1e3
/* A blurred point is an echo of one whose error is below this part of its own. */
#define ECHO 1e-4

static const struct {
    const char *code, *name;
    int codimension;
} types[POINT_TYPES] = {[POINT_LP] = {"LP", "fold", 1},
                        [POINT_PD] = {"PD", "flip", 1},
                        [POINT_NS] = {"NS", "Neimark-Sacker", 1},
                        [POINT_BP] = {"BP", "branch point", 1},
                        [POINT_CP] = {"CP", "cusp", 2},
                        [POINT_GPD] = {"GPD", "generalized flip", 2},
                        [POINT_CH] = {"CH", "Chenciner", 2},
                        [POINT_R1] = {"R1", "1:1 resonance", 2},
                        [POINT_R2] = {"R2", "1:2 resonance", 2},
                        [POINT_R3] = {"R3", "1:3 resonance", 2},
                        [POINT_R4] = {"R4", "1:4 resonance", 2},
                        [POINT_LPPD] = {"LPPD", "fold-flip", 2},
                        [POINT_LPNS] = {"LPNS", "fold-Neimark-Sacker", 2},
                        [POINT_PDNS] = {"PDNS", "flip-Neimark-Sacker", 2},
                        [POINT_NSNS] = {"NSNS", "double Neimark-Sacker", 2},
                        [POINT_BC] = {"BC", "border collision", 1},
                        [POINT_LPC] = {"LPC", "fold of circles", 1},
                        [POINT_HOM] = {"HOM", "homoclinic tangency", 1},
                        [POINT_HET] = {"HET", "heteroclinic tangency", 1}};

int point_codimension(point_type type) {
    return types[type].codimension;
}

bool point_has_coefficient(point_type type) {
    return type == POINT_LP || type == POINT_PD || type == POINT_NS;
}

const char *point_code(point_type type) {
    return types[type].code;
}

const char *point_name(point_type type) {
    return types[type].name;
}

const char *criticality_name(criticality kind) {
    static const char *const names[] = {NULL, "supercritical", "subcritical", "degenerate"};
    return names[kind];
}

const char *outcome_name(border_outcome outcome) {
    static const char *const names[] = {"unknown", "persists", "changes_stability", "turns_back",
                                        "joins"};
    return names[outcome];
}

criticality criticality_of(point_type type, double coefficient, double error) {
    if (fabs(coefficient) <= error)
        return CRITICALITY_DEGENERATE;
    if (isnan(coefficient) || (type != POINT_PD && type != POINT_NS))
        return CRITICALITY_UNKNOWN;
    return (coefficient > 0) == (type == POINT_PD) ? CRITICALITY_SUPER : CRITICALITY_SUB;
}

size_t point_freedom(const bifmap_plugin *plugin, const special_point *point) {
    const bool at_one = point->type == POINT_LP || point->type == POINT_BP;
    size_t count = point->multiplicity;
    for (size_t i = 0; !at_one && i < point_multiplier_count(plugin, point); i++)
        count += point->multipliers[2 * i + 1] == 0 &&
                 fabs(point->multipliers[2 * i] - 1) < STRUCTURALLY_ONE;
    return count;
}

/* Where a branch turns at a branch point that another passes through, that is one point. */
static bool same_type(const special_point *a, const special_point *b) {
    const unsigned both = point_bit(a->type) | point_bit(b->type);
    return a->type == b->type || both == (point_bit(POINT_LP) | point_bit(POINT_BP));
}

static bool same_point(const bifmap_plugin *plugin, const special_point *a, const special_point *b,
                       double slack) {
    if (!same_type(a, b) || a->period != b->period)
        return false;
    const double allowed =
        PARAMETER_MARGIN * (a->error + b->error) + (a->carrier == b->carrier ? 0 : slack);
    for (size_t j = 0; j < plugin->parameter_count; j++)
        if (fabs(a->parameters[j] - b->parameters[j]) >
            allowed + PARAMETER_MARGIN * DBL_EPSILON * fabs(a->parameters[j]))
            return false;
    const double tolerance = same_within(SAME_SPECIAL_POINT, a->state_error + b->state_error);
    const size_t n = plugin->variable_count;
    return cycle_distance((cycle_points){n, a->period, a->states, a->scale, plugin}, b->states,
                          NULL) <= tolerance &&
           cycle_distance((cycle_points){n, a->period, a->states, b->scale, plugin}, b->states,
                          NULL) <= OTHER_SCALE_MARGIN * tolerance;
}

bool diagram_add_point(diagram *d, const bifmap_plugin *plugin, const special_point *point,
                       double slack) {
    const size_t bytes = plugin->variable_count * sizeof(double);
    special_point *known = NULL;
    for (size_t i = 0; i < d->points.count && !known; i++)
        if (same_point(plugin, &d->points.items[i], point, slack))
            known = &d->points.items[i];
    special_point kept = *point;
    if (known) {
        const bool blurred = point->state_error > same_within(SAME_SPECIAL_POINT, 0) &&
                             known->state_error < ECHO * point->state_error;
        /* Where a multiplier is very flat, its noise crosses again beside the true point. */
        if (known->carrier == point->carrier && blurred)
            return false;
        kept.carrier = known->carrier;
        if (known->type != point->type) /* a fold of one branch that no other meets stays a fold */
            known->type = kept.type = known->carrier == point->carrier ? POINT_LP : POINT_BP;
        if (known->multiplicity > kept.multiplicity)
            kept.multiplicity = known->multiplicity;
        known->multiplicity = kept.multiplicity;
        /* The flat tip of a pitchfork fixes the parameter, and hardly the state. */
        if (known->error <= point->error || known->multipliers_beyond || blurred)
            return true;
    }
    kept.parameters =
        arena_copy(&d->memory, point->parameters, plugin->parameter_count * sizeof(double));
    kept.states = arena_copy(&d->memory, point->states, point->period * bytes);
    kept.multipliers = arena_copy(&d->memory, point->multipliers,
                                  2 * point_multiplier_count(plugin, point) * sizeof(double));
    if (point->eigenvector)
        kept.eigenvector = arena_copy(&d->memory, point->eigenvector, 2 * bytes);
    kept.scale = arena_copy(&d->memory, point->scale, bytes);
    if (point->multipliers_beyond)
        kept.multipliers_beyond = arena_copy(&d->memory, point->multipliers_beyond, 2 * bytes);
    if (point->tangent)
        kept.tangent =
            arena_copy(&d->memory, point->tangent, point->period * bytes + sizeof(double));
    if (d->memory.failed)
        return false;
    if (known)
        *known = kept;
    else if (!LIST_PUSH(d->points, kept))
        d->memory.failed = true;
    return !d->memory.failed;
}

static bool comes_before(const special_point *a, const special_point *b, size_t parameter) {
    if (point_codimension(a->type) != point_codimension(b->type))
        return point_codimension(a->type) < point_codimension(b->type);
    if (a->carrier != b->carrier)
        return a->carrier < b->carrier;
    return a->parameters[parameter] < b->parameters[parameter];
}

/* By insertion: the points of each carrier already stand together. */
void diagram_sort(diagram *d, size_t parameter) {
    special_point *points = d->points.items;
    for (size_t i = 1; i < d->points.count; i++) {
        const special_point moved = points[i];
        size_t at = i;
        for (; at > 0 && comes_before(&moved, &points[at - 1], parameter); at--)
            points[at] = points[at - 1];
        points[at] = moved;
    }
}

static void report_rows(const bifmap_plugin *plugin, size_t period, path *rows) {
    for (size_t row = 0; row < path_count(rows); row++)
        turns_report(plugin, period, path_edit(rows, row));
}

void diagram_report_angles(diagram *d, const bifmap_plugin *plugin) {
    for (size_t i = 0; i < d->branches.count; i++)
        report_rows(plugin, d->branches.items[i].period, &d->branches.items[i].rows);
    for (size_t i = 0; i < d->curves.count; i++)
        report_rows(plugin, d->curves.items[i].period, &d->curves.items[i].rows);
    for (size_t i = 0; i < d->points.count; i++)
        turns_report(plugin, d->points.items[i].period, d->points.items[i].states);
}

void diagram_free(diagram *d) {
    for (size_t i = 0; i < d->branches.count; i++)
        path_free(&d->branches.items[i].rows);
    for (size_t i = 0; i < d->curves.count; i++)
        path_free(&d->curves.items[i].rows);
    free(d->branches.items);
    free(d->curves.items);
    free(d->points.items);
    free(d->extrema.items);
    arena_free(&d->memory);
    *d = (diagram){0};
}
