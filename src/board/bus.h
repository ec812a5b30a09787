// A processor's bus: its address map, and the board's side of its cycles.
#ifndef BOARD_BUS_H
#define BOARD_BUS_H

#include "board/board.h"

enum { LANE_EVEN = 1, LANE_ODD = 2, LANE_BOTH = LANE_EVEN | LANE_ODD };

// Where windows overlap, the lowest rank answers.
typedef enum {
    RANK_SWITCHED, // only while a pin or a decoder says so
    RANK_FIXED,
    RANK_ROM_WRITE, // a write that a ROM acknowledges and ignores
} Rank;

// The addresses at which a part answers: `span` bytes from `first`, again every `every` up to
// `last`.
typedef struct {
    Part *part;
    uint32_t first, last;
    uint32_t span, every;
    uint32_t stride; // addresses for each of the part's bytes
    uint8_t lanes;
    Answer answer;
    Rank rank;
    Pin select; // the decoder output that it hangs on, or no part
    Place place;
} Window;

typedef struct {
    Window *items; // by rank and then by name
    size_t count;
} Windows;

typedef enum {
    OVERLAY_FOR_EVER,
    OVERLAY_CYCLES,
    OVERLAY_UNTIL_HIGH,
    OVERLAY_UNTIL_WRITE
} OverlayEnd;

// A memory that answers reads elsewhere after a reset.
typedef struct {
    Window window;   // no part if the bus has none
    uint32_t source; // the address that the first byte of the window shows
    OverlayEnd end;
    uint32_t end_value; // a number of cycles, the mask of an address line, or an address
} Overlay;

typedef enum { EMPTY_HANG, EMPTY_BUS_ERROR, EMPTY_FLOAT, EMPTY_VPA } EmptyAnswer;
typedef enum { DELAY_CLOCKS, DELAY_E, DELAY_TIME } DelayUnit;

// What addresses with no part do.
typedef struct {
    uint32_t first, last;
    EmptyAnswer answer;
    DelayUnit unit;
    uint64_t delay; // clocks, rises of E or nanoseconds after AS falls
    uint8_t value;
} EmptyRegion;

enum { INTERRUPT_LEVELS = 8, MAX_CHAIN = 16 };

// What answers the acknowledge of one level. With neither chips nor a number it is an autovector.
typedef struct {
    size_t chip_count;
    bool has_number;
    uint8_t number;
    bool declared;
    bool is_direct;       // it has one chip, whose IACK nothing else drives and no probe sees
    Pin iacks[MAX_CHAIN]; // of the chips that may answer
} InterruptLevel;

typedef struct {
    bool overlay_off;
    uint32_t overlay_cycles;
    uint8_t acknowledging; // the level whose chips have IACK low, or 0
    bool unanswered;
    uint32_t unanswered_address;
    uint8_t unanswered_function;
    bool unanswered_write;
    uint32_t fault_address;
    uint32_t faults_left;
} BusState;

// What answers at one byte address.
typedef struct {
    const Window *window; // NULL if nothing does
    uint32_t offset;
} Hit;

// A Hit that is remembered until the map changes.
typedef struct {
    uint32_t key; // 0 if there is none
    Hit hit;
} KnownRoute;

struct Bus {
    ProcessorHost host; // first, so that a callback finds its bus
    Board *board;
    Part *cpu;
    const ProcessorType *type;
    Part *encoder;
    unsigned ipl_pin; // the processor's IPL0
    unsigned index;
    Clock clock;

    Time position; // the moment that it has asked for; TIME_NEVER while it sleeps
    bool running;
    bool has_access_observers, has_traps;
    bool warned_of_opcode;
    uint64_t limit_ticks;
    const Window *shown[2]; // what probes see as selected
    BusState state;
    Time seen_at; // the last instruction that observers were told of
    uint32_t seen_pc;

    Clock dtack_clock; // of the chip that last answered, and answer_period for it
    uint32_t dtack_period;
    uint32_t address_mask;
    Windows reads, writes;
    Overlay overlay;
    EmptyRegion *empty; // the last one covers every address
    size_t empty_count;
    KnownRoute routes[64];
    InterruptLevel levels[INTERRUPT_LEVELS];
};

static inline bool bus_is_wide(const Bus *bus)
{
    return bus->type->data_bytes == 2;
}

static inline bool select_is_probed(const Window *window)
{
    const Part *decoder = window->select.part;
    const Part *part = window->part;
    return (decoder != NULL && has_bit(decoder->probed, window->select.pin)) ||
           (part->probed & part->select_pins) != 0;
}

// The hexadecimal digits of an address.
static inline int bus_digits(const Bus *bus)
{
    return bus->type->address_bits / 4;
}

typedef enum {
    LOOK_AHEAD = 1 << 0,    // as decoders will be after their reset
    LOOK_UNDER = 1 << 1,    // beneath the overlay
    LOOK_AT_RESET = 1 << 2, // with the overlay on
} LookFlag;

// map.c
Hit bus_find(const Bus *bus, uint32_t address, bool write, unsigned flags);
Page bus_page(ProcessorHost *host, uint32_t address, bool write);
// What bus_route and the processor know of the map is void.
void bus_remap(Bus *bus);
void remap_all(Board *board);
// Stores a byte in a memory, ROM too, and tells the processors.
void memory_store(Part *part, uint32_t offset, const uint8_t *bytes, size_t size);

static inline const EmptyRegion *bus_empty_region(const Bus *bus, uint32_t address)
{
    const EmptyRegion *region = bus->empty;
    while (address < region->first || address > region->last)
        region++;
    return region;
}

// The same as bus_find for a cycle that is being run.
static inline Hit bus_route(Bus *bus, uint32_t address, bool write)
{
    uint32_t key = (address + 1) << 1 | write;
    KnownRoute *route = &bus->routes[key % COUNT_OF(bus->routes)];
    if (route->key != key) *route = (KnownRoute){key, bus_find(bus, address, write, 0)};
    return route->hit;
}

// cycles.c
void attach_cycle_hooks(Bus *bus);
void bus_end_cycle(Bus *bus);
void bus_rearm_overlay(Bus *bus);

// acknowledge.c
void acknowledge_select(Bus *bus, BusCycle *cycle);
// Returns the vector. `bus_end_cycle` must follow.
uint8_t acknowledge_transfer(Bus *bus, const BusCycle *cycle);
// Holds IACK low on the chips of a level, or of none if it is 0. A `settle` must follow.
void acknowledge_hold(Bus *bus, unsigned level);

// answers.c
void answer_from_part(const Bus *bus, const Window *window, BusCycle *cycle);
void answer_from_nothing(Bus *bus, BusCycle *cycle);
// After how many of the processor's clocks the timing of an answer repeats; 0 if it never does.
uint32_t answer_period(Bus *bus, const Window *window);
uint32_t empty_period(const Bus *bus, const EmptyRegion *region);
int32_t waits_until(const Bus *bus, const BusCycle *cycle, Time answer);

#endif
