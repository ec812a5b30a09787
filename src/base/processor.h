// A processor is a device that also runs, and its host is whatever it runs in: a board, a library
// user's bus, or a test.
//
// The processor leads and the world follows. Up to the host's `horizon` no input can change, so the
// processor runs by itself in plain memory. To go past the horizon, and before anything that the
// world can see, it calls `sync`. A refusal ends `run`, perhaps inside an instruction; the next
// `run` asks again. When `run` has returned, the saved state depends only on the moment that the
// world has reached: not on the path taken, the hooks, the watched pins or earlier refusals.
//
// The DeviceType half serves pins and on-chip peripherals. The host calls it from inside `sync` as
// well, and its `advance` executes no instruction unless the host `lets_lag` or `overtakes`.
#ifndef BASE_PROCESSOR_H
#define BASE_PROCESSOR_H

#include "base/device.h"

typedef enum {
    ANSWER_NONE, // nothing in the map answers: the 68000 waits for its own DTACK, VPA or BERR pin
    ANSWER_DTACK,
    ANSWER_VPA,
    ANSWER_BERR,
    ANSWER_BERR_AND_DTACK,
} Answer;

enum { FUNCTION_CODE_ACKNOWLEDGE = 7 };

typedef struct {
    Time start;
    Time end;             // known from `transfer` on
    Time previous_strobe; // when a data strobe last rose before this cycle
    // On a 16-bit bus the address is even, `upper` is the byte there (bits 15-8 of the data) and
    // `lower` the next one. An 8-bit bus uses `lower` alone, and neither while VMA is low.
    uint32_t address;
    uint16_t data;
    bool upper;
    bool lower;
    bool write;
    bool program; // fetches code
    uint8_t function_code;

    // From `select`. The answer comes `waits` clocks later than one that causes no wait; -1 is one
    // that is already there as AS falls. An 8-bit bus ignores `answer` and stretches E by `waits`
    // whole cycles.
    Answer answer;
    int32_t waits;

    // From `transfer`: the same cycle, begun any multiple of `period` clocks later and ending
    // before both `steady_until` and the horizon, would get the same answer and data and change
    // nothing. A period of 0 promises nothing.
    Time steady_until;
    uint32_t period;
} BusCycle;

// One aligned page of plain memory, in the order of its addresses. NULL bytes: use the bus.
typedef struct {
    uint8_t *bytes;
    uint32_t waits;
} Page;

typedef enum {
    NOTICE_EXCEPTION,         // processing begins, and the vector is known; reset included
    NOTICE_DOUBLE_FAULT,      // the fields describe the second fault
    NOTICE_UNASSIGNED_OPCODE, // ran with a result that is unknown for this chip
    NOTICE_LOCKED_UP,
} NoticeKind;

typedef struct {
    NoticeKind kind;
    uint32_t pc; // of the instruction that caused it, or that an interrupt came before
    uint16_t opcode;
    uint32_t vector_address;
    bool interrupt;
    uint8_t level; // of a 68000's interrupt
    // Of a bus or address error:
    uint32_t address;
    bool write;
    bool program;
} Notice;

// From a tick of the processor's clock on, these pins are driven, or shown, low and high.
typedef struct {
    uint64_t ticks;
    PinMask low, high;
} PinStep;

typedef struct ProcessorHost ProcessorHost;

// The host may change any field in any callback, and between runs.
struct ProcessorHost {
    // Inputs stay as they are for every sample at or before this moment, and a cycle in a Page that
    // ends by then needs no `sync`.
    Time horizon;
    PinMask watched;        // outputs that someone looks at; bus pins cost nothing unless here
    bool observed;          // keep off the fast path and skip no loop
    bool every_instruction; // call `instruction` before each
    bool every_cycle;       // call `cycle` after each
    bool has_marks;         // `marked` may say yes
    // Nobody else reaches its Pages, so the processor may sleep through work in them, and do it in
    // `advance`. The host advances it before it looks at or changes its registers, memory or map,
    // and runs it again after a change.
    bool lets_lag;
    // The host can do its events while the processor is still at the start of the instruction that
    // they fall in. The processor sets `overtaken` during such a `sync`. The host then advances it,
    // which ends that, before it looks at or changes its registers, pins, memory or map.
    bool overtakes;
    bool overtaken;

    // Brings the world to a moment, which makes it "now" for the callbacks below, and moves the
    // horizon to it or beyond. A moment already passed is granted at once.
    bool (*sync)(ProcessorHost *host, Time moment);
    // Optional: where the host keeps "now", if up to the horizon `sync` only moves that forward.
    // The processor may then do so itself.
    Time *now;
    // What `drive`, `next_event` or `serial` gives has just been changed by the running program.
    void (*changed)(ProcessorHost *host);

    // The answer holds until the host calls `remap`. Needs no `sync`.
    Page (*page)(ProcessorHost *host, uint32_t address, bool write);
    // Each is called exactly once for a cycle outside any Page: `select` as the address becomes
    // valid (AS falls; E rises), `transfer` as the data moves (the strobes rise; E falls). A cycle
    // that ends in a bus error or a reset gets `abandon` in place of `transfer`. An 8-bit processor
    // may leave out `select` while no part stretches its cycles.
    void (*select)(ProcessorHost *host, BusCycle *cycle);
    void (*transfer)(ProcessorHost *host, BusCycle *cycle);
    void (*abandon)(ProcessorHost *host, const BusCycle *cycle);
    bool stretches; // `select` can give an 8-bit processor waits
    // A byte with no side effect. Needs no `sync`.
    uint8_t (*peek)(ProcessorHost *host, uint32_t address);

