// Keeps the observers, and tells them what processors and pins do.
#include "board/internal.h"
#include "board/parts/terminal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void warn(Board *board, WarningKind kind, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    EACH_OBSERVER (board, warning) {
        observer->warning(observer->context, kind, text);
    }
}

// Of the part's clocked pins, those that are high now.
static PinMask high_clocks(const Part *part, PinMask clocked)
{
    PinMask high = 0;
    while (clocked != 0) {
        unsigned pin = take_lowest_bit(&clocked);
        high |= (PinMask)clock_level(&part->clocks[pin], part->board->now) << pin;
    }
    return high;
}

static PinLevels levels_with(const Part *part, const PinDrive *drive, PinMask pins)
{
    PinMask clocked = part->clocked & pins;
    PinMask high = high_clocks(part, clocked);
    PinMask low = (clocked & ~high) | part->levels.low | (drive->low & ~part->wired);
    high |= part->levels.high | (drive->high & ~part->wired);

    low |= (drive->shown_low | part->forced | part->shown) & ~clocked;
    high = (high | drive->shown_high) & ~low;

    PinMask idle = part->rests_visibly & ~part->wired & ~low & ~high;
    high |= (drive->pull_up & ~part->wired & ~low) | (idle & part->resting);
    low |= idle & ~high;
    return (PinLevels){low & pins, high & pins};
}

void report_pins(Part *part)
{
    PinMask pins = part->probed & (~part->clocked | part->probed_edges);
    PinLevels levels = levels_with(part, &part->drive, pins);
    if (levels.low == part->reported.low && levels.high == part->reported.high) return;
    bool afresh = (part->reported.low & part->reported.high) != 0;
    part->reported = levels;
    EACH_OBSERVER (part->board, pins) {
        if (afresh && observer->clocks != NULL) observer->clocks(observer->context, part);
        observer->pins(observer->context, part, levels);
    }
}

static void record_steps(ProcessorHost *host, const PinStep *steps, size_t count)
{
    const Bus *bus = (const Bus *)host;
    Board *board = bus->board;
    Part *cpu = bus->cpu;
    PinLevels before = cpu->reported;
    PinLevels levels = before;
    for (const PinStep *step = steps; step < steps + count; step++) {
        board->now = (Time){step->ticks, bus->clock.rate};
        levels.low = (before.low & ~step->high) | (step->low & cpu->probed);
        levels.high = (before.high & ~step->low) | (step->high & cpu->probed);
        EACH_OBSERVER (board, clocks) {
            observer->pins(observer->context, cpu, levels);
        }
    }
    cpu->reported = levels;
    const PinStep *last = &steps[count - 1];
    cpu->drive.low = (cpu->drive.low & ~last->high) | last->low;
    cpu->drive.high = (cpu->drive.high & ~last->low) | last->high;
}

PinLevels board_levels(Part *part, PinMask pins)
{
    PinDrive drive = {0};
    const DeviceType *type = part->device_type;
    terminal_update_wire(part);
    if (type->drive != NULL) type->drive(part_device(part), part->watched | pins, &drive);
    for (PinMask own = drive.clocked & pins & ~part->wired; own != 0;) {
        unsigned pin = take_lowest_bit(&own);
        Clock clock = type->output_clock(part->device, pin);
        drive_pin(&drive, pin, clock_level(&clock, part->board->now));
    }
    return levels_with(part, &drive, pins);
}

bool is_trapped(const Bus *bus, uint32_t first, uint32_t last, bool write)
{
    if (!bus->has_traps) return false;
    EACH_OBSERVER (bus->board, traps) {
        if (observes(observer, bus->cpu) &&
            observer->traps(observer->context, bus->cpu, first, last, write))
            return true;
    }
    return false;
}

static bool is_marked(ProcessorHost *host, uint32_t address)
{
    const Bus *bus = (const Bus *)host;
    EACH_OBSERVER (bus->board, marked) {
        if (observes(observer, bus->cpu) && observer->marked(observer->context, bus->cpu, address))
            return true;
    }
    return false;
}

static void tell_of_instruction(ProcessorHost *host, uint32_t pc)
{
    Bus *bus = (Bus *)host;
    if (pc == bus->seen_pc && time_equal(bus->seen_at, bus->board->now)) return;
    bus->seen_pc = pc;
    bus->seen_at = bus->board->now;
    EACH_OBSERVER (bus->board, instruction) {
        if (observes(observer, bus->cpu) &&
            (observer->marked == NULL || observer->marked(observer->context, bus->cpu, pc)))
            observer->instruction(observer->context, bus->cpu, pc);
    }
}

static void tell_of_cycle(ProcessorHost *host, const BusCycle *cycle)
{
    Bus *bus = (Bus *)host;
    EACH_OBSERVER (bus->board, cycle) {
        if (observes(observer, bus->cpu)) observer->cycle(observer->context, bus->cpu, cycle);
    }
}

