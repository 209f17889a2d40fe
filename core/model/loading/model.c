#include "model/loading/model.h"

#include "base/name_set.h"
#include "base/vector.h"
#include "model/runtime/element_names.h"
#include "model/runtime/host.h"

#include <dlfcn.h>
#include <string.h>

struct model {
    bifmap_plugin plugin;
    bifmap_runtime *runtime; /* NULL unless the plugin is a generated one */
    void *library;
    char *remark;
};

/* A name, with the indices and the delay of an element after it. */
static bool is_result_name(const char *name) {
    const char *rest = name + name_length(name);
    return rest > name && rest - name <= MAX_NAME_BYTES && strlen(rest) < INDEX_BYTES &&
           (!*rest || (strchr("[(", *rest) && !rest[strspn(rest, "[](),-t0123456789")]));
}

static bool check_names(const char *const *names, size_t count, name_set *seen, place where,
                        failure *why) {
    for (size_t i = 0; i < count; i++) {
        if (!names || !names[i])
            return FAIL_AT(why, where,
                           "the plugin lacks a name; give one for each variable and parameter");
        if (!is_result_name(names[i]))
            return FAIL_AT(why, where,
                           "'%.80s' is not a name; use up to %d letters, digits and underscores, "
                           "beginning with a letter, or an element such as x[3]",
                           names[i], MAX_NAME_BYTES);
        const size_t before = seen->names.count, at = name_set_enter(seen, names[i]);
        if (at == NOT_FOUND)
            return FAIL_MEMORY(why);
        if (at < before)
            return FAIL_AT(why, where, "'%s' is defined twice (before as '%s'); rename one of them",
                           names[i], seen->names.items[at]);
    }
    return true;
}

static bool check_additions(const bifmap_plugin *plugin, place where, failure *why) {
    for (size_t i = 0; plugin->angle_lengths && i < plugin->variable_count; i++)
        if (!(plugin->angle_lengths[i] >= 0) || isinf(plugin->angle_lengths[i]))
            return FAIL_AT(why, where,
                           "the plugin's .angle_lengths[%zu] is no length; give a positive number, "
                           "or 0 for a variable that is no angle",
                           i);
    if (!plugin->switches != !plugin->switch_count || plugin->switch_count > MAX_UNROLLED)
        return FAIL_AT(
            why, where,
            "the plugin needs both .switches and their .switch_count, which is at most %d",
            MAX_UNROLLED);
    if (!plugin->sparse_pattern != !plugin->sparse_jacobian)
        return FAIL_AT(why, where, "the plugin needs both .sparse_pattern and .sparse_jacobian");
    if (plugin->step_tangent && !plugin->step)
        return FAIL_AT(why, where, "the plugin has .step_tangent, and so needs .step");
    return (!plugin->step == !plugin->forcing_period && plugin->forcing_period <= MAX_FORCING) ||
           FAIL_AT(why, where,
                   "the plugin needs both .step and its .forcing_period, which is at most %d",
                   MAX_FORCING);
}

static bool check_contents(const bifmap_plugin *plugin, place where, failure *why) {
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    if (!plugin->map || !plugin->name)
        return FAIL_AT(why, where, "the plugin has no .%s; set it in BIFMAP_PLUGIN",
                       plugin->map ? "name" : "map");
    if (n < 1 || n > MAX_VARIABLES || m > MAX_NAMES)
        return FAIL_AT(why, where,
                       "the plugin has %zu variables and %zu parameters; the limits are 1 to %d "
                       "variables and %d parameters",
                       n, m, MAX_VARIABLES, MAX_NAMES);
    if (m && (!plugin->parameter_defaults || !vector_finite(m, plugin->parameter_defaults)))
        return FAIL_AT(why, where,
                       "the plugin lacks .parameter_defaults; give a finite value for each");
    if (!utf8_valid(plugin->name) || (plugin->description && !utf8_valid(plugin->description)) ||
        (plugin->reference && !utf8_valid(plugin->reference)))
        return FAIL_AT(why, where, "the plugin's text is not UTF-8; save its source as UTF-8");
    name_set seen = {0};
    const bool ok = check_names(plugin->variable_names, n, &seen, where, why) &&
                    check_names(plugin->parameter_names, m, &seen, where, why);
    name_set_free(&seen);
    return ok && check_additions(plugin, where, why);
}

