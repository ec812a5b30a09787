// Steady clocks, and an input that counts the edges of either a steady clock or a plain wire.
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include "base/moment.h"

typedef dtack_clock Clock;

#define NO_CLOCK ((Clock){0, 0, 0, 0})

static inline bool clock_runs(const Clock *clock)
{
    return clock->period != 0;
}

static inline bool clock_equal(const Clock *a, const Clock *b)
{
    return a->period == b->period && a->rate == b->rate && a->rise == b->rise && a->high == b->high;
}

// Whether the clock runs and keeps the rules of dtack_clock.
bool clock_valid(const Clock *clock);

// Edges are numbered upwards in time, rises odd and falls even. Returns the number of the last one
// at or before a moment, so the clock is high exactly when the result is odd.
static inline uint64_t clock_edge_at(const Clock *clock, Time time)
{
    uint64_t since = time_floor(time, clock->rate) + clock->period - clock->rise;
    if (LIKELY(clock->period == 2)) return since + 1;
    return since / clock->period * 2 + (since % clock->period < clock->high ? 1 : 2);
}

// The moment of an edge that lies at or after time 0.
static inline Time clock_edge_time(const Clock *clock, uint64_t edge)
{
    if (LIKELY(clock->period == 2 && edge >= 3 && edge != UINT64_MAX))
        return (Time){edge - 3 + clock->rise, clock->rate};
    Wide ticks = (Wide)((edge - 1) / 2) * clock->period + (edge % 2 ? 0 : clock->high) +
                 clock->rise - clock->period;
    return ticks >= UINT64_MAX ? TIME_NEVER : (Time){(uint64_t)ticks, clock->rate};
}

static inline bool clock_level(const Clock *clock, Time time)
{
    return clock_edge_at(clock, time) % 2 != 0;
}

// The first edge strictly after a moment.
static inline Time clock_next_edge(const Clock *clock, Time time)
{
    return clock_edge_time(clock, clock_edge_at(clock, time) + 1);
}

// The same wave upside down.
Clock clock_inverted(const Clock *clock);

// For messages: "3.6864 MHz".
TimeText clock_text(const Clock *clock);

// A chip's clock pin. It numbers edges as a Clock does, without a gap when the pin changes between
// a steady clock, another steady clock and single edges. All zeros is a low pin with no edge yet.
typedef struct {
    Clock clock;     // NO_CLOCK while the pin carries a level
    uint64_t offset; // the edge number with a level; else what is added to the clock's, modulo 2^64
} ClockInput;

// The number of the last edge at or before `time`, which is not before the last change.
static inline uint64_t clock_input_edge_at(const ClockInput *input, Time time)
{
    return input->offset + (clock_runs(&input->clock) ? clock_edge_at(&input->clock, time) : 0);
}

// When an edge that is still to come will fall; TIME_NEVER while the pin carries a level.
static inline Time clock_input_edge_time(const ClockInput *input, uint64_t edge)
{
    if (!clock_runs(&input->clock)) return TIME_NEVER;
    return clock_edge_time(&input->clock, edge - input->offset);
}

// From `now` the pin carries `clock`, or `level` if that is NULL. Returns whether the change itself
// made an edge, which the chip then handles as it does any other.
bool clock_input_set(ClockInput *input, Time now, const Clock *clock, bool level);

#endif
