#include "library/handles.h"
#include "run/models/model_file.h"
#include "run/models/model_reference.h"

#include <math.h>

static bool usable(bifmap_context *context, const void *given, bifmap_model **out) {
    if (out)
        *out = NULL;
    return context && ((given && out) || FAIL(&context->why, FAILURE_INPUT, "an argument is NULL"));
}

static bifmap_status hand_over(bifmap_context *context, model *loaded, bifmap_model **out) {
    if (!loaded)
        return context_status(context);
    *out = malloc(sizeof **out);
    if (*out) {
        **out = (bifmap_model){.loaded = loaded};
        return BIFMAP_OK;
    }
    model_free(loaded);
    (void)FAIL_MEMORY(&context->why);
    return BIFMAP_OUT_OF_MEMORY;
}

bifmap_status bifmap_model_load(bifmap_context *context, const char *name_or_path,
                                bifmap_model **out) {
    if (!usable(context, name_or_path, out))
        return BIFMAP_BAD_INPUT;
    file_path found;
    if (!model_locate(name_or_path, NULL, (place){0}, &found, &context->why))
        return context_status(context);
    return hand_over(context, model_load_detached(found.text, &context->why), out);
}

bifmap_status bifmap_model_parse(bifmap_context *context, const char *yaml, bifmap_model **out) {
    if (!usable(context, yaml, out))
        return BIFMAP_BAD_INPUT;
    failure *why = &context->why;
    arena memory = {0};
    const entry *root = document_of_string(yaml, "model", &memory, why);
    model *loaded = root ? model_load_mapping(root, why) : NULL;
    arena_free(&memory);
    return hand_over(context, loaded, out);
}

bifmap_status bifmap_model_define(bifmap_context *context, const bifmap_plugin *descriptor,
                                  bifmap_model **out) {
    if (!usable(context, descriptor, out))
        return BIFMAP_BAD_INPUT;
    return hand_over(context, model_adopt(descriptor, &context->why), out);
}

/* These stand in the plugin for the functions that need the caller's pointer. */
static int absent(const double *x, const double *p, double *out) {
    (void)x, (void)p, (void)out;
    return BIFMAP_OUTSIDE_DOMAIN;
}

static int absent_change(const double *x, const double *p, double *change, double *size) {
    (void)size;
    return absent(x, p, change);
}

static int absent_counted(size_t count, const double *x, const double *p, double *out) {
    (void)count;
    return absent(x, p, out);
}

static void absent_batch(size_t steps, double *x, const double *p) {
    (void)steps, (void)p;
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        x[lane] = NAN;
}

static void set_callbacks(bifmap_plugin *plugin, const bifmap_callbacks *given) {
    plugin->callbacks = given;
    plugin->map = given->map ? absent : plugin->map;
    plugin->jacobian = given->jacobian ? absent : plugin->jacobian;
    plugin->parameter_jacobian = given->parameter_jacobian ? absent : plugin->parameter_jacobian;
    plugin->change = given->change ? absent_change : plugin->change;
    plugin->change_jacobian = given->change_jacobian ? absent : plugin->change_jacobian;
    plugin->taylor = given->taylor ? absent_counted : plugin->taylor;
    plugin->batch = given->batch ? absent_batch : plugin->batch;
    plugin->switches = given->switches ? absent : plugin->switches;
    plugin->step = given->step ? absent_counted : plugin->step;
}

bifmap_status bifmap_model_define_with(bifmap_context *context, const bifmap_plugin *descriptor,
                                       const bifmap_callbacks *callbacks, bifmap_model **out) {
    if (!usable(context, descriptor, out) || !usable(context, callbacks, out))
        return BIFMAP_BAD_INPUT;
    failure *why = &context->why;
    if (callbacks->struct_size < offsetof(bifmap_callbacks, jacobian)) {
        (void)FAIL(why, FAILURE_INPUT, "the callbacks lack BIFMAP_CALLBACKS_HEADER");
        return BIFMAP_BAD_INPUT;
    }
    bifmap_plugin plugin = {0};
    copy_sized(&plugin, sizeof plugin, descriptor, descriptor->struct_size);
    if (plugin.struct_size >= offsetof(bifmap_plugin, description))
        plugin.struct_size = sizeof plugin; /* a callback may be newer than the descriptor */
    if (plugin.callbacks) {
        (void)FAIL(why, FAILURE_INPUT, "the descriptor has callbacks already; give a plain one");
        return BIFMAP_BAD_INPUT;
    }
    bifmap_callbacks *kept = calloc(1, sizeof *kept);
    if (!kept) {
        (void)FAIL_MEMORY(why);
        return BIFMAP_OUT_OF_MEMORY;
    }
    copy_sized(kept, sizeof *kept, callbacks, callbacks->struct_size);
    set_callbacks(&plugin, kept);
    const bifmap_status status = hand_over(context, model_adopt(&plugin, why), out);
    if (*out)
        (*out)->callbacks = kept;
    else
        free(kept);
    return status;
}

const bifmap_plugin *bifmap_model_describe(const bifmap_model *loaded) {
    return loaded ? model_plugin(loaded->loaded) : NULL;
}

void bifmap_model_free(bifmap_model *loaded) {
    if (loaded) {
        model_free(loaded->loaded);
        free(loaded->callbacks);
    }
    free(loaded);
}
