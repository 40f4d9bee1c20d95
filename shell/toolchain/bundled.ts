/** The assembly sources that ship with Orrery, in its programs/ folder. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceFile } from '../../asm';

/** This code runs from shell/toolchain/ or from dist/, so the root is found by looking upwards. */
function findPackageRoot(folder: string): string {
  if (existsSync(join(folder, 'programs', 'startup'))) return folder;
  if (dirname(folder) === folder) throw new Error("Orrery's programs/ folder is missing; install it again");
  return findPackageRoot(dirname(folder));
}

export const PACKAGE_ROOT = findPackageRoot(dirname(fileURLToPath(import.meta.url)));

const files = new Map<string, SourceFile>();

/** A file by its path from the package's root, such as 'programs/boot/init.s'. */
export function readBundled(relativePath: string): SourceFile {
  const file = files.get(relativePath) ?? {
    path: relativePath,
    content: readFileSync(join(PACKAGE_ROOT, relativePath), 'utf8'),
  };
  files.set(relativePath, file);
  return file;
}

/** Whether a file came from `readBundled`. A user's own file may have the same path. */
export function isBundled(file: SourceFile): boolean {
  return files.get(file.path) === file;
}

/** The paths of the `.s` files in a folder such as 'programs/lib', sorted, as `readBundled` takes them. */
export function listBundled(folder: string): string[] {
  const location = join(PACKAGE_ROOT, folder);
  const names = existsSync(location) ? readdirSync(location).filter((name) => name.endsWith('.s')) : [];
  return names.sort().map((name) => `${folder.replace(/\/$/, '')}/${name}`);
}
