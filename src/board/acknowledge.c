// The 68000's interrupt acknowledge cycle.
#include "board/internal.h"

static unsigned level_of(const BusCycle *cycle)
{
    return cycle->address >> 1 & 7;
}

static void force_iack(Pin iack, bool low)
{
    iack.part->forced = with_bit(iack.part->forced, iack.pin, low);
}

void acknowledge_restore(Bus *bus, unsigned level)
{
    const InterruptLevel *old = &bus->levels[bus->state.acknowledging];
    for (size_t i = 0; i < old->chip_count; i++)
        force_iack(old->iacks[i], false);
    for (size_t i = 0; i < bus->levels[level].chip_count; i++)
        force_iack(bus->levels[level].iacks[i], true);
}

ALWAYS_INLINE void move_iack(Board *board, const InterruptLevel *level, bool low)
{
    bool has_effect = false;
    for (size_t i = 0; i < level->chip_count; i++)
        has_effect |= force_low(level->iacks[i], low);
    if (!has_effect) return;
    settle(board);
    refresh_horizon(board);
}

void acknowledge_end(Bus *bus)
{
    const InterruptLevel *level = &bus->levels[bus->state.acknowledging];
    bus->state.acknowledging = 0;
    move_iack(bus->board, level, false);
}

static inline Part *answering_chip(const InterruptLevel *level, uint8_t *vector)
{
    for (size_t i = 0; i < level->chip_count; i++) {
        Part *chip = level->iacks[i].part;
        if (chip->device_type->vector(chip->device, vector)) return chip;
    }
    return NULL;
}

void acknowledge_select(Bus *bus, BusCycle *cycle)
{
    const InterruptLevel *level = &bus->levels[level_of(cycle)];
    if (level->chip_count == 0) {
        cycle->answer = level->has_number ? ANSWER_DTACK : ANSWER_VPA;
        return;
    }
    bus->state.acknowledging = (uint8_t)level_of(cycle);
    move_iack(bus->board, level, true);
    uint8_t vector;
    const Part *chip = answering_chip(level, &vector);
    Time dtack = chip != NULL ? chip->device_type->dtack(chip->device, true) : TIME_NEVER;
    if (time_is_never(dtack)) {
        answer_from_nothing(bus, cycle);
        return;
    }
    cycle->answer = ANSWER_DTACK;
    cycle->waits = waits_until(bus, cycle, dtack) + (int32_t)chip->waits;
}

uint8_t acknowledge_vector(const Bus *bus, const BusCycle *cycle)
{
    const InterruptLevel *level = &bus->levels[level_of(cycle)];
    uint8_t vector;
    if (level->has_number) return level->number;
    if (level->chip_count == 0) return 0xFF;
    if (answering_chip(level, &vector) != NULL) return vector;
    return bus_empty_region(bus, cycle->address)->value;
}