    // Whether to call `instruction` at this address. The answer holds until `remap`.
    bool (*marked)(ProcessorHost *host, uint32_t address);
    // Now is the moment at which the instruction begins, and the registers are those before it. It
    // is called at least once; the host ignores repeats for one moment. A host that stops here can
    // set registers, and the instruction then starts afresh.
    void (*instruction)(ProcessorHost *host, uint32_t pc);
    // Now is within the cycle's last clock. Once for every cycle, aborted and VMA-low ones too.
    void (*cycle)(ProcessorHost *host, const BusCycle *cycle);
    // If every watched pin that a cycle moves is in `recorded`, the processor may run a cycle
    // within the horizon with no `sync` or `changed`, and give its pins here instead. A pin in
    // neither mask of a step is as it was before the cycle. This callback changes no field.
    void (*record)(ProcessorHost *host, const PinStep *steps, size_t count);
    PinMask recorded;
    // Once for each, after a `sync`.
    void (*notice)(ProcessorHost *host, const Notice *notice);
    // Optional: a bit for each of 256 vectors whose interrupts need no notice.
    const uint64_t *dull_vectors;
};

typedef enum {
    PROCESSOR_RUNNING,
    PROCESSOR_WAITING,    // STOP or WAI
    PROCESSOR_HELD,       // by HALT, RESET, another master, MR or a stopped clock
    PROCESSOR_UNANSWERED, // inside a cycle that nothing ends
    PROCESSOR_DEAD,       // double fault or locked-up opcode: only a reset helps
} ProcessorStatus;

typedef enum { FLOW_NEXT, FLOW_BRANCH, FLOW_JUMP, FLOW_CALL, FLOW_RETURN, FLOW_TRAP } Flow;

enum { LONGEST_INSTRUCTION = 10 };

typedef struct {
    char text[80];  // Motorola syntax; data, such as "dc.w $4AFB", if it is not legal
    uint8_t length; // in bytes
    bool legal;
    Flow flow;
    bool has_target; // a branch target, or an absolute or PC-relative operand
    uint32_t target;
} Disassembly;

// `bytes` holds `size` bytes from `address` on, at least one. An instruction cut short is data.
typedef void Disassembler(const uint8_t *bytes, size_t size, uint32_t address, Disassembly *out);

typedef struct {
    const char *name; // "D0", "SR", "PC"
    uint8_t bits;
    const char *fields; // as in RegisterInfo, from the top bit down
} ProcessorRegister;

typedef enum { FAMILY_68000, FAMILY_6800, FAMILY_6803 } Family;

typedef struct {
    DeviceType device;
    Family family;
    uint8_t address_bits;
    uint8_t data_bytes;
    uint8_t page_bits;
    uint8_t clock_divider; // periods of the given clock in one of the processor's: 4 for a crystal

    // Follows `power_on`. The clock rises at time 0. False if memory ran out.
    bool (*attach)(void *cpu, ProcessorHost *host, Clock clock);
    // Frees what `attach` and running allocated; safe on zeroed bytes.
    void (*detach)(void *cpu);

    // True if it ended at a refused `sync`. False if the processor sleeps: there is nothing to do
    // until an input changes or its own `next_event` comes, after which the host runs it again.
    bool (*run)(void *cpu);
    ProcessorStatus (*status)(const void *cpu);
    // The answers of `page` and `marked` are void. Allowed in any callback.
    void (*remap)(void *cpu);
    // These bytes, which a Page may hold, were changed by the host. Allowed in any callback.
    void (*written)(void *cpu, const uint8_t *bytes, size_t size);

    // Inside an instruction these give the registers at its start; PC is its address. Setting one
    // there abandons the instruction, which begins again from now. Setting PC refills any prefetch
    // queue through `peek` and ends a STOP or WAI.
    const ProcessorRegister *registers;
    uint8_t register_count;
    uint8_t pc_register;
    uint8_t sp_register; // the active stack pointer
    uint32_t (*get_register)(const void *cpu, unsigned number);
    void (*set_register)(void *cpu, unsigned number, uint32_t value);
    // The next reset sequence to finish goes here instead of to its vector's PC.
    void (*start_at)(void *cpu, uint32_t address);
    uint64_t (*instructions)(const void *cpu); // finished since power-on
    // Optional: the same as `advance` and `set_inputs` where only the interrupt level changes, but
    // an overtaken processor stays so. No output follows it.
    void (*set_level)(void *cpu, Time now, unsigned level);

    // Optional, for memory and registers on the chip. Each returns whether the chip has the
    // address.
    bool (*peek_inside)(const void *cpu, uint32_t address, uint8_t *value);
    bool (*poke_inside)(void *cpu, uint32_t address, uint8_t value);

    Disassembler *disassemble;
} ProcessorType;

#endif
