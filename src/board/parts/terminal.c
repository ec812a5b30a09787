#include "board/parts/terminal.h"

#include "base/names.h"
#include "board/internal.h"
#include "board/parts/frame.h"
#include "board/parts/types.h"

enum { QUEUE_SIZE = 256, MID_LINE_QUIET_NS = 2000000 };

// The chip's side, as last seen.
typedef struct {
    SerialFormat sends;
    SerialFormat takes;
    bool listens;
    bool busy; // it holds a word that is unread or unsent
} Port;

typedef struct {
    Time now;
    Port port;

    bool line;
    Frame reading;
    bool has_byte; // read, and not yet passed to observers
    uint8_t byte;
    uint8_t byte_flags;
    uint64_t printed;

    uint16_t queue[QUEUE_SIZE]; // FrameFlags above each byte
    uint8_t head;
    uint16_t count;
    uint16_t unpaced; // how many of them are
    Frame sending;
    bool has_sent;
    bool mid_line;
    Time sent_until;
    Time last_traffic;
    Time busy_until;
    bool told_ready;

    TerminalSettings settings; // from the board file, so not saved
    // What `port` was made from, as that seldom changes.
    SerialStatus status;
    Frame along; // the word that it reads along with, as if it sent that itself
} Terminal;

static const StateField port_fields[] = {
    STATE_STRUCT(Port, sends, serial_format_state),
    STATE_STRUCT(Port, takes, serial_format_state),
    STATE_FIELD(Port, listens),
    STATE_FIELD(Port, busy),
};
static const StateTable port_state = STATE_TABLE(port_fields, NULL);

static const StateField fields[] = {
    STATE_STRUCT(Terminal, now, time_state),
    STATE_STRUCT(Terminal, port, port_state),
    STATE_FIELD(Terminal, line),
    STATE_STRUCT(Terminal, reading, frame_state),
    STATE_FIELD(Terminal, has_byte),
    STATE_FIELD(Terminal, byte),
    STATE_FIELD(Terminal, byte_flags),
    STATE_FIELD(Terminal, printed),
    STATE_ARRAY(Terminal, queue),
    STATE_FIELD(Terminal, head),
    STATE_UP_TO(Terminal, count, QUEUE_SIZE),
    STATE_UP_TO(Terminal, unpaced, QUEUE_SIZE),
    STATE_STRUCT(Terminal, sending, frame_state),
    STATE_FIELD(Terminal, has_sent),
    STATE_FIELD(Terminal, mid_line),
    STATE_STRUCT(Terminal, sent_until, time_state),
    STATE_STRUCT(Terminal, last_traffic, time_state),
    STATE_STRUCT(Terminal, busy_until, time_state),
    STATE_FIELD(Terminal, told_ready),
};
static const StateTable state = STATE_TABLE(fields, NULL);

static const PinInfo pins[] = {[TERMINAL_RXD] = {"RXD", PIN_IN}, [TERMINAL_TXD] = {"TXD", PIN_OUT}};

#define NO_FORMAT ((SerialFormat){.bit = TIME_ZERO})
#define UNKNOWN_STATUS ((SerialStatus){.transmitter.format.data_bits = UINT8_MAX})
#define NO_FRAME ((Frame){.format = NO_FORMAT})

static void power_on(void *device)
{
    *(Terminal *)device = (Terminal){
        .now = TIME_ZERO,
        .port = {NO_FORMAT, NO_FORMAT, false, false},
        .line = true,
        .reading = NO_FRAME,
        .sending = NO_FRAME,
        .sent_until = TIME_ZERO,
        .last_traffic = TIME_ZERO,
        .busy_until = TIME_ZERO,
        .status = UNKNOWN_STATUS,
    };
}

static void restored(void *device)
{
    Terminal *terminal = device;
    terminal->status = UNKNOWN_STATUS;
    terminal->along.active = false;
}

static SerialFormat format_for(const Terminal *terminal, SerialFormat chip)
{
    SerialFormat fixed = terminal->settings.fixed;
    SerialFormat format = fixed.data_bits != 0 ? fixed : chip;
    format.bit = fixed.bit.ticks != 0 ? fixed.bit : chip.bit;
    if (format.data_bits == 0) format = (SerialFormat){format.bit, 8, PARITY_NONE, 2};
    return format;
}

