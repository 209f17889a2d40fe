/* The account's tables as HTML. */
#ifndef BIFMAP_REPORT_PAGE_TABLES_H
#define BIFMAP_REPORT_PAGE_TABLES_H

#include "bifmap/plugin.h"
#include "output/table.h"

/* `plugin` has the names that are typeset. */
void page_table(const bifmap_plugin *plugin, const tables *all, const text_table *one, text *out);

#endif
