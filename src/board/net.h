// A net joins pins, and carries a level or a steady clock.
#ifndef BOARD_NET_H
#define BOARD_NET_H

#include "board/part.h"

// The first three are the values of dtack_level.
typedef enum { SIGNAL_LOW, SIGNAL_HIGH, SIGNAL_FLOATING, SIGNAL_CLOCK } SignalKind;

typedef struct {
    uint8_t kind; // a SignalKind
    Clock clock;  // NO_CLOCK unless it is one
} Signal;

#define SIGNAL_OF(level) ((Signal){.kind = (level)})

struct Net {
    Board *board;
    bool dirty;
    Net *next_dirty;
    struct {
        Bus *bus; // NULL unless the net is a direct request
        Pin source;
        unsigned pin; // of the encoder
    } request;
    Signal value;

    Pin *pins;
    size_t count;
    Place place; // of its line under `wires:`; no file if it has none
    Signal tie;  // from the board file
    SignalKind pull;
    Signal outside; // takes the place of the tie
    Signal stuck;   // takes the place of every driver
    size_t scheduled;
    bool driven_from_outside; // has been or may be
    bool warned;
    Net *next;
};

static inline const char *pin_name(Pin pin)
{
    return pin.part->device_type->pins[pin.pin].name;
}

static inline bool net_is_left_to_its_pins(const Net *net)
{
    return net->stuck.kind == SIGNAL_FLOATING && net->outside.kind == SIGNAL_FLOATING &&
           net->tie.kind == SIGNAL_FLOATING;
}

// The pin's net, made if it has none. NULL if memory ran out.
Net *net_of(Pin pin);
// The pin that names the net: the first by part name and pin number.
Pin net_first_pin(const Net *net);
// Works out what each dirty net carries, and tells its pins if that is new.
void nets_resolve(Board *board);
// Takes it that an output has already passed this level to all on its net, and tells nobody.
void net_assume(Pin output, bool level);
void nets_free(Board *board);

#endif
