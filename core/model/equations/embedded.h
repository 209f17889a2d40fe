/* The text of some headers, built in so that compiling a model needs no installed file. */
#ifndef BIFMAP_EQUATIONS_EMBEDDED_H
#define BIFMAP_EQUATIONS_EMBEDDED_H

extern const unsigned char embedded_plugin_h[];
extern const unsigned char embedded_runtime_h[];
extern const unsigned char embedded_elementary_h[];
extern const unsigned char embedded_tape_h[];
extern const unsigned char embedded_rows_h[];
extern const unsigned char embedded_exact_h[];
extern const unsigned char embedded_unroll_h[];
extern const unsigned char embedded_element_names_h[];
extern const unsigned char embedded_looped_plugin[];

#endif
