/** The built command, as a whole process. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { gnuCompile } from './support/gnu';
import { ORRERY } from './support/tmux';

const outside = mkdtempSync(join(tmpdir(), 'orrery-cli-'));
const folder = join(outside, 'course work');
mkdirSync(folder);
afterAll(() => rmSync(outside, { recursive: true }));

function save(name: string, content: string | Uint8Array) {
  writeFileSync(join(folder, name), content);
  return name;
}

function orrery(args: string[], input: string | Uint8Array = '') {
  const { status, stdout, stderr } = spawnSync('node', [ORRERY, ...args], {
    cwd: folder,
    input,
    encoding: 'latin1',
  });
  return { status, stdout, stderr };
}

describe('orrery', () => {
  it('gives its version and lists its commands', () => {
    expect(orrery(['--version']).stdout).toBe(`${version}\n`);
    expect(orrery(['--help']).stdout.match(/^ {2}(run|sh|asm|disasm|debug) /gm)).toHaveLength(5);
  });

  it('reads a script from standard input when there is no terminal', () => {
    expect(orrery([], 'echo one\nexit 3\n')).toEqual({ status: 3, stdout: 'one\n', stderr: '' });
  });

  it('leaves Ink unloaded when there is no terminal', () => {
    const built = (name: string) => join(dirname(ORRERY), name);
    const holdsInk = (path: string) => readFileSync(path, 'utf8').includes('react-reconciler');
    // Node logs each module that it imports, from the ES entry point on. The bundle is read, not imported.
    const { stdout, stderr } = spawnSync(process.execPath, [built('orrery.js')], {
      input: 'echo hi; edit x',
      encoding: 'utf8',
      env: { NODE_DEBUG: 'esm' },
    });
    expect(stdout).toBe('hi\n');
    expect(stderr).toContain('edit: needs the interactive shell');
    const imported = [...new Set(stderr.match(/(?<=file:\/\/)[^\s'"]+\.c?js\b/g))];
    expect(imported).toContain(ORRERY);
    expect([...imported, built('command.cjs')].filter(holdsInk)).toEqual([]);
    expect(holdsInk(built('app.js'))).toBe(true);
  });

  it.each([
    [['rnu'], 1, /Did you mean 'run'\?/],
    [['hello'], 1, /To run it: orrery run hello/],
    [['frobnicate'], 1, /The commands are run, sh,/],
    [['run', '--cpus', '65', 'hello'], 1, /1 to 64/],
    [['run', '--memory', 'lots', 'hello'], 1, /such as 64M/],
    [['run', 'helo'], 125, /did you mean hello/],
    [['run', '.'], 125, /is a directory/],
    [['run', '--events', 'no/such/file', 'hello'], 125, /cannot write no\/such\/file/],
    [['run', '--max-cycles', '100000', 'spin'], 124, /limit of 100000 cycles/],
    [['run', 'deadlock'], 124, /nothing can ever wake[\s\S]*held by thread/],
    [['sh', 'missing.sh'], 125, /missing.sh: no such file/],
  ])('explains %j', (args, status, message) => {
    const result = orrery(args);
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/\n\s+at /);
    expect(result.status).toBe(status);
  });
});

describe('orrery run', () => {
  it('passes on options that follow the program', () => {
    expect(orrery(['run', 'echo', '--cpus', '-x']).stdout).toBe('--cpus -x\n');
  });

  it('carries every byte through unchanged', () => {
    const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index * 7));
    expect(orrery(['run', 'cat'], bytes).stdout === bytes.toString('latin1')).toBe(true);
  });

  it('reports a bad source file by line and column', () => {
    const result = orrery(['run', save('bad.s', 'main: nop\n  adi a0, a0, 1\n')]);
    expect([result.status, result.stderr.split(' ')[0]]).toEqual([125, 'bad.s:2:3:']);
  });

  it("runs GCC's programs, and names the C line of a fault", () => {
    const source = 'void _start(void) {\n  *(volatile int *)8 = 1;\n}\n';
    const result = orrery(['run', save('fault', gnuCompile(source, ['-g']))]);
    expect(result.status).toBe(139);
    expect(result.stderr).toMatch(/program.c:2: .*store to unmapped address 0x00000008/);
    const compressed = orrery(['run', save('compressed', gnuCompile(source, ['-march=rv32imac']))]);
    expect([compressed.status, compressed.stderr]).toEqual([125, expect.stringContaining('compressed')]);
  });

  it('writes the same events on every run, and a trace that parses', () => {
    const record = (name: string) => {
      orrery(['run', '--cpus', '2', '--events', name, '--trace', 'trace.json', 'greet'], 'Ada\n');
      return readFileSync(join(folder, name), 'utf8');
    };
    const first = record('first.jsonl');
    expect(record('second.jsonl') === first).toBe(true);
    expect(JSON.parse(first.split('\n')[0])).toMatchObject({ cycle: 0, cpu: 0, pid: 0, kind: 'step' });
    const { traceEvents } = JSON.parse(readFileSync(join(folder, 'trace.json'), 'utf8'));
    expect(traceEvents).toContainEqual(expect.objectContaining({ ph: 'X', name: 'greet 4' }));
  });

  it('ends quietly when its reader goes', () => {
    const { stdout, stderr } = spawnSync('sh', ['-c', 'node "$0" run yes | head -n 2', ORRERY], {
      encoding: 'utf8',
    });
    expect({ stdout, stderr }).toEqual({ stdout: 'y\ny\n', stderr: '' });
  });
});

describe('orrery sh', () => {
  it('runs a source file of the folder, and goes on after its fault', () => {
    const result = orrery(['sh', '-c', `./${save('mine.s', 'main: lw a0, (zero)\n')}; echo $?`]);
    expect(result.stdout).toBe('139\n');
    expect(result.stderr).toMatch(/^mine.s:1: .*SIGSEGV/);
  });

  it('runs a script file, from the folder or from outside it', () => {
    writeFileSync(join(outside, 'far.sh'), 'echo far $1');
    expect(orrery(['sh', save('near.sh', 'echo $0 $1'), 'x']).stdout).toBe('near.sh x\n');
    expect(orrery(['sh', '../far.sh', 'x']).stdout).toBe('far x\n');
  });

  it('keeps programs inside the folder, and lets them change nothing', () => {
    writeFileSync(join(outside, 'private'), 'hidden words');
    symlinkSync(join(outside, 'private'), join(folder, 'link'));
    const include = `echo '.incbin "${join(outside, 'private')}"' > /tmp/x.s; /tmp/x.s`;
    const script = `cat link || cat ../private || cat ${outside}/private || echo x > new || { ${include}; } || echo refused`;
    expect(orrery(['sh', '--root', '-c', script]).stdout).toBe('refused\n');
  });
});
