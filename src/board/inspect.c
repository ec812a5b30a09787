// Finds parts and pins, and looks at the machine without changing it.
#include "base/names.h"
#include "board/internal.h"

#include <stdio.h>
#include <string.h>

const char *board_name(const Board *board)
{
    return board->name;
}

const char *board_description(const Board *board)
{
    return board->description;
}

unsigned board_part_count(const Board *board)
{
    return board->part_count;
}

Part *board_part(const Board *board, unsigned index)
{
    return board->parts[index];
}

unsigned board_processor_count(const Board *board)
{
    return board->bus_count;
}

Part *board_processor(const Board *board, unsigned index)
{
    return board->buses[index]->cpu;
}

Part *part_processor(const Part *part)
{
    return part->bus != NULL ? part->bus->cpu : NULL;
}

Part *board_main_processor(const Board *board)
{
    if (board->console_count > 0 && board->consoles[0].port->bus != NULL)
        return part_processor(board->consoles[0].port);
    return board->bus_count > 0 ? board->buses[0]->cpu : NULL;
}

unsigned processor_index(const Part *cpu)
{
    return cpu->bus->index;
}

Clock processor_clock(const Part *cpu)
{
    return cpu->bus->clock;
}

uint64_t processor_clocks_at(const Part *cpu, Time moment)
{
    const Bus *bus = cpu->bus;
    return time_floor(moment, bus->clock.rate) / bus->clock.period / bus->type->clock_divider;
}

Part *board_find_part(const Board *board, const char *name, Place place, Error *error)
{
    for (unsigned i = 0; i < board->part_count; i++)
        if (names_equal(board->parts[i]->name, name)) return board->parts[i];
    Suggestion near = suggestion_for(name);
    for (unsigned i = 0; i < board->part_count; i++)
        suggestion_offer(&near, board->parts[i]->name);
    error_set(error, DTACK_BAD_INPUT, place, "the board has no part '%.64s'%s", name, near.text);
    return NULL;
}

// Chips differ in what they call an interrupt line, and the spelling is no guide to that.
static void suggest_interrupt_pin(const Part *part, const char *typed, Suggestion *near)
{
    static const char *const names[] = {"IRQ", "INTR", "IRQ1", "IRQA", "INT", "IPL"};
    bool is_one = false;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        is_one |= names_equal(typed, names[i]);
    if (!is_one) return;
    if (part->type->processor != NULL && bus_is_wide(part->bus))
        snprintf(near->text, sizeof near->text, "; name a 68000's requests under 'interrupts:'");
    for (size_t i = COUNT_OF(names); i-- > 0;)
        if (device_find_pin(part->device_type, names[i]) >= 0)
            snprintf(near->text, sizeof near->text, "; did you mean '%s'?", names[i]);
}

bool board_find_pin(const Board *board, const char *name, Place place, Pin *pin, Error *error)
{
    const char *dot = strchr(name, '.');
    if (dot == NULL)
        return FAIL_AT(error, place, "'%.64s' is no pin; write PART.PIN, such as cpu.RESET", name);
    char part_name[65];
    snprintf(part_name, sizeof part_name, "%.*s", (int)min_u64((size_t)(dot - name), 64), name);
    Part *part = board_find_part(board, part_name, place, error);
    if (part == NULL) return false;

    const DeviceType *type = part->device_type;
    int number = device_find_pin(type, dot + 1);
    if (number >= 0) {
        *pin = (Pin){part, (unsigned)number};
        return true;
    }
    Suggestion near = suggestion_for(dot + 1);
    for (unsigned i = 0; i < type->pin_count; i++)
        suggestion_offer(&near, type->pins[i].name);
    suggest_interrupt_pin(part, dot + 1, &near);
    return FAIL_AT(error, place, "'%s' has no pin '%.64s'%s", part->name, dot + 1, near.text);
}

uint32_t processor_get(const Part *cpu, unsigned number)
{
    end_overtaking(cpu->board);
    if (cpu->bus->host.lets_lag) advance(cpu);
    return cpu->type->processor->get_register(cpu->device, number);
}

uint32_t processor_pc(const Part *cpu)
{
    return processor_get(cpu, cpu->type->processor->pc_register);
}

ProcessorStatus processor_status(const Part *cpu)
{
    return cpu->type->processor->status(cpu->device);
}

bool processor_holds(const Part *cpu, uint32_t address)
{
    uint8_t value;
    const ProcessorType *type = cpu->type->processor;
    return type->peek_inside != NULL && type->peek_inside(cpu->device, address, &value);
}