// When a paced byte may leave, if nothing else happens first.
static Time due(const Terminal *terminal)
{
    const TerminalSettings *settings = &terminal->settings;
    SerialFormat format = format_for(terminal, terminal->port.takes);
    if (terminal->sending.active || format.bit.ticks == 0) return TIME_NEVER;
    if (settings->by_delays && terminal->has_sent)
        return time_after(terminal->sent_until,
                          terminal->mid_line ? settings->character_delay : settings->line_delay);
    if (terminal->reading.active || terminal->port.busy ||
        (settings->follows && !terminal->port.listens))
        return TIME_NEVER;

    // Within a line there is only an echo to wait for. On port pins nothing tells when the byte was
    // taken, so a frame's time is allowed for that.
    Time quiet = settings->quiet;
    if (terminal->mid_line) quiet = time_min(quiet, nanoseconds(MID_LINE_QUIET_NS));
    if (!settings->follows) quiet = time_max(quiet, (Time){12 * format.bit.ticks, format.bit.rate});
    return time_after(time_max(terminal->last_traffic, terminal->busy_until), quiet);
}

// A key that is pressed takes along whatever waits before it.
static bool may_send(const Terminal *terminal)
{
    if (terminal->count == 0 || terminal->sending.active) return false;
    if (terminal->unpaced > 0) return format_for(terminal, terminal->port.takes).bit.ticks != 0;
    return !time_before(terminal->now, due(terminal));
}

static void send_if_due(Terminal *terminal)
{
    if (!may_send(terminal)) return;
    uint16_t entry = terminal->queue[terminal->head];
    uint8_t byte = (uint8_t)entry;
    terminal->queue[terminal->head++] = 0;
    terminal->count--;
    if ((entry >> 8 & FRAME_UNPACED) != 0 && terminal->unpaced > 0) terminal->unpaced--;
    terminal->sending =
        frame_of_byte(format_for(terminal, terminal->port.takes), terminal->now, byte, entry >> 8);
    terminal->has_sent = true;
    terminal->mid_line = byte != '\r' && byte != '\n';
}

static void take_samples(Terminal *terminal)
{
    Frame *frame = &terminal->reading;
    uint16_t levels = terminal->line ? UINT16_MAX : 0;
    if (terminal->along.active) {
        levels = terminal->along.bits;
        terminal->line = frame_level(&terminal->along, terminal->now);
    }
    FrameProgress progress = frame_sample(frame, terminal->now, levels);
    if (progress == FRAME_GOES_ON) return;
    if (progress == FRAME_WHOLE) {
        terminal->byte = frame_byte(frame, &terminal->byte_flags);
        if (terminal->settings.seven_bit) terminal->byte &= 0x7F;
        terminal->has_byte = true;
        terminal->printed += terminal->byte_flags != FRAME_BREAK;
    }
    // A false start is only found when the terminal is next looked at, so it too counts in full.
    terminal->last_traffic = time_max(terminal->last_traffic, frame_end(frame));
    *frame = NO_FRAME;
}

static void advance_terminal(void *device, Time now)
{
    Terminal *terminal = device;
    terminal->now = now;
    if (terminal->reading.active) take_samples(terminal);
    if (terminal->sending.active && !time_before(now, frame_end(&terminal->sending))) {
        terminal->sent_until = frame_end(&terminal->sending);
        terminal->last_traffic = time_max(terminal->last_traffic, terminal->sent_until);
        terminal->sending = NO_FRAME;
    }
    send_if_due(terminal);
}

static void sense_line(Terminal *terminal, bool line)
{
    if (terminal->line && !line && !terminal->reading.active) {
        SerialFormat format = format_for(terminal, terminal->port.sends);
        if (format.bit.ticks != 0) terminal->reading = frame_at_fall(format, terminal->now);
    }
    terminal->line = line;
}

static void set_inputs(void *device, const PinInputs *inputs)
{
    sense_line(device, has_bit(inputs->levels, TERMINAL_RXD));
}

// Marking is weak, so that a test can drive the same wire.
static void drive(const void *device, PinMask watched, PinDrive *out)
{
    const Terminal *terminal = device;
    (void)watched;
    if (frame_level(&terminal->sending, terminal->now))
        out->pull_up = BIT(TERMINAL_TXD);
    else
        out->low = BIT(TERMINAL_TXD);
}

