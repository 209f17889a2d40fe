#include <bifmap/bifmap.h>

#include <stdio.h>

int main(int argc, char **argv) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    const bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r", .range = {1.5, 3.4}};

    bifmap_status status = bifmap_model_load(context, argc > 1 ? argv[1] : "logistic", &model);
    if (status == BIFMAP_OK)
        status = bifmap_trace(context, model, &request, &diagram);
    if (status != BIFMAP_OK)
        fprintf(stderr, "%s\n", bifmap_message(context));

    for (size_t i = 0; bifmap_special_point_at(diagram, i); i++) {
        const bifmap_special_point *point = bifmap_special_point_at(diagram, i);
        printf("%s at r = %.9f\n", point->type, point->parameter);
    }
    for (size_t i = 0; bifmap_warning_at(diagram, i); i++)
        fprintf(stderr, "warning: %s\n", bifmap_warning_at(diagram, i));

    bifmap_diagram_free(diagram);
    bifmap_model_free(model);
    bifmap_context_free(context);
    return status != BIFMAP_OK;
}
