ENTRY(start)
PHDRS { memory PT_LOAD FLAGS(5); }
SECTIONS {
  .image 0 : { *(.start) *(.text* .rodata* .srodata* .data* .sdata* .bss* .sbss*) } :memory
  /DISCARD/ : { *(.eh_frame*) }
}
