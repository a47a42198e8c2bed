/**
 * Writes build/labextension. A prebuilt extension is a module-federation container in window._JUPYTERLAB,
 * with a package.json that names its entry. JupyterLab's own builder would need Python and JupyterLab.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { rspack } from '@rspack/core';

import { bundle } from './bundle.ts';
import { readWords, root, version } from './project.ts';

const name = 'jupyterlab-lotka';
const folder = join(root, 'build', 'labextension');

/** All that the extension imports. JupyterLab provides these, and none is bundled. */
const dependencies = {
  '@codemirror/language': '^6.0.0',
  '@codemirror/state': '^6.2.0',
  '@jupyterlab/codeeditor': '^4.0.0',
  '@jupyterlab/codemirror': '^4.0.0',
  '@jupyterlab/rendermime': '^4.0.0',
  '@lezer/highlight': '^1.0.0',
};

const files = await bundle({
  entry: {},
  output: { path: join(folder, 'static'), filename: '[name].[contenthash].js', publicPath: 'auto', uniqueName: name, clean: true },
  plugins: [
    new rspack.DefinePlugin({ LOTKA_WORDS: JSON.stringify(readWords()) }),
    new rspack.container.ModuleFederationPluginV1({
      name,
      library: { type: 'var', name: ['_JUPYTERLAB', name] },
      filename: 'remoteEntry.[contenthash].js',
      exposes: { './extension': './src/jupyterlab/plugin.ts' },
      shared: Object.fromEntries(
        Object.entries(dependencies).map(([module, requiredVersion]) => [module, { requiredVersion, import: false, singleton: true }]),
      ),
    }),
  ],
});
const entry = files.find(file => file.startsWith('remoteEntry.'));
if (entry === undefined) {
  throw new Error(`${name} has no entry among ${files.join(', ')}`);
}

const manifest = {
  name,
  version,
  description: "Colours and indents Lotka's cells and files.",
  dependencies,
  jupyterlab: { extension: true, _build: { load: `static/${entry}`, extension: './extension' } },
};
writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2) + '\n');
