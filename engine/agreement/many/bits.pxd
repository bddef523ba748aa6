cdef extern from *:
    """
    #ifndef MASTGUI_BIT
    #define MASTGUI_BIT(member) (1ULL << ((member) & 63))
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int mastgui_lowest_bit(unsigned long long word) {
        unsigned long place;
        _BitScanForward64(&place, word);
        return (int) place;
    }
    #else
    #define mastgui_lowest_bit __builtin_ctzll
    #endif
    #endif
    """
    int lowest_bit "mastgui_lowest_bit"(unsigned long long word) noexcept nogil
    unsigned long long bit "MASTGUI_BIT"(int member) noexcept nogil
