#include "chips/mk68000/overtaking.h"

#include "chips/mk68000/fast.h"
#include "chips/mk68000/observed.h"

static bool refuse(ProcessorHost *host, Time moment)
{
    (void)host;
    (void)moment;
    return false;
}

// The instruction calls for nothing but time and, perhaps, a page that it has not met yet.
typedef struct {
    ProcessorHost host;
    ProcessorHost *real;
} FrozenHost;

static Page ask_real_host(ProcessorHost *host, uint32_t address, bool write)
{
    ProcessorHost *real = ((FrozenHost *)host)->real;
    return real->page(real, address, write);
}

void mk68000_catch_up(Cpu *cpu)
{
    FrozenHost frozen = {
        {.horizon = half_clock_time(cpu, cpu->horizon), .sync = refuse, .page = ask_real_host},
        cpu->host};
    frozen.real->overtaken = false;
    mk68000_leave_fast_path(cpu);
    cpu->host = &frozen.host;
    cpu->granted = cpu->horizon + 1;
    mk68000_run_task(cpu);
    cpu->host = frozen.real;
}
