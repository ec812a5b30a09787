// Tables that describe state, so that one piece of code saves, checks and restores every chip in a
// form that is the same on every host.
//
// Fields are stored by name. A field that a later release adds keeps its power-on value when an
// older snapshot is restored, so adding is free; renaming or resizing one needs a migration.
#ifndef BASE_STATE_H
#define BASE_STATE_H

#include "base/buffer.h"
#include "base/error.h"

typedef struct StateTable StateTable;

typedef struct {
    const char *name;
    size_t offset;
    size_t size;  // of one element
    size_t count; // 1 unless it is an array
    uint64_t maximum;
    const StateTable *members; // NULL for an integer, enum or bool
} StateField;

struct StateTable {
    const StateField *fields;
    size_t count;
    // Optional: the rules between fields. A snapshot is outside input, so whatever passes the
    // maxima and this check must not be able to crash or hang the chip.
    bool (*valid)(const void *state);
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and member names.
// clang-format off
#define STATE_MEMBER(Type, member) (((Type *)0)->member)
#define STATE_ANY(value) _Generic((value), bool: 1, default: UINT64_MAX)
#define STATE_ONE(Type, member, maximum, table) \
    {#member, offsetof(Type, member), sizeof STATE_MEMBER(Type, member), 1, maximum, table}
#define STATE_MANY(Type, member, maximum, table) \
    {#member, offsetof(Type, member), sizeof STATE_MEMBER(Type, member)[0], \
     COUNT_OF(STATE_MEMBER(Type, member)), maximum, table}

#define STATE_FIELD(Type, member) STATE_ONE(Type, member, STATE_ANY(STATE_MEMBER(Type, member)), NULL)
#define STATE_UP_TO(Type, member, maximum) STATE_ONE(Type, member, maximum, NULL)
#define STATE_STRUCT(Type, member, table) STATE_ONE(Type, member, 0, &(table))
#define STATE_ARRAY(Type, member) STATE_MANY(Type, member, STATE_ANY(STATE_MEMBER(Type, member)[0]), NULL)
#define STATE_ARRAY_UP_TO(Type, member, maximum) STATE_MANY(Type, member, maximum, NULL)
#define STATE_STRUCTS(Type, member, table) STATE_MANY(Type, member, 0, &(table))
#define STATE_TABLE(fields, valid) {fields, COUNT_OF(fields), valid}
// clang-format on
// NOLINTEND(bugprone-macro-parentheses)

extern const StateTable time_state;        // within the limit or TIME_NEVER; saved in lowest terms
extern const StateTable span_state;        // the same for a Time that must keep its rate
extern const StateTable clock_state;       // a valid Clock, or NO_CLOCK
extern const StateTable clock_input_state; // a ClockInput

void state_save(const StateTable *table, const void *state, Buffer *out);

// Reads what state_save wrote. On failure `state` is partly overwritten, so load into a copy.
bool state_load(const StateTable *table, void *state, Reader *in, Error *error);

#endif
