// Small helpers that every layer uses.
#ifndef BASE_UTIL_H
#define BASE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(number) (UINT64_C(1) << (number))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
// Keeps one case out of line, so that the usual one in its caller has fewer registers to save.
#define NEVER_INLINE __attribute__((noinline))
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#ifdef __MINGW32__
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#endif

static inline bool has_bit(uint64_t mask, unsigned number)
{
    return (mask >> number) & 1;
}

static inline uint64_t with_bit(uint64_t mask, unsigned number, bool value)
{
    return (mask & ~BIT(number)) | (uint64_t)value << number;
}

// Removes the lowest set bit from a non-zero mask and returns its number.
static inline unsigned take_lowest_bit(uint64_t *mask)
{
    unsigned number = (unsigned)__builtin_ctzll(*mask);
    *mask &= *mask - 1;
    return number;
}

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t gcd_u64(uint64_t a, uint64_t b)
{
    while (b != 0) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
