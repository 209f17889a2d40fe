/* The text of some headers, built in so that compiling a model needs no installed file. */
#ifndef BIFMAP_EQUATIONS_EMBEDDED_H
#define BIFMAP_EQUATIONS_EMBEDDED_H

extern const unsigned char embedded_plugin_h[];
extern const unsigned char embedded_operations_h[];
extern const unsigned char embedded_tables_h[];
extern const unsigned char embedded_elementary_h[];
extern const unsigned char embedded_looped_plugin[];

#endif
