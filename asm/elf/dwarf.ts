/** The opcodes of a DWARF line program, a little machine whose output is the line table. */

export const LineOpcode = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  constAddPc: 8,
  fixedAdvancePc: 9,
} as const;

export const ExtendedOpcode = { endSequence: 1, setAddress: 2 } as const;
