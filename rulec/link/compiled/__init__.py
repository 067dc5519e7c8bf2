"""The twin of `plain/` in Cython. `loop.pyx` includes the other files, so that they make one extension module."""
