// A part is a device on a board. Its PartType is the adapter between the board file and the chip.
#ifndef BOARD_PART_H
#define BOARD_PART_H

#include "base/node.h"
#include "base/processor.h"

typedef struct Board Board;
typedef struct Bus Bus;
typedef struct Net Net;
typedef struct Part Part;
typedef struct PartType PartType;

enum { MAX_NAME = 32 };

typedef struct {
    Part *part;
    unsigned pin;
} Pin;

// A pin in neither mask floats.
typedef struct {
    PinMask low;
    PinMask high;
} PinLevels;

// The bytes of a RAM or ROM. Two chips on opposite byte lanes share one array, interleaved.
typedef struct {
    uint8_t *bytes;   // byte n is bytes[n * spacing]
    uint32_t size;    // 0 if the part is no memory
    uint32_t spacing; // 1 or 2
    uint32_t window;  // the size of one bank
    bool writable;
    bool shared;   // several processors reach it
    bool borrowed; // the array belongs to the chip on the other lane
    Time access;   // from `access:`; 0 ticks if not given
} Memory;

// What is left to do for a part at the present moment.
typedef enum {
    PARTS_DUE,        // its event has come
    PARTS_STALE,      // inputs to deliver
    PARTS_TOUCHED,    // hooks to call
    PARTS_UNREPORTED, // probes to tell
    PART_LIST_COUNT
} PartList;

// Other layers read these fields and change none. What every event needs comes first, to keep it in
// few lines of the host's cache.
struct Part {
    const PartType *type;
    const DeviceType *device_type;
    void *device;
    Board *board;
    unsigned index; // parts are in the order of their names
    uint32_t waits; // from `wait:`
    Part *terminal; // the one that follows its serial port

    // Scheduling, all derived.
    Time next;
    unsigned slot; // in the event queue, unless `next` is never
    bool has_hooks;
    uint8_t no_news; // NEWS_ALL for a device that keeps none
    bool listed[PART_LIST_COUNT];
    Part *following[PART_LIST_COUNT]; // in each list that it is in
    uint8_t *news;                    // the device's, or else `no_news`

    // Wiring, all derived.
    PinMask wired;    // has a net
    PinMask feedback; // unwired pins that read their own drive
    PinMask probed;
    PinMask edge_pins; // those whose steady clock a probe or the part itself needs edge by edge
    PinMask watched;   // the outputs that `drive` and `next_event` are asked about
    PinMask muted;     // but for this serial output, while its terminal reads along
    Time muted_until;
    PinMask forced;  // inputs that the board holds low: IACK in an acknowledge
    PinMask clocked; // pins that carry a steady clock, from a net or the part itself
    PinDrive drive;
    PinLevels levels; // of the wired pins
    PinInputs inputs; // as last delivered; `same_clocks` is whether that still holds
    PinMask input_pins, output_pins, clock_pins, select_pins, resting;
    PinMask rests_visibly;  // the inputs that probes see at rest, not floating, when unwired
    PinMask probed_edges;   // the probed pins whose steady clocks are wanted edge by edge
    PinMask shown;          // pins that probes see low because the part is addressed
    PinLevels reported;     // to probes
    Net *nets[MAX_PINS];    // NULL where nothing is connected
    Clock clocks[MAX_PINS]; // where `clocked`

    char name[MAX_NAME + 16];
    const Node *node; // its entry under `parts:`; NULL if the board made the part itself
    Bus *bus;         // the bus that a processor leads or another part is on; may be NULL
    Memory memory;
    uint64_t mapping;
    uint8_t *initial_state;
};

// A key such as `clock:` that feeds a steady clock to pins.
typedef struct {
    const char *key;
    const char *pins[2]; // the second may be NULL
    bool required;       // unless the pins are wired
} ClockKey;

// What a part that decodes addresses makes of one.
typedef struct {
    PinMask selects; // its chip-select outputs that go active
    bool is_register;
    uint32_t address; // for its `read` and `write`
} Decoded;

// Optional members are NULL.
struct PartType {
    const char *name;
    const char *alias;
    const DeviceType *device;
    const ProcessorType *processor; // if it is one; `device` is then its device half
    const char *const *keys; // its own, beyond `clock_keys` and those that map it; ends in NULL
    ClockKey clock_keys[3];
    const char *e_pin; // gets the E clock of its bus unless it is wired
    bool read_only, write_only;
    bool is_glue; // plain logic, which the decoder answers for with DTACK rather than VPA
    // An output that moves only when an input does, such as a reset passed on.
    struct {
        const char *input, *output;
    } relay;

    // Reads its own keys from part->node. The device has been powered on.
    bool (*configure)(Part *part, Error *error);
    // After every part exists and is mapped, and the wires are laid; may call board_connect.
    bool (*link)(Part *part, Error *error);
    // Before the device is freed, even if `configure` failed.
    void (*release)(Part *part);
    // After each change that the board may have made to the device, once the nets have settled.
    void (*settled)(Part *part);

    // A part with `decode` has no `at:`: it sees every address of its bus, and memories hang on its
    // outputs with `select:`. With `ahead`, for loading, checking and debuggers, it answers as it
    // will once its reset is over.
    Decoded (*decode)(const Part *part, uint32_t address, bool write, bool ahead);
    // Is shown every byte of an image for its bus before any is placed, and may store the ones that
    // decide the map.
    void (*preview)(Part *part, uint32_t address, uint8_t value);
    // A number that changes whenever the part changes the address map.
    uint64_t (*mapping)(const Part *part);

    // Adds whole lines about the part to the output of `dtack check`.
    void (*describe)(const Part *part, Buffer *text);

    void *context; // of a library user's type
};

// The device, brought up to now. After changing it other than through the board, call part_changed.
void *part_device(Part *part);
// Passes on what the device now drives, and settles the nets. Not from inside a DeviceType
// function.
void part_changed(Part *part);

// Joins two pins, from `link`.
bool board_connect(Pin a, Pin b, Error *error);

// The memory whose `select:` names this pin, or NULL.
Part *board_selected_by(Pin select);

#endif
