// The usual bus cycle: nothing watches it, no pin disturbs it, and DTACK ends it. It goes through
// the phases of bus.c in a straight line, and is in the same state whenever the host can look. If a
// callback makes it unusual, bus.c goes on from the phase that it has reached.
#include "chips/mk68000/bus.h"
#include "chips/mk68000/cycle.h"

typedef struct {
    Cpu *cpu;
    uint64_t start;
    const PageTable *table; // NULL if the host serves the cycle
    uint32_t page;
    Outcome outcome;
} Quiet;

// Follows each call of the host.
ALWAYS_INLINE bool goes_on(Quiet *quiet, Outcome outcome)
{
    const Cpu *cpu = quiet->cpu;
    quiet->outcome = outcome;
    if (outcome != DONE || plain_until(cpu, quiet->start) == 0) return false;
    // A DTACK that is tied low would come before the host's.
    return quiet->table != NULL ? quiet->table->bytes[quiet->page] != NULL
                                : quiet->start >= cpu->quiet_from;
}

ALWAYS_INLINE bool await_dtack(Quiet *quiet)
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

ALWAYS_INLINE bool pass_in_page(Quiet *quiet)
{
    Cpu *cpu = quiet->cpu;
    Cycle *cycle = &cpu->state.bus.cycle;
    uint64_t half = 2 * quiet->start + 2;
    if (half >= cpu->horizon && !goes_on(quiet, mk68000_sync_slowly(cpu, half))) return false;
    cpu->route = ROUTE_PAGE;
    cycle->answer = ANSWER_DTACK;
    cycle->answer_clock = quiet->start + (uint32_t)quiet->table->cost[quiet->page] / CLOCK_COST - 2;
    cycle->phase = BUS_SELECTED;
    if (!await_dtack(quiet)) return false;

    half = 2 * cycle->end - 1;
    if (half >= cpu->horizon && !goes_on(quiet, mk68000_sync_slowly(cpu, half))) return false;
    cycle->access.data = transfer_in_page(cpu, cycle->access, quiet->table->bytes[quiet->page]);
    cycle->phase = BUS_TRANSFERRED;
    cpu->state.bus.strobe_clock = cycle->end;
    return true;
}

ALWAYS_INLINE bool pass_through_host(Quiet *quiet, const Access *access)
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

ALWAYS_INLINE Outcome run(Quiet quiet, const Access *access, Logged *result)
{
    Cpu *cpu = quiet.cpu;
    Bus *bus = &cpu->state.bus;
    Cycle *cycle = &bus->cycle;
    bool passed = 2 * quiet.start <= cpu->horizon ||
                  goes_on(&quiet, mk68000_pass_time_slowly(cpu, quiet.start));
    if (passed) {
        cycle->access = *access;
        cycle->start = quiet.start;
        cycle->phase = BUS_STARTED;
        bus->function_code = access->function_code;
        passed = quiet.table != NULL ? pass_in_page(&quiet) : pass_through_host(&quiet, access);
    }
    if (passed && (2 * cycle->end <= cpu->horizon ||
                   goes_on(&quiet, mk68000_sync_slowly(cpu, 2 * cycle->end)))) {
        *result = (Logged){cycle->end, cycle->access.data, ENDING_NORMAL};
        clear_cycle(bus, false);
        return DONE;
    }
    if (quiet.outcome == DONE) quiet.outcome = outputs_changed(cpu, BUS_PINS);
    return quiet.outcome != DONE ? quiet.outcome
                                 : mk68000_run_cycle(cpu, quiet.start, access, result);
}

NEVER_INLINE Outcome mk68000_run_host_cycle(Cpu *cpu, uint64_t clock, const Access *access,
                                            Logged *result)
{
    return run((Quiet){cpu, clock, NULL, 0, DONE}, access, result);
}

Outcome mk68000_run_quiet_cycle(Cpu *cpu, uint64_t clock, const Access *access, Logged *result)
{
    const PageTable *table = page_table(cpu->cache, access->write);
    uint32_t page = page_number(access->address);
    if (access->function_code == FUNCTION_CODE_ACKNOWLEDGE ||
        (table->known[page] && table->bytes[page] == NULL))
        return mk68000_run_host_cycle(cpu, clock, access, result);
    if (!table->known[page]) return mk68000_run_cycle(cpu, clock, access, result);
    return run((Quiet){cpu, clock, table, page, DONE}, access, result);
}
