cdef extern from *:
    """
    #ifdef __GNUC__
    #define MASTGUI_PREFETCH(field) __builtin_prefetch(&(field))
    #else
    #define MASTGUI_PREFETCH(field) ((void) 0)
    #endif
    """
    void prefetch "MASTGUI_PREFETCH"(int field) noexcept nogil