Target board_target(const Part *cpu, uint32_t address, bool write)
{
    Hit hit = bus_find(cpu->bus, address & cpu->bus->address_mask, write, LOOK_AHEAD);
    return (Target){hit.window != NULL ? hit.window->part : NULL, hit.offset};
}

Target board_memory_at(const Part *cpu, uint32_t address)
{
    for (unsigned write = 0; write < 2; write++) {
        Hit hit = bus_find(cpu->bus, address & cpu->bus->address_mask, write != 0,
                           LOOK_AHEAD | LOOK_UNDER);
        if (hit.window != NULL && hit.window->part->memory.size != 0)
            return (Target){hit.window->part, hit.offset};
    }
    return (Target){NULL, 0};
}

Part *board_boot_memory(const Part *cpu)
{
    uint32_t vector = bus_is_wide(cpu->bus) ? 0 : 0xFFFE;
    Hit hit = bus_find(cpu->bus, vector, false, LOOK_AHEAD | LOOK_AT_RESET);
    return hit.window != NULL && hit.window->part->memory.size != 0 ? hit.window->part : NULL;
}

bool board_peek(const Part *cpu, uint32_t address, uint8_t *value)
{
    const ProcessorType *processor = cpu->type->processor;
    address &= cpu->bus->address_mask;
    end_overtaking(cpu->board);
    if (processor->peek_inside != NULL) {
        advance(cpu);
        if (processor->peek_inside(cpu->device, address, value)) return true;
    }
    Target target = board_target(cpu, address, false);
    Part *part = target.part;
    *value = 0xFF;
    if (part == NULL) return false;
    if (part->memory.size != 0)
        *value = part->memory.bytes[(size_t)target.offset * part->memory.spacing];
    else if (part->device_type->peek != NULL)
        *value = part->device_type->peek(part_device(part), target.offset);
    return true;
}

uint32_t board_peek_number(const Part *cpu, uint32_t address, unsigned size)
{
    uint32_t number = 0;
    for (unsigned i = 0; i < size; i++) {
        uint8_t byte;
        board_peek(cpu, address + i, &byte);
        number = number << 8 | byte;
    }
    return number;
}

void board_disassemble(const Part *cpu, uint32_t address, Disassembly *out)
{
    uint8_t bytes[LONGEST_INSTRUCTION];
    for (unsigned i = 0; i < sizeof bytes; i++)
        board_peek(cpu, address + i, &bytes[i]);
    cpu->type->processor->disassemble(bytes, sizeof bytes, address, out);
}

dtack_level board_level(Pin pin)
{
    PinLevels levels = board_levels(pin.part, BIT(pin.pin));
    if (levels.low != 0) return DTACK_LOW;
    return levels.high != 0 ? DTACK_HIGH : DTACK_FLOATING;
}

Clock board_pin_clock(Pin pin)
{
    Part *part = pin.part;
    if (part->nets[pin.pin] != NULL) return part->nets[pin.pin]->value.clock;
    PinDrive drive = {0};
    if (part->device_type->drive != NULL)
        part->device_type->drive(part_device(part), part->watched | BIT(pin.pin), &drive);
    if (!has_bit(drive.clocked, pin.pin)) return NO_CLOCK;
    return part->device_type->output_clock(part->device, pin.pin);
}

size_t board_net_pins(Pin pin, const Pin **pins)
{
    const Net *net = pin.part->nets[pin.pin];
    *pins = net != NULL ? net->pins : NULL;
    return net != NULL ? net->count : 0;
}

// The encoder's first seven pins are its inputs.
unsigned board_interrupt_level(Pin pin)
{
    const Pin *pins;
    unsigned level = 0;
    for (size_t i = board_net_pins(pin, &pins); i-- > 0;) {
        const Bus *bus = pins[i].part->bus;
        if (bus != NULL && pins[i].part == bus->encoder && pins[i].pin < INTERRUPT_LEVELS - 1)
            level = (unsigned)max_u64(level, pins[i].pin + 1);
    }
    return level;
}

Part *board_selected_by(Pin select)
{
    const Bus *bus = select.part->bus;
    for (size_t i = 0; bus != NULL && i < bus->reads.count; i++) {
        const Window *window = &bus->reads.items[i];
        if (window->select.part == select.part && window->select.pin == select.pin)
            return window->part;
    }
    return NULL;
}
