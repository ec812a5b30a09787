#include "chips/mk68000/fast.h"

#include <string.h>

enum {
    // The handlers come back after so many clocks. That keeps the meter's two counts apart, and
    // bounds the stack even if a compiler makes no tail calls.
    SLICE_CLOCKS = 8192,
    // With more than this left of a slice, it was not for lack of time that they came back.
    AMPLE_CLOCKS = 512,
};

static const uint8_t *bytes_of(const Cache *cache, const Slot *slot)
{
    const CodePage *page = page_of_slot(cache, slot);
    return page->bytes + (uint32_t)(slot->pc - page->address);
}

// After a write to the words ahead, the queue holds what memory no longer does.
static bool queue_is_fresh(const Cpu *cpu, const Slot *slot, const uint8_t *bytes)
{
    return slot->fetch_cost != IMPOSSIBLE_COST && cpu->state.registers.ir == load_word(bytes) &&
           cpu->state.registers.irc == load_word(bytes + 2);
}

static void enter(Cache *cache, const State *state)
{
    memcpy(cache->r, state->registers.r, sizeof cache->r);
    // By the four flags N, Z, V and C.
#define WITH_VC(nz)                                                                                \
    {nz, 0, 0, 0, false}, {nz, 0, 1, 0, false}, {nz, 0, 1, 1U << 31, false},                       \
    {                                                                                              \
        nz, 0, 1U << 31, 0, false                                                                  \
    }
    static const LazyFlags deferred[] = {WITH_VC(1), WITH_VC(0), WITH_VC(-1), WITH_VC(INT64_MIN)};
    cache->flags = deferred[state->registers.sr % 16];
    cache->flags.x = has_bit(state->registers.sr, 4);
    cache->system_byte = state->registers.sr & SR_SYSTEM;
    cache->interrupt_level = state->inputs.present & INPUT_LEVEL;
}

static void leave(const Cache *cache, State *state, const Slot *slot)
{
    Registers *registers = &state->registers;
    const uint8_t *bytes = bytes_of(cache, slot);
    memcpy(registers->r, cache->r, sizeof cache->r);
    Flags flags = settled_flags(&cache->flags);
    registers->sr = pack_status(cache->system_byte, &flags);
    registers->pc = slot->pc;
    registers->ir = load_word(bytes);
    registers->irc = load_word(bytes + 2);
    state->bus.function_code = function_code_of(registers->sr, cache->flags.trail % 2);
    state->bus.strobe_clock = state->clock - cache->flags.trail / 2;
}

static const Slot *run_slices(Cache *cache, State *state, const Slot *slot, uint64_t until)
{
    for (;;) {
        uint64_t clocks = min_u64(until - state->clock, SLICE_CLOCKS);
        int32_t full = (int32_t)(clocks + 1) * CLOCK_COST - 1;
        slot->handler(cache, slot, full);
        const Slot *next = cache->slot;
        uint64_t spent = (uint64_t)(full - cache->meter);
        state->clock += spent / CLOCK_COST;
        state->instructions += spent % CLOCK_COST;

        bool slice_ended = clocks == SLICE_CLOCKS && cache->meter < AMPLE_CLOCKS * CLOCK_COST;
        if ((next == slot && spent == 0) || (SPECIALISED_HANDLERS && !slice_ended)) return next;
        slot = next;
    }
}

bool mk68000_run_fast(Cpu *cpu, uint64_t until)
{
    State *state = &cpu->state;
    Cache *cache = cpu->cache;
    if (UNLIKELY(cache->has_marks != cpu->host->has_marks)) cache->stale = true;
    cache->has_marks = cpu->host->has_marks;
    uint32_t pc = state->registers.pc;
    const CodePage *page = cached_code_page(cache, pc);
    if (UNLIKELY(page == NULL)) {
        if (mk68000_slot_at(cpu, pc) == NULL) return cache->stale;
        page = cache->code[page_number(pc)];
    }
    if (cache->stale) return true;
    const Slot *slot = &page->slots[pc % PAGE_BYTES / 2];
    if (!queue_is_fresh(cpu, slot, page->bytes + pc % PAGE_BYTES)) return false;

    if (slot->handler != mk68000_undecoded) {
        uint64_t before = state->instructions;
        enter(cache, state);
        slot = run_slices(cache, state, slot, until);
        if (state->instructions != before) leave(cache, state, slot);
        cpu->fast_instructions += state->instructions - before;
        if (slot->handler != mk68000_undecoded) return false;
    }
    mk68000_decode_slot(cpu, slot);
    return true;
}
