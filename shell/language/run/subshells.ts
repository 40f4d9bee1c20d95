/** Command substitution: runs a list in a child, and collects what it prints. */
import type { Hosted } from '../../../kernel/hosted/program';
import { decode } from '../../libc/bytes';
import { explain } from '../../libc/errors';
import { close, moveDescriptor, pipe } from '../../libc/files';
import { readAll, readFile, STDOUT, write } from '../../libc/io';
import { expandText } from '../expand/words';
import { waitUntil } from '../jobs/control';
import { launchJob, reportStarted } from '../jobs/launch';
import type { Job } from '../jobs/table';
import { checkpoint } from '../signals';
import type { Shell } from '../state';
import type { List, Word } from '../syntax/tree';
import { runList } from './lists';

export function* captureOutput(shell: Shell, body: List): Hosted<string> {
  yield* reportStarted(shell);
  const [reader, writer] = yield* explain('cannot make pipe for command substitution', pipe());
  function* run(child: Shell): Hosted<number> {
    yield* close(reader);
    yield* moveDescriptor(writer, STDOUT);
    child.options.delete('errexit');
    const file = loneInputFile(body);
    if (!file) return yield* runList(child, body, true);
    const path = yield* expandText(child, file);
    yield* write(STDOUT, yield* explain(path, readFile(path)));
    return 0;
  }
  let job: Job;
  let output: Uint8Array;
  try {
    try {
      job = yield* launchJob(shell, '', [{ source: '', run }], 'substitution');
    } finally {
      yield* close(writer);
    }
    output = yield* explain('command substitution', readAll(reader));
  } finally {
    yield* close(reader);
  }
  yield* waitUntil(shell, () => job.state === 'done');
  shell.status = shell.substitutionStatus = job.status;
  yield* checkpoint(shell);
  return decode(output)
    .replaceAll('\0', '')
    .replace(/(?<!\n)\n+$/, '');
}

/** The FILE of `$(< FILE)`, which stands for the file's contents. */
function loneInputFile(body: List): Word | undefined {
  const [command, ...others] = body.flatMap(({ pipelines }) => pipelines).flatMap(({ commands }) => commands);
  if (
    others.length > 0 ||
    command?.kind !== 'simple' ||
    command.words.length + command.assignments.length > 0
  )
    return undefined;
  return command.redirects.length === 1 && command.redirects[0].operator === '<'
    ? command.redirects[0].target
    : undefined;
}