static Time next_terminal_event(const void *device, PinMask watched)
{
    const Terminal *terminal = device;
    (void)watched;
    Time next = due(terminal);
    if (!time_before(terminal->now, next)) next = TIME_NEVER;
    if (terminal->reading.active) next = time_min(next, frame_last_sample(&terminal->reading));
    if (terminal->sending.active)
        next = time_min(next, frame_next_change(&terminal->sending, terminal->now));
    return next;
}

static const DeviceType terminal_device = {
    .name = "terminal",
    .pins = pins,
    .pin_count = COUNT_OF(pins),
    .size = sizeof(Terminal),
    .state_size = offsetof(Terminal, settings),
    .state = &state,
    .power_on = power_on,
    .restored = restored,
    .advance = advance_terminal,
    .set_inputs = set_inputs,
    .drive = drive,
    .next_event = next_terminal_event,
};

static bool is_ready(const Terminal *terminal)
{
    return terminal->count == 0 && !time_before(terminal->now, due(terminal));
}

static void tell_observers(Part *part)
{
    Terminal *terminal = part->device;
    unsigned number = terminal->settings.number;
    bool has_byte = terminal->has_byte;
    bool was_ready = terminal->told_ready;
    terminal->has_byte = false;
    terminal->told_ready = is_ready(terminal);
    if (has_byte) {
        EACH_OBSERVER (part->board, console)
            observer->console(observer->context, number, terminal->byte, terminal->byte_flags);
    }
    if (terminal->told_ready && !was_ready) {
        EACH_OBSERVER (part->board, console_ready)
            observer->console_ready(observer->context, number);
    }
}

const PartType terminal_part = {
    .name = "terminal", .device = &terminal_device, .settled = tell_observers};

TerminalSettings *terminal_settings(Part *terminal)
{
    return &((Terminal *)terminal->device)->settings;
}

static bool half_equal(const SerialHalf *a, const SerialHalf *b)
{
    return a->enabled == b->enabled && format_equal(&a->format, &b->format);
}

static bool status_equal(const SerialStatus *a, const SerialStatus *b)
{
    return a->unread == b->unread && a->unsent == b->unsent && a->in_reset == b->in_reset &&
           a->synchronous == b->synchronous && half_equal(&a->transmitter, &b->transmitter) &&
           half_equal(&a->receiver, &b->receiver);
}

static bool take_status(Part *terminal, const SerialStatus *status)
{
    Terminal *self = terminal->device;
    if (status_equal(status, &self->status)) return false;
    self->status = *status;

    Port seen = {
        .sends = status->synchronous ? NO_FORMAT : format_refined(status->transmitter.format),
        .takes = status->synchronous ? NO_FORMAT : format_refined(status->receiver.format),
        .listens = status->receiver.enabled && !status->in_reset,
    };
    seen.busy = status->unread ||
                (status->unsent && status->transmitter.enabled && seen.sends.bit.ticks != 0);

    const Port *old = &self->port;
    if (seen.listens == old->listens && seen.busy == old->busy &&
        format_equal(&seen.sends, &old->sends) && format_equal(&seen.takes, &old->takes))
        return false;
    advance(terminal);
    // A fall that is already on the wire was sent in the old format.
    if (!self->along.active && terminal->inputs.same_clocks &&
        has_bit(terminal->levels.low, TERMINAL_RXD))
        sense_line(self, false);
    self->port = seen;
    self->busy_until = self->now;
    send_if_due(self);
    return true;
}

// ---- Reading along

static Pin muted_pin(Part *port)
{
    return (Pin){port, (unsigned)__builtin_ctzll(port->muted)};
}

// Whether the chip alone drives the terminal's input, and nobody looks at either.
static bool wire_is_private(const Part *terminal, const Part *port, unsigned pin)
{
    const Net *net = terminal->nets[TERMINAL_RXD];
    return net == port->nets[pin] && net->count == 2 && net->scheduled == 0 &&
           net_is_left_to_its_pins(net) && terminal->probed == 0 &&
           !has_bit(port->probed | port->input_pins, pin) && !port->board->force_observed;
}

