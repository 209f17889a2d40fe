/* The text of two headers, built in so that compiling a model needs no installed file. */
#ifndef BIFMAP_EQUATIONS_EMBEDDED_H
#define BIFMAP_EQUATIONS_EMBEDDED_H

extern const unsigned char embedded_plugin_h[];
extern const unsigned char embedded_runtime_h[];

#endif
