/**
 * Reads the scripts in portable/, which mean the same here as under bash. Each case is a
 * `### name` line, the script, a `--- status N` line, and the standard output that bash gives.
 */
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('./portable/', import.meta.url);

export const PORTABLE_SCRIPTS = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(new URL(file, FOLDER), 'utf8')
    .split(/^### /m)
    .slice(1)
    .map((text) => {
      const [, name, script, status, stdout] = /^([^\n]*)\n(.*?)^--- status (\d+)\n(.*)$/ms.exec(text) ?? [];
      return { name, script, expected: { stdout, status: Number(status) } };
    }),
);
