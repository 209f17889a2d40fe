#include "model/loading/symbols.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>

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

/* The table of sections comes last. */
bool library_truncated(const text *bytes) {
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

const char *library_captured_symbol(const text *bytes) {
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

bool library_knows_its_place(const text *bytes) {
    static const char *const signs[] = {"$ORIGIN", "${ORIGIN}", "dladdr"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (memmem(text_string(bytes), bytes->count, signs[i], strlen(signs[i])))
            return true;
    return false;
}
