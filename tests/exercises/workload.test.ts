/** Workloads as spreadsheets and people write them. */
import { describe, expect, it } from 'vitest';
import { type ReadOptions, readWorkload } from '../../shell/exercises/workload/file';
import { readInline } from '../../shell/exercises/workload/inline';
import type { Workload } from '../../shell/exercises/workload/job';
import { toNumber } from '../../shell/exercises/workload/numbers';

const brief = (workload: Workload) =>
  workload
    .map(({ name, arrival, bursts }) => [name, ...[arrival, ...bursts].map(toNumber)].join(' '))
    .join('; ');
const read = (file: string | Uint8Array, options?: ReadOptions) =>
  brief(readWorkload(Buffer.from(file), options));

const SPANISH = 'Proceso;Llegada;Duración\r\nAño;0;1,5\r\nB;0,5;2\r\n';

describe('the same two jobs', () => {
  it.each<[string, string | Uint8Array]>([
    ['with commas', 'name,arrival,service\nAño,0,1.5\nB,0.5,2'],
    ['with quoted decimal commas', 'name,arrival,service\n"Año",0,"1,5"\nB,"0,5",2\n'],
    ['with tabs', 'Job\tArrival Time\tBurst Time (ms)\nAño\t0\t1,5\nB\t.5\t2.0\n'],
    ['in UTF-8 with a mark', `\ufeff${SPANISH}`],
    ['in Windows-1252', Buffer.from(SPANISH, 'latin1')],
    ['in UTF-16', Buffer.from(`\ufeff${SPANISH}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(SPANISH, 'utf16le').swap16()],
    ['with decomposed accents', SPANISH.normalize('NFD')],
    ['below a title', `sep=;\n"Tarea 3, procesos";;\n;;\n\n${SPANISH};;\n\n`],
    ['in another order and case', 'CPU_TIME, Tiempo de llegada, PID\r1.5, 0, Año\r2, 1/2, B\r'],
    ['right of an empty column', ',name,arrival,service,\n,Año,0,15e-1,\n,B,0.50,+2,\n'],
    [
      'lined up by hand',
      'Process  Arrival time  Burst\nAño      0             1.5\n# B is next\nB        0.5           2\n',
    ],
    ['in Markdown', '| name | arrival | service |\n|---|---|---|\n| Año | 0 | 1.5 |\n| B | 0.5 | 2 |\n'],
    ['with a column for each job', 'Tarea 3;;\nProceso;Año;B;Media\nLlegada;0;0,5;\nDuración;1,5;2;1,8\n'],
    ['above a note', 'arrival,name,service\n0,Año,1.5\n0.5,B,2\n\nAll times are in ms,,\n'],
    ['with a row of units', 'name,arrival,service\n,(ms),ms\nAño,０,1.5\nB,0.5,2\n'],
    [
      'with a total and notes',
      'name,arrival,service,notes\nAño,0,1.5,first\nB,0.5,2,\n,,,a remark\nTotal,0.5,3.5,\n',
    ],
  ])('%s', (_, file) => expect(read(file)).toBe('Año 0 1.5; B 0.5 2'));

  it.each([
    [['Año:0:1.5', 'B:0,5:2']],
    [['Año,0,1.5', 'B,0.5,2']],
    [['Año:0:1.5 B:0.5:2']],
    [['Año:0:1.5,B:arrival=0.5:burst=2']],
  ])('inline as %j', (words) => expect(brief(readInline(words))).toBe('Año 0 1.5; B 0.5 2'));
});

it('names jobs that have none, starts them at 0, and joins bursts across an I/O of 0', () => {
  expect(read('bursts\n2 3 1\n1 0 4\n')).toBe('A 0 2 3 1; B 0 5');
});

it('keeps a last job that only has the name of a summary', () => {
  expect(read('name,service\nAudio,1\nVideo,2\nMedia,7\n')).toBe('Audio 0 1; Video 0 2; Media 0 7');
});

it.each(['Task,C,T,D', 'Tarea,Ci,Ti,Di', 'Task,C_i (ms),T_i (ms),D_i (ms)'])(
  'reads %s as a real-time table',
  (headings) => {
    const [{ bursts, period, deadline }] = readWorkload(Buffer.from(`${headings}\nT1,2,6,5\n`));
    expect([bursts[0], period, deadline].map((time) => time && toNumber(time))).toEqual([2, 6, 5]);
  },
);

it.each<[string, string, ReadOptions?]>([
  ['name,service\nA,1.250', 'A 0 1.25'],
  ['name;service\nA;1,250', 'A 0 1.25'],
  ['name;service\nA;1.250\nB;0.5', 'A 0 1.25; B 0 0.5'],
  ['name;service\nA;1.250', 'A 0 1250', { decimal: ',' }],
  ['name;service\nA;1.250,5', 'A 0 1250.5'],
  ['name,service\nA,"1,000,000"', 'A 0 1000000'],
])('reads the marks in %j', (file, expected, options) => expect(read(file, options)).toBe(expected));

// biome-ignore format: one mistake a line
it.each([
  ['name,arrival,service\nA,0,three', "row 2, column 3 (service): 'three' is not a number"],
  ['Title\n\nname,arrival,service\nA,0,3\n\nB,-1,3', "row 6, column 2 (arrival): '-1' is negative"],
  ['name,A,B,C\narrival,0,1,x\nservice,1,1,1', "row 2, column 4 (arrival): 'x' is not a number"],
  ['name,"burst\ntime"\nA,x', 'row 2, column 2 (burst time)'],
  ['name,arrival,service\nA,0,0', "row 2, column 3 (service): '0' must be more than 0"],
  ['name,arrival,service\nA,,3', 'row 2, column 2 (arrival): the cell is empty'],
  ['name,arrival,service\nA,0', 'row 2, column 3 (service): the cell is empty'],
  ['name,arrival,service\n,0,1', 'row 2, column 1 (name): the cell is empty'],
  ['name,arrival,service\nA,0,1,5', "row 2, column 4: '5' has no heading; a number with a decimal comma"],
  ['name,arrival,service\nA,0,"1,500"', "row 2, column 3 (service): '1,500' could be 1500 or 1.5"],
  ['name;arrival;service\nA;0,5;1.500', "row 2, column 3 (service): '1.500' could be 1500 or 1.5"],
  ['name,arrival,service\nA,0,3 ms', 'leave the unit out'],
  ['name,arrival,service\nA,0,2 3 1', "goes under 'bursts'"],
  ['name,arrival,bursts\nA,0,2 3', "row 2, column 3 (bursts): '2 3' ends with I/O"],
  ['name,service,bursts\nA,4,2 3 1', 'row 2, column 2 (service): it is 4, but the CPU bursts add up to 3'],
  ['name,service\nA,1\nA,2', "row 3, column 1 (name): the name 'A' is already used, in row 2"],
  ['name,service,nice\nA,1,20', "row 2, column 3 (nice): '20' must be a whole number from -20 to 19"],
  ['name,service,threads\nA,1,1.5', "row 2, column 3 (threads): '1.5' must be a whole number"],
  ['name,arival,service\nA,1,2', "row 1, column 2: 'arival' is not a known heading; did you mean 'arrival'?"],
  ['name,burst,duration\nA,1,2', "row 1, column 3: 'duration' and 'burst', in column 2, both mean service"],
  ['name,arrival (s),burst (ms)\nA,1,2', 'are in different units'],
  ['name,cpu,I/O\nA,1,2', "row 1, column 3: 'I/O': put CPU and I/O times in one column"],
  ['name,arrival\nA,1', "row 1: no column gives the CPU time"],
  ['name,service\nA,"1\nB,2', 'row 2, column 2: a quotation mark is never closed'],
  ['name,service\n', 'there are no jobs'],
  ['A,0,3\nB,2,6', 'no row of headings'],
  ['A,0,3\nB,2,6\nC,4,4', 'no row of headings'],
  ['PK\x03\x04', 'save the table as CSV'],
  ['name,service\nA,\x1b[2J', "'\\x1b[2J' is not a number"],
])('refuses %j', (file, message) => expect(() => read(file)).toThrow(message));

it('warns that a file in another code page may have been misread', () => {
  const warnings: string[] = [];
  read(Buffer.from('name,service\n\xcc\xe8\xf2\xe8,1', 'latin1'), {
    warn: (message) => warnings.push(message),
  });
  expect(warnings).toEqual([expect.stringMatching(/^row 2, column 1 .*save it as UTF-8/)]);
});

it('says which columns it leaves out', () => {
  const warnings: string[] = [];
  read('name,arrival,service,finish\nA,0,1,1', { warn: (message) => warnings.push(message) });
  expect(warnings).toEqual(["row 1, column 4: the column 'finish' is not used"]);
});
