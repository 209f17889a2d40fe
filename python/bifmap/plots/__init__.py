"""A viewer of the figures that the library describes, as docs/library.md sets out.

It knows axes and layers, and no analysis. Its modules need matplotlib, so they are imported only
when a figure is drawn.
"""