static bool begin_reading_along(Part *terminal, Part *port, const SerialStatus *status)
{
    const SerialWord *word = &status->word;
    const SerialHalf *half = &status->transmitter;
    if (word->levels == 0 || !time_equal(word->start, port->board->now) ||
        !wire_is_private(terminal, port, half->data_pin))
        return false;
    Terminal *self = part_device(terminal);
    SerialFormat format = format_for(self, self->port.sends);
    if (!self->line || self->reading.active || !frame_holds(&format, word->levels) ||
        format.bit.ticks == 0 || !time_identical(format.bit, self->port.sends.bit))
        return false;

    sense_line(self, false);
    self->along = self->reading;
    self->along.bits = word->levels;
    port->muted = BIT(half->data_pin);
    port->muted_until = word->end;
    return true;
}

static bool word_goes_on(const Terminal *self, const Part *port, const SerialStatus *status)
{
    const SerialWord *word = &status->word;
    return word->levels != 0 && time_identical(word->end, port->muted_until) &&
           time_equal(status->transmitter.format.bit, self->along.format.bit) &&
           frame_rest_is(&self->along, word->start, word->levels);
}

static void stop_reading_along(Part *port)
{
    Terminal *self = part_device(port->terminal);
    net_assume(muted_pin(port), self->line);
    self->along.active = false;
    port->muted = 0;
}

bool terminal_follow(Part *terminal, Part *port)
{
    SerialStatus status;
    port->device_type->serial(port->device, &status);
    if (port->muted != 0 && !word_goes_on(terminal->device, port, &status))
        stop_reading_along(port);
    bool changed = take_status(terminal, &status);
    return (port->muted == 0 && begin_reading_along(terminal, port, &status)) || changed;
}

static Part *muted_port(Part *part)
{
    if (part->type == &terminal_part)
        part = part->board->consoles[terminal_settings(part)->number].port;
    return part->muted != 0 ? part : NULL;
}

void terminal_update_wire(Part *part)
{
    Part *port = muted_port(part);
    if (port != NULL) net_assume(muted_pin(port), ((Terminal *)part_device(port->terminal))->line);
}

Part *terminal_stop_reading_along(Part *part)
{
    Part *port = muted_port(part);
    if (port != NULL) stop_reading_along(port);
    return port;
}

// ---- Consoles

void terminal_type_in(Part *terminal, const uint8_t *bytes, size_t size, unsigned flags)
{
    Terminal *self = part_device(terminal);
    for (size_t i = 0; i < size; i++) {
        self->queue[(uint8_t)(self->head + self->count++)] =
            (uint16_t)((flags & 0xFF) << 8 | bytes[i]);
        if (flags & FRAME_UNPACED) self->unpaced++;
    }
    send_if_due(self);
    part_changed(terminal);
}

unsigned board_console_count(const Board *board)
{
    return board->console_count;
}

ConsoleStatus board_console(const Board *board, unsigned console)
{
    const BoardConsole *entry = &board->consoles[console];
    const Terminal *terminal = part_device(entry->terminal);
    bool in_frame = terminal->reading.active || terminal->sending.active;
    return (ConsoleStatus){
        .name = entry->port->name,
        .port = entry->port,
        .terminal = entry->terminal,
        .listed = entry->listed,
        .fixed = terminal->settings.fixed.bit.ticks != 0,
        .format = format_for(terminal, terminal->port.sends),
        .waiting = (size_t)terminal->count + terminal->sending.active,
        .room = (size_t)QUEUE_SIZE - terminal->count,
        .ready = is_ready(terminal),
        .printed = terminal->printed,
        .last_activity = in_frame ? board->now : time_min(terminal->last_traffic, board->now),
    };
}

bool board_find_console(const Board *board, const char *name, Place place, unsigned *console,
                        Error *error)
{
    Suggestion near = suggestion_for(name);
    for (unsigned i = 0; i < board->console_count; i++) {
        suggestion_offer(&near, board->consoles[i].port->name);
        if (!names_equal(name, board->consoles[i].port->name)) continue;
        *console = i;
        return true;
    }
    return FAIL_AT(error, place, "the board has no console or unwired serial port '%.64s'%s", name,
                   near.text);
}
