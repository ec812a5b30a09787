// The fast path: decoded instructions in plain memory, each of which jumps straight to the next.
// docs/fast-path.md explains it.
#ifndef CHIPS_MK68000_FAST_H
#define CHIPS_MK68000_FAST_H

#include "chips/mk68000/cpu.h"

// Without the optimiser, or with sanitizers, specialising would only make the build slow, and calls
// in tail position would not become jumps. Each handler then returns to a loop.
#if defined(__OPTIMIZE__) && !defined(DTACK_SANITIZED) && !defined(__clang_analyzer__)
#define SPECIALISED_HANDLERS 1
#else
#define SPECIALISED_HANDLERS 0
#endif

// Hides from the compiler how a variable came by its value, and so keeps it from clever ways that
// tie up more registers. It adds no code.
#define CONCEAL(variable) __asm__ volatile("" : "+r"(variable))

// Makes the subtraction one that gives these flags.
static inline void defer_vc(LazyFlags *flags, bool v, bool c)
{
    flags->minuend = (uint32_t)(v && !c) << 31;
    flags->subtrahend = v && c ? UINT32_C(1) << 31 : v || c;
}

extern const LazyFlags mk68000_deferred_flags[16];

// N, Z, V and C from the low bits of SR.
static inline const LazyFlags *deferred_flags(uint32_t ccr)
{
    return &mk68000_deferred_flags[ccr % COUNT_OF(mk68000_deferred_flags)];
}

static inline Flags settled_flags(const LazyFlags *flags)
{
    return (Flags){.nz = flags->nz,
                   .v = difference_overflows(flags->minuend, flags->subtrahend),
                   .c = flags->minuend < flags->subtrahend,
                   .x = flags->x};
}

// Some forms differ only in a number that the slot holds, and so share their handlers: An as a
// source is a data register from 8 to 15, and every quick change of An is a long addition.
static inline Form shared_form(Form form)
{
    if (form.mode == ADDRESS_REGISTER) form.mode = DATA_REGISTER;
    if (form.row >= ROW_addq_w && form.row <= ROW_subq_l)
        return (Form){ROW_addq_l, ADD, LONG, NO_MODE};
    return form;
}

// The host passes a value from a store to a load much sooner if their address is a constant. So the
// forms that change the stack pointer most have handlers just for it, under these modes.
enum {
    LOWER_IS_SP = 16,
    UPPER_IS_SP = 32,
    PUSH = UPPER_IS_SP + DATA_REGISTER,
    PUSH_INDIRECT = UPPER_IS_SP + INDIRECT,
    PUSH_DISPLACEMENT = UPPER_IS_SP + DISPLACEMENT,
    PUSH_IMMEDIATE = UPPER_IS_SP + IMMEDIATE,
    POP = LOWER_IS_SP + POSTINCREMENT,
    ONTO_STACK = LOWER_IS_SP + PREDECREMENT,
    IN_STACK = LOWER_IS_SP + DISPLACEMENT,
    OF_STACK = LOWER_IS_SP + NO_MODE,
    ALONG_STACK = UPPER_IS_SP + IN_STACK,
};

static inline void go_on(Cache *cache, const Slot *slot, int32_t meter)
{
    CONCEAL(slot); // or the old slot is kept just to find the handler
    if (SPECIALISED_HANDLERS)
        slot->handler(cache, slot, meter);
    else
        mk68000_undecoded(cache, slot, meter);
}

static inline void link_slots(Cache *cache, const Slot *from, const Slot *to)
{
    char *pages = (char *)cache->code_pages;
    Slot *slot = (Slot *)(pages + ((const char *)from - pages));
    slot->target = to;
}

// One for each group of rows in forms.h.
FastHandler *mk68000_move_handler(Form form);
FastHandler *mk68000_transfer_handler(Form form);
FastHandler *mk68000_binary_handler(Form form);
FastHandler *mk68000_arithmetic_handler(Form form);
FastHandler *mk68000_bit_handler(Form form);
FastHandler *mk68000_flow_handler(Form form);
FastHandler *mk68000_system_handler(Form form);

// The handler that runs two or three instructions at once, or NULL.
FastHandler *mk68000_stack_handler(const Form *forms);
FastHandler *mk68000_branch_pair_handler(const Form *forms);
FastHandler *mk68000_common_pair_handler(const Form *forms);
FastHandler *mk68000_loop_pair_handler(const Form *forms);
FastHandler *mk68000_return_pair_handler(const Form *forms);
FastHandler *mk68000_triple_handler(const Form *forms);

// A computed jump goes on through the one of these that its target picks.
extern FastHandler *const mk68000_landings[LANDING_COUNT];

// The slot for an address. NULL if that is odd or not in plain memory, or the cache is stale.
Slot *mk68000_slot_at(Cpu *cpu, uint32_t pc);

// Gives an undecoded slot its handler, unless the cache goes stale.
void mk68000_decode_slot(Cpu *cpu, const Slot *slot);

// Runs instructions until one needs the observed path, an interrupt is taken or a probe for an idle
// loop is due. The processor must be between instructions, with nothing watching it or about to
// disturb it. Returns whether it stopped only to bring the cache up to date, and so should be
// called again.
bool mk68000_run_fast(Cpu *cpu);

// Brings the state up to the slot at which the fast path has stopped.
void mk68000_leave_fast_path(Cpu *cpu);

#endif
