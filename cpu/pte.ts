/** The flags of a page-table entry. The physical page number stands above them, from bit 10. */
export const Pte = {
  VALID: 1 << 0,
  READ: 1 << 1,
  WRITE: 1 << 2,
  EXECUTE: 1 << 3,
  USER: 1 << 4,
  GLOBAL: 1 << 5,
  ACCESSED: 1 << 6,
  DIRTY: 1 << 7,
} as const;
