/* The text of some sources, built in so that compiling a model needs no installed file. */
#ifndef BIFMAP_EQUATIONS_EMBEDDED_H
#define BIFMAP_EQUATIONS_EMBEDDED_H

extern const unsigned char embedded_plugin_h[];
extern const unsigned char embedded_tables[];
extern const unsigned char embedded_elementary_h[];
extern const unsigned char embedded_looped_plugin[];
/* For a plugin that stands alone. */
extern const unsigned char embedded_tape_runtime[];
extern const unsigned char embedded_loop_runtime[];
extern const unsigned char embedded_alone_straight[];
extern const unsigned char embedded_alone_looped[];

#endif
