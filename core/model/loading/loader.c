#include "model/loading/loader.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

enum { MAX_LIBRARY_BYTES = 1 << 30 };

typedef ElfW(Ehdr) elf_header;
typedef ElfW(Shdr) elf_section;
typedef ElfW(Sym) elf_symbol;
typedef ElfW(Rel) elf_relocation; /* one with an addend begins the same */

static bool read_at(const text *bytes, size_t offset, void *out, size_t size) {
    if (offset > bytes->count || size > bytes->count - offset)
        return false;
    memcpy(out, bytes->items + offset, size);
    return true;
}

static bool read_header(const text *bytes, elf_header *header) {
    return read_at(bytes, 0, header, sizeof *header) &&
           memcmp(header->e_ident, ELFMAG, SELFMAG) == 0 && header->e_ehsize == sizeof *header;
}

static bool read_section(const text *bytes, const elf_header *header, size_t index,
                         elf_section *section) {
    return index < header->e_shnum &&
           read_at(bytes, header->e_shoff + index * sizeof *section, section, sizeof *section) &&
           section->sh_offset <= bytes->count &&
           section->sh_size <= bytes->count - section->sh_offset;
}

/* dlopen crashes on a library that was cut short. The table of sections comes last. */
static bool library_truncated(const text *bytes) {
    elf_header header;
    return read_header(bytes, &header) &&
           bytes->count < header.e_shoff + (size_t)header.e_shnum * header.e_shentsize;
}

/* dlsym passes over glibc's retired functions, such as `step`, yet the loader binds to those of its
 * first version. That version differs between processors. */
static bool process_defines(const char *name) {
    static const char *const first_versions[] = {"GLIBC_2.2.5", "GLIBC_2.17", "GLIBC_2.0",
                                                 "GLIBC_2.2",   "GLIBC_2.3",  "GLIBC_2.4",
                                                 "GLIBC_2.27",  "GLIBC_2.36"};
    bool found = dlsym(RTLD_DEFAULT, name) != NULL;
    for (size_t i = 0; !found && i < COUNT_OF(first_versions); i++)
        found = dlvsym(RTLD_DEFAULT, name, first_versions[i]) != NULL;
    return found;
}

/* A weak definition asks to be replaced, and so does not count. */
static const char *captured_in(const text *bytes, const elf_header *header,
                               const elf_section *relocations) {
    elf_section symbols, names;
    if (relocations->sh_entsize < sizeof(elf_relocation) ||
        !read_section(bytes, header, relocations->sh_link, &symbols) ||
        symbols.sh_type != SHT_DYNSYM || !read_section(bytes, header, symbols.sh_link, &names))
        return NULL;
    for (size_t i = 0; i < relocations->sh_size / relocations->sh_entsize; i++) {
        elf_relocation use;
        elf_symbol symbol;
        if (!read_at(bytes, relocations->sh_offset + i * relocations->sh_entsize, &use, sizeof use))
            break;
        const size_t index = sizeof use.r_info == sizeof(Elf64_Xword)
                                 ? ELF64_R_SYM((Elf64_Xword)use.r_info)
                                 : ELF32_R_SYM(use.r_info);
        if (read_at(bytes, symbols.sh_offset + index * sizeof symbol, &symbol, sizeof symbol) &&
            symbol.st_shndx != SHN_UNDEF && ELF32_ST_BIND(symbol.st_info) == STB_GLOBAL &&
            ELF32_ST_VISIBILITY(symbol.st_other) == STV_DEFAULT && symbol.st_name < names.sh_size &&
            process_defines(bytes->items + names.sh_offset + symbol.st_name))
            return bytes->items + names.sh_offset + symbol.st_name;
    }
    return NULL;
}

/* A global that the library defines and uses, but for which the loader would give it this process's
 * own of that name, such as the C library's `daylight`. It points into `bytes`. NULL if there is
 * none, and "" if the library has lost the tables that would tell. */
static const char *library_captured_symbol(const text *bytes) {
    elf_header header;
    if (!read_header(bytes, &header))
        return NULL;
    const char *name = header.e_shnum ? NULL : "";
    for (size_t i = 0; !name && i < header.e_shnum; i++) {
        elf_section section;
        if (read_section(bytes, &header, i, &section) &&
            (section.sh_type == SHT_RELA || section.sh_type == SHT_REL))
            name = captured_in(bytes, &header, &section);
    }
    return name;
}

