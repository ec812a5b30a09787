// The 68000's interrupt acknowledge cycle.
#include "board/internal.h"

static unsigned level_of(const BusCycle *cycle)
{
    return cycle->address >> 1 & 7;
}

static inline void force_iack(Bus *bus, unsigned level, bool low)
{
    for (size_t i = 0; i < bus->levels[level].chip_count; i++) {
        Pin iack = bus->levels[level].iacks[i];
        iack.part->forced = with_bit(iack.part->forced, iack.pin, low);
        enlist(iack.part, PARTS_STALE);
    }
}

void acknowledge_hold(Bus *bus, unsigned level)
{
    if (bus->state.acknowledging != 0) force_iack(bus, bus->state.acknowledging, false);
    if (level != 0) force_iack(bus, level, true);
    bus->state.acknowledging = (uint8_t)level;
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
    acknowledge_hold(bus, level_of(cycle));
    settle(bus->board);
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
