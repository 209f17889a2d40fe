/* A table of the account, as HTML. */
#ifndef BIFMAP_OUTPUT_HTML_PAGE_TABLES_H
#define BIFMAP_OUTPUT_HTML_PAGE_TABLES_H

#include "run/account.h"

void page_table(const account *all, const account_table *one, text *out);

#endif
