/**
 * The second engine: pages of user code that run often are translated to WebAssembly. It gives the same result
 * as the interpreter, to the cycle, and hands over to it for anything out of the ordinary.
 */
import { type Bus, PAGE_SIZE } from '../bus';
import type { Cpu } from '../cpu';
import { execute } from '../execute/loop';
import { Access } from '../mmu';
import { Workspace } from '../workspace';
import { type CodePage, findBlocks } from './blocks';
import { EXTRA_LOCALS } from './context';
import { dispatcher, pageFunction } from './functions';
import { compile, createTable, type WasmFunction, type WasmMemory, type WasmTable } from './wasm';

/** Translating a page takes about as long as interpreting this many instructions. */
export const HOT = 100_000;
/** Cold code is interpreted in slices, and each slice warms the page that it began in. */
const COLD_SLICE = 64;
/** Going in and out of translated code takes time, so code that traps sooner than this is better left cold. */
const FEWEST_BEFORE_TRAP = 16;
/** Beyond this many pages, the oldest translation makes way. */
const MOST_TRANSLATIONS = 1024;
const MOST_FUEL = 2 ** 30;

interface Translation extends Pick<CodePage, 'isEntry' | 'stretches'> {
  readonly frame: number;
}

export class Translator {
  /** How many instructions have run as translated code. */
  translatedInstructions = 0;
  /** By number, from 1. */
  private readonly translations: (Translation | undefined)[] = [undefined];
  private latest = 0;
  /** For each frame: the instructions interpreted since it changed, and how often it has lost a translation. */
  private readonly heat: Float64Array;
  private readonly losses: Uint8Array;
  private linked: { readonly table: WasmTable; readonly run: WasmFunction } | undefined = undefined;

  constructor(
    private readonly bus: Bus,
    private readonly memory: WasmMemory,
    private readonly cpus: readonly Cpu[],
    private readonly hot: number,
  ) {
    this.heat = new Float64Array(bus.translations.length);
    this.losses = new Uint8Array(bus.translations.length);
    bus.beforeCodeChanges = (frame, isWhole) => {
      // Code that keeps changing, or shares its page with data, waits twice as long each time.
      this.losses[frame] = isWhole ? 0 : this.losses[frame] + 1;
      this.discard(frame);
    };
  }

  /** Does what `execute` does, for a CPU in user mode. */
  execute(cpu: Cpu): void {
    const { bus } = this;
    do {
      const frame = cpu.mmu.translate(cpu.pc | 0, Access.FETCH, true) >>> 12;
      const translation = this.translations[bus.translations[frame] ?? 0];
      if (translation) this.runHot(cpu, translation);
      else this.runCold(cpu, frame);
    } while (cpu.cycle < cpu.runsUntil);
  }

  private runCold(cpu: Cpu, frame: number): void {
    const start = cpu.instret;
    execute(cpu, COLD_SLICE);
    const count = cpu.instret - start;
    if (count >= FEWEST_BEFORE_TRAP || cpu.inUserMode) this.heat[frame] += count;
    const heat = this.heat[frame];
    if (heat >= this.hot && heat >= this.hot * 2 ** this.losses[frame]) this.translate(frame);
  }

  private runHot(cpu: Cpu, { isEntry, stretches }: Translation): void {
    const at = (cpu.pc & (PAGE_SIZE - 1)) >>> 2;
    if (isEntry[at] && !this.bus.watchesStores && this.runTranslated(cpu) > 0) return;
    execute(cpu, stretches[at]);
  }

  private runTranslated(cpu: Cpu): number {
    const { workspace } = cpu;
    const fuel = Math.max(0, Math.min(cpu.runsUntil - cpu.cycle, MOST_FUEL)) | 0;
    if (fuel <= 0 || !this.linked) return 0;
    workspace[Workspace.FOLLOWS_CALLS] = cpu.afterJump ? 1 : 0;
    cpu.pc = this.linked.run(workspace.byteOffset, cpu.pc | 0, fuel) >>> 0;
    const count = fuel - workspace[Workspace.FUEL];
    cpu.cycle += count;
    cpu.instret += count;
    this.translatedInstructions += count;
    return count;
  }

  private translate(frame: number): void {
    const { bus, memory } = this;
    if (!this.linked) {
      const table = createTable(MOST_TRANSLATIONS + 1);
      this.linked = { table, run: compile(dispatcher(), EXTRA_LOCALS, { memory, table }) };
    }
    const number = (this.latest % MOST_TRANSLATIONS) + 1;
    const oldest = this.translations[number];
    if (oldest) this.discard(oldest.frame);

    const page = findBlocks(new Int32Array(memory.buffer, frame * PAGE_SIZE, PAGE_SIZE / 4));
    this.linked.table.set(number, compile(pageFunction(page), EXTRA_LOCALS, { memory }));
    this.translations[number] = { frame, isEntry: page.isEntry, stretches: page.stretches };
    this.latest = bus.translations[frame] = number;
    for (const cpu of this.cpus) cpu.mmu.tlb.retag(frame);
  }

  private discard(frame: number): void {
    const number = this.bus.translations[frame];
    this.linked?.table.set(number, null);
    this.translations[number] = undefined;
    this.bus.translations[frame] = this.heat[frame] = 0;
    for (const cpu of this.cpus) cpu.mmu.tlb.retag(frame);
  }
}
