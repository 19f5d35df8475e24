import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const sourceOf = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, '.ts'));

const importsOf = (file) =>
  ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => sourceOf(file, fileName));

/** The files on a way of imports from `file` to `goal`, if there is one. */
function wayTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file) || !existsSync(file)) return undefined;
  seen.add(file);
  for (const next of importsOf(file)) {
    const way = wayTo(goal, next, seen);
    if (way) return [file, ...way];
  }
}

/** Unlike eslint-plugin-import's `no-cycle`, this counts imports of types too. */
export default {
  create(context) {
    const { filename } = context;
    function check({ source }) {
      if (!source?.value.startsWith('.')) return;
      const way = wayTo(filename, sourceOf(filename, source.value), new Set());
      if (!way) return;
      const circle = [filename, ...way].map((file) => basename(file)).join(' -> ');
      context.report({ node: source, message: `Imports go in a circle: ${circle}` });
    }
    return { 'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
