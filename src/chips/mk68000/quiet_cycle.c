// The usual bus cycle: nothing watches it, no pin disturbs it, and DTACK ends it. It goes through
// the phases of bus.c in a straight line, and is in the same state whenever the host can look. If a
// callback makes it unusual, bus.c goes on from the phase that it has reached.
#include "chips/mk68000/bus.h"
#include "chips/mk68000/cycle.h"

typedef struct {
    Cpu *cpu;
    uint64_t start;
    uint8_t *const *entry; // of the page table; NULL if the host serves the cycle
    Outcome outcome;
} Quiet;

// Follows each call of the host.
static inline bool goes_on(Quiet *quiet, Outcome outcome)
{
    const Cpu *cpu = quiet->cpu;
    quiet->outcome = outcome;
    if (outcome != DONE || is_watched(cpu) || !is_quiet(cpu, quiet->start)) return false;
    return quiet->entry != NULL ? *quiet->entry != NULL
                                : !(cpu->state.inputs.present & INPUT_DTACK);
}

static inline bool await_dtack(Quiet *quiet)
{
    Cpu *cpu = quiet->cpu;
    Cycle *cycle = &cpu->state.bus.cycle;
    uint64_t clock = max_u64(cycle->answer_clock, quiet->start + 2);
    while (2 * clock + 1 > cpu->horizon)
        if (!goes_on(quiet, mk68000_sync_slowly(cpu, (cpu->horizon + 1) | 1))) return false;
    cycle->end = clock + 2;
    cycle->phase = BUS_ANSWERED;
    return true;
}

static inline bool pass_in_page(Quiet *quiet, uint64_t clocks)
{
    Cpu *cpu = quiet->cpu;
    Cycle *cycle = &cpu->state.bus.cycle;
    uint64_t half = 2 * quiet->start + 2;
    if (half >= cpu->horizon && !goes_on(quiet, mk68000_sync_slowly(cpu, half))) return false;
    cpu->route = ROUTE_PAGE;
    cycle->answer = ANSWER_DTACK;
    cycle->answer_clock = quiet->start + clocks - 2;
    cycle->phase = BUS_SELECTED;
    if (!await_dtack(quiet)) return false;

    half = 2 * cycle->end - 1;
    if (half >= cpu->horizon && !goes_on(quiet, mk68000_sync_slowly(cpu, half))) return false;
    cycle->access.data = transfer_in_page(cpu, cycle->access, *quiet->entry);
    cycle->phase = BUS_TRANSFERRED;
    cpu->state.bus.strobe_clock = cycle->end;
    return true;
}

static inline bool pass_through_host(Quiet *quiet, const Access *access)
{
    Cpu *cpu = quiet->cpu;
    Cycle *cycle = &cpu->state.bus.cycle;
    if (!goes_on(quiet, sync_to(cpu, 2 * quiet->start + 2))) return false;
    BusCycle described = describe_access(cpu, quiet->start, access);
    cpu->route = ROUTE_HOST;
    if ((quiet->outcome = select_with_host(cpu, &described)) != DONE) return false;
    cycle->phase = BUS_SELECTED;
    if (!goes_on(quiet, heed_host(cpu)) || described.answer != ANSWER_DTACK || !await_dtack(quiet))
        return false;

    uint64_t half = 2 * cycle->end - 1;
    bool within = half < cpu->horizon;
    quiet->outcome = sync_to(cpu, half);
    if (!within && !goes_on(quiet, quiet->outcome)) return false;
    described.end = half_clock_time(cpu, half + 1);
    if ((quiet->outcome = transfer_with_host(cpu, &described)) != DONE) return false;
    if (UNLIKELY(cpu->host->every_cycle)) show_cycle(cpu);
    if ((quiet->outcome = heed_host(cpu)) != DONE) return false;
    cpu->state.bus.strobe_clock = cycle->end;
    return goes_on(quiet, DONE);
}

Outcome mk68000_run_quiet_cycle(Cpu *cpu, uint64_t clock, const Access *access, Logged *result)
{
    Bus *bus = &cpu->state.bus;
    Cycle *cycle = &bus->cycle;
    const PageTable *table = page_table(cpu->cache, access->write);
    uint32_t page = page_number(access->address);
    bool acknowledge = access->function_code == FUNCTION_CODE_ACKNOWLEDGE;
    if (!acknowledge && !table->known[page]) return mk68000_run_cycle(cpu, clock, access, result);

    Quiet quiet = {cpu, clock,
                   acknowledge || table->bytes[page] == NULL ? NULL : &table->bytes[page], DONE};
    if (2 * clock > cpu->horizon && !goes_on(&quiet, mk68000_pass_time_slowly(cpu, clock)))
        return quiet.outcome != DONE ? quiet.outcome
                                     : mk68000_run_cycle(cpu, clock, access, result);
    cycle->access = *access;
    cycle->start = clock;
    cycle->phase = BUS_STARTED;
    bus->function_code = access->function_code;

    bool passed = quiet.entry != NULL
                      ? pass_in_page(&quiet, (uint32_t)table->cost[page] / CLOCK_COST)
                      : pass_through_host(&quiet, access);
    if (passed && (2 * cycle->end <= cpu->horizon ||
                   goes_on(&quiet, mk68000_sync_slowly(cpu, 2 * cycle->end)))) {
        *result = (Logged){cycle->end, cycle->access.data, ENDING_NORMAL};
        clear_cycle(bus, false);
        return DONE;
    }
    if (quiet.outcome == DONE) quiet.outcome = outputs_changed(cpu, BUS_PINS);
    return quiet.outcome != DONE ? quiet.outcome : mk68000_run_cycle(cpu, clock, access, result);
}
