#include "bifurcation/diagram/publish.h"

#include <string.h>

table *publish_along(publication *out, const study *s, table described, const char *stem,
                     size_t number) {
    described.parameters = s->posed.parameters;
    table *t = publish_table(out, described, stem, number);
    column_parameter(t, s->request->along.parameter);
    return t;
}

void columns_of_multipliers(table *t, size_t count) {
    for (size_t i = 1; i <= count; i++) {
        column_add(t, "multiplier_%zu_re", i);
        column_add(t, "multiplier_%zu_im", i);
    }
}

void row_label(table_row *row, const path *rows) {
    const unsigned label = rows->labels.items[row->group];
    phrase codes;
    char *end = codes.text;
    *end = '\0';
    for (point_type type = POINT_LP; label && type < POINT_TYPES; type++)
        if (label & point_bit(type))
            end = stpcpy(stpcpy(end, end == codes.text ? "" : "+"), point_code(type));
    row_copied_word(row, label, codes.text);
}

void put_path(datum *to, const table *t, const path *rows) {
    put_table(to, "file", t);
    put_count(to, "points", path_count(rows));
    put_texts(to, "ends", 2, (const char *[]){end_name(rows->ends[0]), end_name(rows->ends[1])});
}

void tell_effort(publication *out, const path *rows) {
    const effort *cost = &rows->cost;
    size_t rejected = 0;
    for (size_t i = 0; i < REJECTION_COUNT; i++)
        rejected += cost->rejections[i];
    text_format(&out->effort,
                ": %zu steps, %zu rejected, %zu Newton iterations, %.3g ms; ends: %s, %s\n",
                cost->steps, rejected, cost->newton_iterations, 1e3 * cost->seconds,
                end_name(rows->ends[0]), end_name(rows->ends[1]));
    for (size_t i = 0; i < REJECTION_COUNT; i++)
        if (cost->rejections[i])
            text_format(&out->effort, "  %zu rejected: %s\n", cost->rejections[i],
                        rejection_name((rejection)i));
}

const double *parameters_at(publication *out, const study *s, double value) {
    double *parameters = arena_copy(&out->memory, s->posed.parameters,
                                    s->posed.plugin->parameter_count * sizeof *parameters);
    if (!parameters)
        return s->posed.parameters;
    parameters[s->request->along.parameter] = value;
    return parameters;
}

datum *list_point(publication *out, const study *s, point_type type, listed_point point) {
    point.type = type;
    point.code = point_code(type);
    point.name = point_name(type);
    point.codimension = (size_t)point_codimension(type);
    point.varied[0] = s->request->along.parameter;
    return publish_point(out, point);
}

const char *end_phrase(end_reason reason) {
    switch (reason) {
    case END_RANGE: return "the end of the range";
    case END_BOUNDS: return "it leaves the bounds";
    case END_CLOSED: return "the loop closes";
    case END_DOMAIN: return "the edge of the map's domain";
    case END_DIVERGED: return "it runs off to infinity";
    case END_DEGENERATE: return "the equations become singular";
    case END_JOINED: return "it joins the branch of a shorter period";
    case END_STOP_AT: return "stopped as asked";
    case END_MAX_POINTS: return "max_points reached";
    case END_JUMP: return "the map jumps, and the branch ends";
    case END_BORDER: return "it was not found beyond the border";
    case END_INTERRUPTED: return "interrupted";
    default: return "no further step could be taken";
    }
}

const char *end_gloss(const char *name) {
    static const char *const plainer[][2] = {
        {"max_points", AS_KEY("max_points", "the limit on points")},
        {"stop_at", AS_KEY("stop_at", "stopped as asked")},
        {"range", AS_KEY("range", "end of the range")},
        {"bounds", AS_KEY("bounds", "leaves the bounds")},
        {"domain", AS_KEY("domain", "edge of the domain")}};
    for (size_t i = 0; i < COUNT_OF(plainer); i++)
        if (strcmp(name, plainer[i][0]) == 0)
            return plainer[i][1];
    return name;
}

const char *say_along(publication *out, const study *s, double lower, double upper) {
    return say_range(&out->memory, study_parameter_name(s), lower, upper);
}

void say_points(publication *out, const diagram *found, int codimension, const char *none) {
    size_t counts[POINT_TYPES] = {0}, kinds = 0, said = 0;
    for (size_t i = 0; i < found->points.count; i++)
        if (point_codimension(found->points.items[i].type) == codimension)
            kinds += !counts[found->points.items[i].type]++;
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        const bool adjective =
            type == POINT_NS || type == POINT_CH || (type >= POINT_LPPD && type <= POINT_NSNS);
        if (counts[type])
            say(out, "%s%s %s%s%s (%s)", say_between(said++, kinds), say_number(counts[type]).text,
                point_name(type), adjective ? " point" : "", counts[type] > 1 ? "s" : "",
                point_code(type));
    }
    say(out, "%s", kinds ? "" : none);
}