static bool formulas_complete(const bifmap_plugin *plugin) {
    if (!plugin->formulas || plugin->let_count > MAX_NAMES)
        return false;
    for (size_t i = 0; i < plugin->parameter_count + plugin->let_count + plugin->variable_count;
         i++)
        if (!plugin->formulas[i].name || !plugin->formulas[i].text)
            return false;
    return true;
}

static bool statements_complete(const bifmap_plugin *plugin) {
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++)
        if (!plugin->statements[i].section || !plugin->statements[i].left ||
            !plugin->statements[i].right)
            return false;
    return plugin->statement_count > 0;
}

/* From then on the descriptor is like any other, and may be copied. */
static bool attach(model *loaded, failure *why) {
    if (!host_attach(&loaded->plugin))
        return FAIL_MEMORY(why);
    loaded->runtime = loaded->plugin.runtime;
    loaded->plugin.runtime = NULL;
    loaded->plugin.abi_version = BIFMAP_PLUGIN_ABI;
    return true;
}

static model *adopt(const bifmap_plugin *descriptor, place where, failure *why) {
    const bool generated = descriptor->abi_version == GENERATED_ABI &&
                           descriptor->struct_size > offsetof(bifmap_plugin, runtime) &&
                           descriptor->runtime;
    if (descriptor->abi_version > BIFMAP_PLUGIN_ABI && !generated) {
        failure_set(
            why, FAILURE_INPUT, where,
            "the plugin has ABI version %u, newer than this bifmap's %d; upgrade bifmap, or "
            "rebuild the plugin with 'bifmap build'",
            descriptor->abi_version, BIFMAP_PLUGIN_ABI);
        return NULL;
    }
    if (descriptor->abi_version < 1 ||
        descriptor->struct_size < offsetof(bifmap_plugin, description)) {
        failure_set(why, FAILURE_INPUT, where,
                    "the plugin states no ABI version and size; begin its BIFMAP_PLUGIN with "
                    "BIFMAP_PLUGIN_HEADER");
        return NULL;
    }
    model *loaded = calloc(1, sizeof *loaded);
    if (!loaded) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    /* The fields from `callbacks` on are bifmap's own. The size leaves them out, since a program
     * that copies the descriptor may have a header without them. */
    const size_t public = offsetof(bifmap_plugin, callbacks);
    const size_t size = descriptor->struct_size < public ? descriptor->struct_size : public;
    memcpy(&loaded->plugin, descriptor, size);
    loaded->plugin.struct_size = (uint32_t)size;
    loaded->plugin.runtime = generated ? descriptor->runtime : NULL;
    if ((generated && !attach(loaded, why)) || !check_contents(&loaded->plugin, where, why)) {
        model_free(loaded);
        return NULL;
    }
    if (!formulas_complete(&loaded->plugin))
        loaded->plugin.formulas = NULL;
    if (!statements_complete(&loaded->plugin))
        loaded->plugin.statements = NULL;
    return loaded;
}

model *model_adopt(const bifmap_plugin *descriptor, failure *why) {
    return adopt(descriptor, (place){0}, why);
}

model *model_open(const char *path, load_manner manner, const char *source, failure *why) {
    const place where = {.file = source};
    void *library = loader_open(path, manner, where, why);
    if (!library)
        return NULL;
    const bifmap_plugin *descriptor = dlsym(library, "bifmap_model_plugin");
    if (!descriptor)
        failure_set(why, FAILURE_INPUT, where,
                    "this library is not a bifmap plugin: it defines no BIFMAP_PLUGIN; see the "
                    "example that 'bifmap new NAME --c' writes");
    model *loaded = descriptor ? adopt(descriptor, where, why) : NULL;
    if (loaded)
        loaded->library = library;
    else
        dlclose(library);
    return loaded;
}

void model_free(model *loaded) {
    if (!loaded)
        return;
    if (loaded->runtime)
        host_detach(loaded->runtime);
    if (loaded->library)
        dlclose(loaded->library);
    free(loaded->remark);
    free(loaded);
}

void model_set_callbacks(model *loaded, const struct bifmap_callbacks *callbacks) {
    loaded->plugin.callbacks = callbacks;
}

void model_set_remark(model *loaded, const char *remark) {
    if (loaded && remark)
        loaded->remark = strdup(remark);
}

void model_warn(const model *loaded, notes *warnings) {
    if (loaded->remark)
        notes_warn(warnings, WARNING_IGNORED_TAG, "%s", loaded->remark);
}

const bifmap_plugin *model_plugin(const model *loaded) {
    return &loaded->plugin;
}
