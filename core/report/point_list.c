#include "report/point_list.h"

#include "run/words.h"

static bool add_special_points(const results *all, point_list *out) {
    const run *asked = all->asked;
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        const bool proven = all->certificates && point_codimension(point->type) == 1 &&
                            !all->certificates[i].reason;
        const listed_point one = {
            .type = point->type,
            .period = point->period,
            .carrier = point->carrier,
            .values = {point->parameters[asked_continuation(asked)->along.parameter],
                       asked_curves(asked) ? point->parameters[asked_curves(asked)->parameter]
                                           : NAN},
            .error = point->error,
            .states = point->states,
            .detail = point,
            .proof = proven ? &all->certificates[i] : NULL};
        if (!LIST_PUSH(*out, one))
            return false;
    }
    return true;
}

static bool add_folds_of_circles(const results *all, point_list *out) {
    for (size_t i = 0; i < all->circles.families.count; i++) {
        const circle_family *family = &all->circles.families.items[i];
        for (size_t j = 0; j < family->folds.count; j++) {
            const circle_fold *fold = &family->folds.items[j];
            const listed_point one = {.type = POINT_LPC,
                                      .period = family->period,
                                      .carrier = i,
                                      .row = fold->row,
                                      .values = {path_parameter(&family->rows, fold->row), NAN},
                                      .error = fold->error,
                                      .states = fold->state};
            if (!LIST_PUSH(*out, one))
                return false;
        }
    }
    return true;
}

static bool add_tangencies(const results *all, point_list *out) {
    for (size_t i = 0; i < all->connections.tangencies.count; i++) {
        const tangency *t = &all->connections.tangencies.items[i];
        const connection *c = &all->connections.connections.items[t->connection];
        const listed_point one = {.type = c->type,
                                  .period = c->periods[0],
                                  .carrier = c->branches[0],
                                  .values = {t->parameter, NAN},
                                  .error = t->error,
                                  .states = t->saddles[0]};
        if (!LIST_PUSH(*out, one))
            return false;
    }
    return true;
}

bool point_list_of(const results *all, point_list *out) {
    return add_special_points(all, out) && add_folds_of_circles(all, out) &&
           add_tangencies(all, out);
}

const char *continued_name(const results *all, size_t which) {
    const run *asked = all->asked;
    return asked->posed.plugin->parameter_names[which ? asked_curves(asked)->parameter
                                                      : asked_continuation(asked)->along.parameter];
}

number_text listed_state(const listed_point *point, size_t variable) {
    const special_point *detail = point->detail;
    return value_within(point->states[variable],
                        detail && detail->scale ? detail->state_error * detail->scale[variable] : 0,
                        7);
}

const char *listed_criticality(const listed_point *point) {
    if (point->proof && point->proof->proven != CRITICALITY_UNKNOWN)
        return criticality_name(point->proof->proven);
    return point->detail ? criticality_name(point->detail->critical) : NULL;
}
