/** Finds the files that `.include` and `.incbin` name, and keeps them to the folders that the user allowed. */
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, relative, sep } from 'node:path';
import type { IncludeReader, SourceFile } from '../../asm';
import { isBundled, PACKAGE_ROOT, readBundled } from './bundled';
import { FileError, readHostFile } from './host-files';

type Found = ReturnType<IncludeReader>;

/** Looks beside the including file, then in the sources' folders, then in `extraFolders`. */
export function includeReader(
  sources: readonly SourceFile[],
  extraFolders: readonly string[],
): IncludeReader {
  const allowed = [
    ...sources.filter((file) => !isBundled(file)).map(({ path }) => dirname(path)),
    ...extraFolders,
  ];
  const known = new Map<string, Found>();
  return (name, from) => {
    if (isBundled(from)) return findBundled(name, from);
    const key = `${from.path}\0${name}`;
    const found = known.get(key) ?? findOnHost(name, from, allowed);
    known.set(key, found);
    return found;
  };
}

function findBundled(name: string, from: SourceFile): Found {
  const path = posix.join(posix.dirname(from.path), name);
  const exists = path.startsWith('programs/') && existsSync(join(PACKAGE_ROOT, path));
  return exists ? readBundled(path) : { problem: `there is no ${path}` };
}

function findOnHost(name: string, from: SourceFile, allowed: readonly string[]): Found {
  const folders = [...new Set([dirname(from.path), ...allowed])];
  const candidates = (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).filter(
    existsSync,
  );
  // Links are followed first, so that one cannot lead out of the folder.
  const roots = allowed.filter(existsSync).map((folder) => realpathSync(folder));
  const path = candidates.find((candidate) => roots.some((root) => isInside(root, realpathSync(candidate))));
  if (path === undefined) {
    const where = folders.map((folder) => `'${folder}'`).join(' or ');
    return {
      problem: `there is no such file under ${where}; \`orrery asm -I FOLDER\` allows another folder`,
    };
  }
  try {
    return { path, content: readHostFile(path) };
  } catch (error) {
    if (error instanceof FileError) return { problem: error.message };
    throw error;
  }
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}
