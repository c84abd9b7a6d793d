import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import typescript from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { components } from '../../server/src/util/graph';

const withoutExtension = (path) => path.replace(/\.tsx?$/, '');

test('no circle of imports runs through the source, counting imports of types', () => {
  const files = ['server', 'client']
    .flatMap((side) =>
      readdirSync(join(root, side, 'src'), { recursive: true }).map((name) => join(root, side, 'src', name)),
    )
    .filter((path) => /\.tsx?$/.test(path));
  const modules = files.map(withoutExtension);
  const imported = files.map((path) =>
    typescript
      .preProcessFile(readFileSync(path, 'utf8'))
      .importedFiles.map(({ fileName }) => modules.indexOf(join(dirname(path), fileName)))
      .filter((index) => index >= 0),
  );
  expect(imported.flat().length).toBeGreaterThan(files.length);
  const component = components(files.length, (file) => imported[file]);
  const inCircles = files.filter(
    (_, file) => component.indexOf(component[file]) !== component.lastIndexOf(component[file]),
  );
  expect(inCircles.map((path) => relative(root, path))).toEqual([]);
});
