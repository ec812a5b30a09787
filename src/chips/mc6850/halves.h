// The ACIA's transmitter and receiver. Each counts edges of its own clock and knows nothing of
// time. The word format is read afresh for every bit, since the chip does not buffer it.
#ifndef CHIPS_MC6850_HALVES_H
#define CHIPS_MC6850_HALVES_H

#include "chips/mc6850/mc6850.h"

enum { ACIA_LARGEST_DIVIDER = 64, ACIA_LONGEST_FRAME = 11 };

typedef struct {
    uint8_t data;
    uint8_t shifter;
    uint8_t bits_begun; // of the frame on the line, its start bit included; 0 while idle
    uint8_t falls;      // the divider: it runs freely from the end of master reset
    bool full;
    bool space; // TXD is low
} AciaTransmitter;

typedef enum { OVERRUN_NONE, OVERRUN_HIDDEN, OVERRUN_SHOWN } AciaOverrun;

typedef struct {
    uint8_t data;
    uint16_t shifter;   // bit n is the nth sample after the start bit
    uint8_t bits_taken; // of the frame, its start bit included; 0 while looking for one
    uint8_t rises;      // since the last sample; while looking, the low samples in a row
    uint8_t errors;     // PE and FE, as in the status register
    uint8_t overrun;    // an AciaOverrun
    bool full;
} AciaReceiver;

// What ends a wait for the transmitter, besides its running dry.
typedef struct {
    bool line_changes;
    bool register_empties;
} AciaWatch;

static inline unsigned acia_divider(uint8_t control)
{
    static const uint8_t dividers[] = {1, 16, 64, 1};
    return dividers[control & MC6850_CR_DIVIDE];
}

// All of the format but the length of a bit.
SerialFormat acia_format(uint8_t control);

static inline bool acia_unsent(const AciaTransmitter *transmitter)
{
    return transmitter->full || transmitter->bits_begun != 0;
}

void acia_transmit(AciaTransmitter *transmitter, uint8_t control, uint64_t falls);
// The falls of TXCLK until something watched happens; 0 for never.
unsigned acia_falls_to_event(const AciaTransmitter *transmitter, uint8_t control, AciaWatch watch);

// What is left of a frame that has begun, as in a SerialWord.
typedef struct {
    unsigned falls_gone; // since the bit on the line began
    unsigned falls_to_come;
    uint16_t levels;
} AciaWord;

AciaWord acia_word(const AciaTransmitter *transmitter, uint8_t control);

void acia_receive(AciaReceiver *receiver, uint8_t control, bool line, uint64_t rises);
// The rises of RXCLK until a character is complete, if the line stays as it is; 0 for never.
unsigned acia_rises_to_character(const AciaReceiver *receiver, uint8_t control, bool line);

#endif
