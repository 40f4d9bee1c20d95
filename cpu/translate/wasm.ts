/** As much of WebAssembly as the translator needs: code as a tree, its binary form, and the host's compiler. */

/** Bytes, in order, however they are nested. A branch names its target, and the encoder works out the depth. */
export type Code = number | readonly Code[] | Scope | Target;
export type Label = string | number;

interface Scope {
  readonly opcode: number;
  readonly label: Label | undefined;
  readonly body: Code;
}

interface Target {
  readonly target: Label;
}

const I32 = 0x7f;
const NO_RESULT = 0x40;
const END = 0x0b;

/** LEB128. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export type Binary = (a: Code, b: Code) => Code;
export type Load = (address: Code, offset?: number) => Code;
export type Store = (address: Code, value: Code, offset?: number) => Code;

// biome-ignore format: one instruction a line
const binary = (opcode: number): Binary => (a, b) => [a, b, opcode];
// biome-ignore format: one instruction a line
const load = (opcode: number): Load => (address, offset = 0) => [address, opcode, 0, unsigned(offset)];
// biome-ignore format: one instruction a line
const store = (opcode: number): Store => (address, value, offset = 0) => [address, value, opcode, 0, unsigned(offset)];

// biome-ignore format: by kind
export const i32 = {
  const: (value: number): Code => [0x41, signed(value | 0)],
  load: load(0x28), load8s: load(0x2c), load8u: load(0x2d), load16s: load(0x2e), load16u: load(0x2f),
  store: store(0x36), store8: store(0x3a), store16: store(0x3b),
  eq: binary(0x46), ne: binary(0x47), ltS: binary(0x48), ltU: binary(0x49), geS: binary(0x4e), geU: binary(0x4f),
  add: binary(0x6a), sub: binary(0x6b), mul: binary(0x6c),
  divS: binary(0x6d), divU: binary(0x6e), remS: binary(0x6f), remU: binary(0x70),
  and: binary(0x71), or: binary(0x72), xor: binary(0x73), shl: binary(0x74), shrS: binary(0x75), shrU: binary(0x76),
} as const;

export const i64 = {
  fromSigned: (value: Code): Code => [value, 0xac],
  fromUnsigned: (value: Code): Code => [value, 0xad],
  mul: binary(0x7e),
  highHalf: (value: Code): Code => [value, 0x42, 32, 0x88, 0xa7],
} as const;

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [value, 0x21, local];

/** A branch to a block goes to its end, and a branch to a loop goes to its start. */
export const block = (label: Label, ...body: Code[]): Code => ({ opcode: 0x02, label, body });
export const loop = (label: Label, ...body: Code[]): Code => ({ opcode: 0x03, label, body });
export const when = (condition: Code, ...body: Code[]): Code => [
  condition,
  { opcode: 0x04, label: undefined, body },
];
export const br = (target: Label): Code => [0x0c, { target }];
export const brIf = (condition: Code, target: Label): Code => [condition, 0x0d, { target }];

/** An index past the end takes the last label. */
export function brTable(index: Code, labels: readonly Label[]): Code {
  return [index, 0x0e, unsigned(labels.length - 1), labels.map((target) => ({ target }))];
}

/** Calls a function of the imported table. */
export const callIndirect = (index: Code, ...args: Code[]): Code => [args, index, 0x11, 0, 0];

function encode(code: Code): number[] {
  const bytes: number[] = [];
  const depths = new Map<Label | undefined, number>();
  const visit = (each: Code, depth: number): void => {
    if (typeof each === 'number') bytes.push(each);
    else if ('length' in each) for (let index = 0; index < each.length; index++) visit(each[index], depth);
    else if ('target' in each) visit(unsigned(depth - (depths.get(each.target) as number)), depth);
    else {
      depths.set(each.label, depth + 1);
      visit([each.opcode, NO_RESULT, each.body, END], depth + 1);
    }
  };
  visit(code, 0);
  return bytes;
}

function sized(...content: Code[]): Code {
  const bytes = encode(content);
  return [unsigned(bytes.length), bytes];
}

const list = (...items: Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list(...Array.from(text, (letter) => letter.charCodeAt(0)));
const Section = { TYPE: 1, IMPORT: 2, FUNCTION: 3, EXPORT: 7, CODE: 10 } as const;
const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Every function here has this type. Its parameters are the locals 0 to 2. */
export type WasmFunction = (first: number, second: number, third: number) => number;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

export interface WasmTable {
  set(index: number, value: WasmFunction | null): void;
}

/** TypeScript describes WebAssembly only together with a browser's API. `node --jitless` has none. */
declare const WebAssembly: {
  Memory: new (size: { initial: number; maximum: number }) => WasmMemory;
  Table: new (size: { element: 'anyfunc'; initial: number }) => WasmTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: WasmFunction } };
};

/** Makes a module of one function, which has `locals` more locals than its parameters. */
export function compile(
  body: Code,
  locals: number,
  imports: { memory: WasmMemory; table?: WasmTable },
): WasmFunction {
  const memory = [name('cpu'), name('memory'), 0x02, 0, 0];
  const table = [name('cpu'), name('table'), 0x01, 0x70, 0, 0];
  const bytes = encode([
    MAGIC_AND_VERSION,
    [Section.TYPE, sized(list([0x60, list(I32, I32, I32), list(I32)]))],
    [Section.IMPORT, sized(imports.table ? list(memory, table) : list(memory))],
    [Section.FUNCTION, sized(list(0))],
    [Section.EXPORT, sized(list([name('run'), 0, 0]))],
    [Section.CODE, sized(list(sized(list([locals, I32]), body, END)))],
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes)), { cpu: imports }).exports
    .run;
}

/** Undefined if the host has no WebAssembly, or a limit on address space leaves no room for its guard pages. */
export function createMemory(bytes: number): WasmMemory | undefined {
  const pages = Math.ceil(bytes / 2 ** 16);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

export function createTable(size: number): WasmTable {
  return new WebAssembly.Table({ element: 'anyfunc', initial: size });
}