NEVER_INLINE static void act_on_notice(Bus *bus, const Notice *notice)
{
    Board *board = bus->board;
    uint32_t reset_vector = bus_is_wide(bus) ? 0 : 0xFFFE;
    switch (notice->kind) {
    case NOTICE_EXCEPTION:
        if (notice->vector_address == reset_vector) bus_rearm_overlay(bus);
        break;
    case NOTICE_UNASSIGNED_OPCODE:
        if (bus->warned_of_opcode || board->replaying) break;
        bus->warned_of_opcode = true;
        warn(board, WARNING_UNASSIGNED_OPCODE,
             "%s ran the unassigned opcode $%02X at $%04" PRIX32
             "; what an %s does with it is unknown",
             bus->cpu->name, notice->opcode, notice->pc, bus->cpu->type->name);
        break;
    case NOTICE_DOUBLE_FAULT:
    case NOTICE_LOCKED_UP:
        if (board_death(board).kind != DEATH_NONE) cut_run(board);
        break;
    }
}

static void tell_of_notice(ProcessorHost *host, const Notice *notice)
{
    Bus *bus = (Bus *)host;
    if (!notice->interrupt) act_on_notice(bus, notice);
    EACH_OBSERVER (bus->board, notice) {
        if (observes(observer, bus->cpu)) observer->notice(observer->context, bus->cpu, notice);
    }
}

void attach_observer_hooks(Bus *bus)
{
    bus->host.marked = is_marked;
    bus->host.instruction = tell_of_instruction;
    bus->host.cycle = tell_of_cycle;
    bus->host.notice = tell_of_notice;
    bus->host.record = record_steps;
}

// Those of one observer can be left out, but there is no joining those of several.
static const uint64_t *find_dull_vectors(const Bus *bus)
{
    static const uint64_t all[] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    const uint64_t *dull = all;
    EACH_OBSERVER (bus->board, notice) {
        if (!observes(observer, bus->cpu)) continue;
        if (dull != all || observer->dull_vectors == NULL) return NULL;
        dull = observer->dull_vectors(observer->context, bus->cpu);
    }
    return dull;
}

static void find_wishes(Bus *bus)
{
    ProcessorHost *host = &bus->host;
    host->observed = bus->board->force_observed;
    host->every_instruction = host->every_cycle = host->has_marks = false;
    bus->has_access_observers = bus->has_traps = false;
    for (const Observer *observer = bus->board->observers; observer != NULL;
         observer = observer->next) {
        if (!observer_is_on(observer, bus->board) || !observes(observer, bus->cpu)) continue;
        host->every_instruction |= observer->instruction != NULL && observer->marked == NULL;
        host->has_marks |= observer->marked != NULL;
        host->every_cycle |= observer->cycle != NULL;
        bus->has_access_observers |= observer->access != NULL;
        bus->has_traps |= observer->traps != NULL;
    }
    host->dull_vectors = find_dull_vectors(bus);
    host->stretches = false;
    host->overtakes = bus->board->bus_count == 1;
    host->lets_lag = bus->board->bus_count > 1;
    for (size_t i = 0; i < bus->reads.count + bus->writes.count; i++) {
        const Window *window =
            i < bus->reads.count ? &bus->reads.items[i] : &bus->writes.items[i - bus->reads.count];
        host->stretches |= window->part->waits != 0 || select_is_probed(window);
        host->lets_lag &= !window->part->memory.shared;
    }
}

static void find_probes(Part *part)
{
    PinMask probed = 0;
    PinMask edges = 0;
    EACH_OBSERVER (part->board, watch) {
        PinMask pins = observer->watch(observer->context, part);
        probed |= pins;
        if (observer->clocks == NULL) edges |= pins;
    }
    if (probed != part->probed || edges != part->probed_edges) {
        part->probed = probed;
        part->probed_edges = edges;
        rewire(part);
    }
    if (probed == 0) return;
    part->reported = LEVELS_UNKNOWN;
    enlist(part, PARTS_UNREPORTED);
}

void board_observers_changed(Board *board)
{
    for (unsigned i = 0; i < board->bus_count; i++)
        bus_end_lag(board->buses[i]);
    for (unsigned i = 0; i < board->part_count; i++)
        find_probes(board->parts[i]);
    find_direct_requests(board);
    for (unsigned i = 0; i < board->bus_count; i++) {
        find_wishes(board->buses[i]);
        bus_wake(board->buses[i]);
    }
    remap_all(board);
    settle(board);
    refresh_horizon(board);
}

void board_observe(Board *board, Observer *observer)
{
    Observer **end = &board->observers;
    while (*end != NULL)
        end = &(*end)->next;
    observer->next = NULL;
    *end = observer;
    board_observers_changed(board);
}

void board_unobserve(Board *board, Observer *observer)
{
    for (Observer **link = &board->observers; *link != NULL; link = &(*link)->next) {
        if (*link != observer) continue;
        *link = observer->next;
        board_observers_changed(board);
        return;
    }
}

void board_set_replaying(Board *board, bool replaying)
{
    if (replaying == board->replaying) return;
    board->replaying = replaying;
    board_observers_changed(board);
}

bool board_replaying(const Board *board)
{
    return board->replaying;
}

void board_force_observed(Board *board, bool observed)
{
    board->force_observed = observed;
    board_observers_changed(board);
}
