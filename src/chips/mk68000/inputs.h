// The input pins as the processor sees them, and the bus arbiter, which runs from them alone.
#ifndef CHIPS_MK68000_INPUTS_H
#define CHIPS_MK68000_INPUTS_H

#include "base/device.h"
#include "chips/mk68000/state.h"

// The Input bits at the falling edge of a clock. Clocks "before 0" wrap round, and see none.
static inline unsigned inputs_at(const Inputs *inputs, uint64_t clock)
{
    uint64_t back = inputs->changed - 1 - clock;
    if (LIKELY(clock >= inputs->changed && clock <= NEVER)) return inputs->present;
    return inputs->earlier[min_u64(back, SETTLING_CLOCKS - 1)];
}

// Of all but the level.
static inline bool inputs_settled(const Inputs *inputs, uint64_t clock)
{
    return clock >= inputs->disturbed + SETTLING_CLOCKS;
}

// Whether a decision at the start of this clock sees only the present level.
static inline bool level_settled(const Inputs *inputs, uint64_t clock)
{
    return clock >= inputs->changed + 2;
}

// Whether a steady level interrupts. Level 7 also does so once for each rise, whatever the mask.
static inline bool level_interrupts(const Inputs *inputs, unsigned level, unsigned mask)
{
    return level > mask || (level == 7 && inputs->seven_from > inputs->seven_acknowledged);
}

// The level that a decision at the start of this clock takes, or 0.
static inline uint8_t interrupt_request(const Inputs *inputs, uint64_t clock, unsigned mask)
{
    unsigned level = inputs_at(inputs, clock - 2) & INPUT_LEVEL;
    if (LIKELY(!level_interrupts(inputs, level, mask))) return 0;
    return (inputs_at(inputs, clock - 1) & INPUT_LEVEL) == level ? (uint8_t)level : 0;
}

// The inputs have these levels from now on. Returns whether more has changed than the interrupt
// level, which no output follows.
bool mk68000_change_inputs(State *state, PinMask levels);

static inline bool grants(ArbiterPhase phase)
{
    return phase == ARBITER_GRANTING || phase == ARBITER_GRANTING_AGAIN;
}

// The arbiter in the clock after the present one.
Arbiter mk68000_next_arbiter(const State *state);

void mk68000_settle_arbiter(State *state, uint64_t half);

static inline void advance_to(State *state, uint64_t half)
{
    if (half <= state->now) return;
    if (UNLIKELY(!inputs_settled(&state->inputs, state->now / 2)))
        mk68000_settle_arbiter(state, half);
    state->now = half;
}

#endif
