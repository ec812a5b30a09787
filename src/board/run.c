// The flow of time. Events and the processors' touches of the world happen in the order of their
// moments; at one moment events come first, then processors by name.
//
// A processor asks for each moment that it needs. Whatever is due earlier runs inside that call,
// other processors included, so the asking one is seldom made to suspend.
#include "board/internal.h"

static inline bool is_due(const Board *board, unsigned slot)
{
    return slot < board->queue_count && !time_before(board->now, board->queue[slot]->next);
}

static void find_due(Board *board, unsigned slot)
{
    if (!is_due(board, slot)) return;
    enlist(board->queue[slot], PARTS_DUE);
    find_due(board, 2 * slot + 1);
    find_due(board, 2 * slot + 2);
}

static inline void do_event(Board *board, Part *part)
{
    if (UNLIKELY(part->has_hooks) && part->type->mapping != NULL) end_overtaking(board);
    advance(part);
    collect(part);
    if (UNLIKELY((part->clocked & part->input_pins & ~part->clock_pins) != 0))
        enlist(part, PARTS_STALE);
    if (UNLIKELY(part->type->processor != NULL) && time_is_never(part->bus->position))
        bus_wake(part->bus);
}

NEVER_INLINE static void do_several_events(Board *board)
{
    find_due(board, 0);
    while (board->lists[PARTS_DUE] != NULL)
        do_event(board, take_part(board, PARTS_DUE));
}

static inline void process_events(Board *board)
{
    if (UNLIKELY(is_due(board, 1) || is_due(board, 2)))
        do_several_events(board);
    else if (LIKELY(is_due(board, 0)))
        do_event(board, board->queue[0]);
    if (UNLIKELY(!time_is_never(board->schedule.next))) schedule_fire(&board->schedule, board->now);
    settle(board);
}

void bus_end_lag(Bus *bus)
{
    end_overtaking(bus->board);
    if (!bus->host.lets_lag || !time_is_never(bus->position)) return;
    advance(bus->cpu);
    bus_wake(bus);
    refresh_horizon(bus->board);
}

static Time others_position(const Board *board, const Bus *bus)
{
    Time first = TIME_NEVER;
    for (unsigned i = 0; i < board->bus_count; i++)
        if (board->buses[i] != bus) first = time_min(first, board->buses[i]->position);
    return first;
}

// The horizon is the processor's last tick before anything else can happen.
static inline void set_horizon(Bus *bus, Time other)
{
    uint64_t ticks = min_u64(max_u64(time_ceil(other, bus->clock.rate), 1) - 1, bus->limit_ticks);
    bus->host.horizon = (Time){ticks, bus->clock.rate};
    if (UNLIKELY(time_before(bus->host.horizon, bus->board->now)))
        bus->host.horizon = bus->board->now;
}

NEVER_INLINE static void set_horizon_among_others(Bus *bus)
{
    set_horizon(bus, time_min(next_event(bus->board), others_position(bus->board, bus)));
}

void refresh_horizon(Board *board)
{
    if (board->current == NULL) return;
    if (board->bus_count == 1)
        set_horizon(board->current, next_event(board));
    else
        set_horizon_among_others(board->current);
}

static void set_limit(Board *board, Time limit)
{
    board->limit = limit;
    for (unsigned i = 0; i < board->bus_count; i++)
        board->buses[i]->limit_ticks = time_floor(limit, board->buses[i]->clock.rate);
    refresh_horizon(board);
}

void cut_run(Board *board)
{
    set_limit(board, board->now);
}

void board_stop(Board *board)
{
    board->stop_wanted = true;
    cut_run(board);
}

static void run_processor(Board *board, Bus *bus)
{
    Bus *outer = board->current;
    board->current = bus;
    bus->running = true;
    refresh_horizon(board);
    if (!bus->type->run(bus->cpu->device)) bus->position = TIME_NEVER;
    bus->running = false;
    board->current = outer;
}

static Bus *earliest_bus(const Board *board)
{
    Bus *first = NULL;
    for (unsigned i = 0; i < board->bus_count; i++)
        if (first == NULL || time_before(board->buses[i]->position, first->position))
            first = board->buses[i];
    return first;
}

// Does what is due before the turn of `waiter`, or of nobody. Returns whether its turn came.
static bool catch_up(Board *board, const Bus *waiter)
{
    for (;;) {
        Bus *first = earliest_bus(board);
        Time event = next_event(board);
        bool is_event = first == NULL || !time_before(first->position, event);
        Time moment = is_event ? event : first->position;
        if (time_before(board->limit, moment)) return false;
        if (is_event) {
            board->now = moment;
            process_events(board);
            continue;
        }
        // A 68000 is the dearest to suspend, so an 8-bit processor gives way and runs inside it.
        if (first != waiter && waiter != NULL &&
            (first->running || (bus_is_wide(first) && !bus_is_wide(waiter))))
            return false;
        board->now = moment;
        if (first == waiter) return true;
        run_processor(board, first);
    }
}

// The same as catch_up, for the only processor of a board.
static inline bool catch_up_alone(Board *board, Time moment)
{
    for (;;) {
        Time event = next_event(board);
        bool is_event = has_come(event, moment);
        Time next = is_event ? event : moment;
        if (UNLIKELY(time_before(board->limit, next))) return false;
        board->now = next;
        if (!is_event) return true;
        process_events(board);
    }
}

bool bus_sync(ProcessorHost *host, Time moment)
{
    Bus *bus = (Bus *)host;
    Board *board = bus->board;
    if (UNLIKELY(!time_before(host->horizon, moment))) {
        board->now = time_max(board->now, moment);
        return true;
    }
    bus->position = moment;
    bool granted = board->bus_count == 1 ? catch_up_alone(board, moment) : catch_up(board, bus);
    if (granted) refresh_horizon(board);
    return granted;
}

static void run_until(Board *board, Time until)
{
    board->running = true;
    set_limit(board, until);
    catch_up(board, NULL);
    board->now = time_reduced(board->limit);
    board->running = false;
    // The instruction that begins at this very moment belongs to the run that is over.
    for (unsigned i = 0; i < board->bus_count; i++) {
        if (board->buses[i]->host.lets_lag) advance(board->buses[i]->cpu);
        board->buses[i]->seen_at = board->now;
        board->buses[i]->seen_pc = processor_pc(board->buses[i]->cpu);
    }
}

void complete_moment(Board *board)
{
    schedule_fire(&board->schedule, board->now);
    settle(board);
    if (board->started) run_until(board, board->now);
}

RunResult board_run(Board *board, Time until)
{
    if (!board->started) {
        board->started = true;
        // Fights that were there from the start can only now be told of.
        for (Net *net = board->nets; net != NULL; net = net->next)
            if (net->count != 0) net_mark_dirty(net);
        settle(board);
    }
    if (!board->stop_wanted && board_death(board).kind == DEATH_NONE)
        run_until(board, time_max(board->now, time_min(until, (Time){TIME_LIMIT_SECONDS, 1})));
    bool stopped = board->stop_wanted;
    board->stop_wanted = false;
    if (board_death(board).kind != DEATH_NONE) return RUN_DEAD;
    return stopped ? RUN_STOPPED : RUN_REACHED;
}

Time board_now(const Board *board)
{
    return board->now;
}