/* Whether it may look for other files beside its own, so that a copy elsewhere would not work. */
static bool library_knows_its_place(const text *bytes) {
    static const char *const signs[] = {"$ORIGIN", "${ORIGIN}", "dladdr"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (memmem(text_string(bytes), bytes->count, signs[i], strlen(signs[i])))
            return true;
    return false;
}

static bool forbids_code(const char *path) {
    struct statvfs system;
    return statvfs(path, &system) == 0 && (system.f_flag & ST_NOEXEC);
}

bool loader_create_scratch(file_path *scratch) {
    const char *const folders[] = {getenv("TMPDIR"), "/tmp", getenv("XDG_RUNTIME_DIR")};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (folders[i] && folders[i][0] && !forbids_code(folders[i]) &&
            folder_create_scratch(folders[i], scratch))
            return true;
    return false;
}

/* dlopen returns a library that is open under the same name without looking at the file. So the
 * name spells out which file it is, with "/" or "./" for each bit, and still leads to it. */
static file_path name_of_this_file(const char *path) {
    struct stat status = {0};
    stat(path, &status);
    char digits[2 * 64 + 1] = "", *at = digits;
    uint64_t identity = hash_bytes(HASH_START, &status.st_dev, sizeof status.st_dev);
    for (identity ^= status.st_ino; identity; identity >>= 1)
        at = stpcpy(at, identity & 1 ? "./" : "/");
    return path_format("%s/%s%s", path_folder(path).text, digits, path_last(path));
}

static void *open_file(const char *path, int binding, place where, failure *why) {
    const file_path name = name_of_this_file(path);
    void *library = dlopen(name.text, RTLD_NOW | RTLD_LOCAL | binding);
    if (library)
        return library;
    const char *cause = dlerror(), *after_name = strstr(cause, name.text);
    if (after_name)
        cause = after_name + strlen(name.text) + strspn(after_name + strlen(name.text), ": ");
    if (forbids_code(path))
        failure_set(why, FAILURE_SYSTEM, where,
                    "no code may run from %.1000s (it is mounted noexec), nor from a temporary "
                    "folder; set TMPDIR or BIFMAP_CACHE to a folder where it may",
                    path_folder(path).text);
    else
        failure_set(why, FAILURE_INPUT, where,
                    "this is not a plugin that can be loaded here (%s); %s", cause,
                    strstr(cause, "undefined symbol")
                        ? "define that function, or link the library that has it"
                        : "make one on this machine with 'bifmap build MODEL'");
    return NULL;
}

static void *open_copy(const text *bytes, const char *name, int binding, place where) {
    struct rlimit largest; /* a write beyond it would end the process */
    file_path scratch;
    if (getrlimit(RLIMIT_FSIZE, &largest) != 0 || bytes->count > largest.rlim_cur ||
        !loader_create_scratch(&scratch))
        return NULL;
    failure unused; /* the file itself is tried next */
    const file_path copy = path_join(scratch.text, name);
    void *library = file_write(copy.text, text_string(bytes), bytes->count, &unused)
                        ? open_file(copy.text, binding, where, &unused)
                        : NULL;
    folder_remove_scratch(scratch.text);
    return library;
}

/* RTLD_DEEPBIND also passes over a program's own malloc, so it is kept for the libraries that need
 * it. A sanitizer ends the process on seeing it. */
static bool choose_binding(const text *bytes, int *binding, place where, failure *why) {
    const char *captured = library_captured_symbol(bytes);
    *binding = captured ? RTLD_DEEPBIND : 0;
    if (!captured || !dlsym(RTLD_DEFAULT, "__sanitizer_set_report_path"))
        return true;
    return FAIL_AT(why, where,
                   "the plugin's global%s%.200s would be taken for this program's own of that "
                   "name; make it static, or rebuild the plugin with 'bifmap build'",
                   captured[0] ? " " : "s are not listed, and one", captured);
}

void *loader_open(const char *path, load_manner manner, place where, failure *why) {
    text bytes = {0};
    int binding = 0;
    const bool ok =
        file_read(path, MAX_LIBRARY_BYTES, &bytes, why) &&
        (!library_truncated(&bytes) ||
         FAIL_AT(
             why, where,
             "this plugin is cut short; copy it again, or rebuild it with 'bifmap build MODEL'")) &&
        choose_binding(&bytes, &binding, where, why);
    void *library = NULL;
    if (ok && (forbids_code(path) || (manner == LOAD_A_COPY && !library_knows_its_place(&bytes))))
        library = open_copy(&bytes, path_last(path), binding, where);
    if (ok && !library)
        library = open_file(path, binding, where, why);
    text_free(&bytes);
    return library;
}
