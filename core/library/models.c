#include "run/models/models.h"
#include "library/handles.h"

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
    forwarding *kept = calloc(1, sizeof *kept);
    if (!kept) {
        (void)FAIL_MEMORY(why);
        return BIFMAP_OUT_OF_MEMORY;
    }
    copy_sized(&kept->callbacks, sizeof kept->callbacks, callbacks, callbacks->struct_size);
    forwarding_mark(&kept->callbacks, &plugin);
    const bifmap_status status = hand_over(context, model_adopt(&plugin, why), out);
    if (!*out) {
        free(kept);
        return status;
    }
    (*out)->forwarded = kept;
    model_set_callbacks((*out)->loaded, &kept->callbacks);
    return status;
}

const bifmap_plugin *bifmap_model_describe(const bifmap_model *loaded) {
    if (!loaded)
        return NULL;
    const bifmap_plugin *plugin = model_plugin(loaded->loaded);
    return loaded->forwarded ? forwarding_describe(loaded->forwarded, plugin) : plugin;
}

void bifmap_model_free(bifmap_model *loaded) {
    if (loaded) {
        model_free(loaded->loaded);
        forwarding_free(loaded->forwarded);
    }
    free(loaded);
}
