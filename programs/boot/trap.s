# The kernel's only machine code. It is linked at 0x80000000, which every address
# space maps for kernel mode alone.

        .text
        .globl _start

# The kernel finds the labels below through this table.
_start: .word trap_entry, in_kernel, idle

# Every trap and interrupt lands here, in kernel mode with interrupts masked. The
# hardware has put the old pc in sepc, the reason in scause, and the old mode in the
# PSW. The general registers need no saving, because TypeScript code does not use
# them: only a process switch saves them, which is why it costs so much more.
trap_entry:
        csrwi sscratch, 1       # tell the kernel that this is a new trap
in_kernel:
        kcall                   # run the TypeScript kernel, step by step
trap_return:
        sret                    # back to sepc, in the mode that the PSW remembers

# A CPU with nothing to run waits here, in kernel mode with interrupts enabled.
idle:
        wfi                     # halt until an interrupt
        j     idle
