// A terminal on two serial wires. It reads and sends bits at their true times, and paces what it is
// given so that firmware which polls, or discards input while it is busy, loses nothing.
#ifndef BOARD_PARTS_TERMINAL_H
#define BOARD_PARTS_TERMINAL_H

#include "board/board.h"

enum { TERMINAL_RXD, TERMINAL_TXD };

typedef struct {
    unsigned number;    // of its console
    SerialFormat fixed; // 0 bit ticks, or 0 data bits, where it follows the chip
    bool follows;       // there is a chip to follow, not just two port pins
    bool seven_bit;     // clears bit 7 of what it reads
    Time quiet;         // the silence that it waits for before each line
    bool by_delays;     // after the first byte, the two delays stand in for that rule
    Time character_delay;
    Time line_delay;
} TerminalSettings;

TerminalSettings *terminal_settings(Part *terminal);

// Takes note of the chip's serial port. True if that has changed, so the terminal must be
// collected.
//
// Where nothing else can tell, the terminal reads along: it takes a word's bits from the chip's
// SerialWord, and the chip's output is `muted`, so that its edges are no events and its net stands
// still. Chip and terminal are at every moment in the state that the edges would have given them.
bool terminal_follow(Part *terminal, Part *port);
// Each takes either end of such a wire, and does nothing with any other part.
// Brings the net's level up to now.
void terminal_update_wire(Part *part);
// Returns the chip that is no longer muted, and so must be collected, or else NULL.
Part *terminal_stop_reading_along(Part *part);

// Queues bytes for which there is room, with FrameFlags.
void terminal_type_in(Part *terminal, const uint8_t *bytes, size_t size, unsigned flags);

#endif
