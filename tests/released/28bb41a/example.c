#include <bifmap/bifmap.h>

#include <stdio.h>
#include <string.h>

static int map(void *user, const double *x, const double *p, double *next) {
    next[0] = *(const double *)user * p[0] * x[0] * (1 - x[0]);
    return BIFMAP_EVALUATED;
}

static int slope(void *user, const double *x, const double *p, double *out) {
    out[0] = *(const double *)user * p[0] * (1 - 2 * x[0]);
    return BIFMAP_EVALUATED;
}

static void trace(bifmap_context *context, const bifmap_model *model) {
    const bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r",
                                    .range = {1, 1.7},     .stop_at = (const char *[]){"flip"},
                                    .stop_count = 1,       .step = {.max = 0.1}};
    bifmap_diagram *diagram = NULL;
    if (bifmap_trace(context, model, &request, &diagram) == BIFMAP_OK) {
        const bifmap_special_point *point = bifmap_special_point_at(diagram, 0);
        printf("%s at r = %.9f, with %zu multiplier\n", point->type, point->parameter,
               point->multiplier_count);
    }
    bifmap_diagram_free(diagram);
}

static void run(bifmap_context *context, const bifmap_model *model) {
    const bifmap_run_options options = {
        BIFMAP_RUN_HEADER, .model = model, .set = (const char *[]){"r=1.3"},
        .set_count = 1,    .threads = 1,   .text = "continuation: {parameter: r, range: [1, 1.2]}"};
    bifmap_result *result = NULL;
    if (bifmap_run(context, &options, &result) == BIFMAP_OK) {
        const char *stem = bifmap_result_stem_at(result, 0);
        printf("%s begins with %.3s\n", stem, bifmap_result_table(result, stem, NULL));
        if (strstr(bifmap_result_summary(result), bifmap_result_warning_code_at(result, 0)) &&
            bifmap_result_warning_at(result, 0) && *bifmap_result_account(result))
            printf("warned with %s\n", bifmap_result_warning_code_at(result, 0));
    }
    bifmap_result_free(result);
}

int main(void) {
    double gain = 2;
    const bifmap_plugin descriptor = {BIFMAP_PLUGIN_HEADER,
                                      .name = "scaled",
                                      .variable_count = 1,
                                      .variable_names = (const char *[]){"x"},
                                      .parameter_count = 1,
                                      .parameter_names = (const char *[]){"r"},
                                      .parameter_defaults = (double[]){1.25},
                                      .start = (double[]){0.6}};
    const bifmap_callbacks callbacks = {BIFMAP_CALLBACKS_HEADER, .user = &gain, .map = map,
                                        .jacobian = slope};
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    if (bifmap_model_define_with(context, &descriptor, &callbacks, &model) == BIFMAP_OK) {
        trace(context, model);
        run(context, model);
    }
    bifmap_model_free(model);
    bifmap_context_free(context);
    return 0;
}
