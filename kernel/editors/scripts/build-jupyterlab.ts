/**
 * Writes build/labextension. A prebuilt extension is a module-federation container in window._JUPYTERLAB,
 * with a package.json that names its entry. JupyterLab's own builder would need Python and JupyterLab.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

import { type Configuration, rspack } from '@rspack/core';

import { readWords, root, version } from './project.ts';

const name = 'jupyterlab-lotka';
const folder = join(root, 'build', 'labextension');

/** All that the extension imports. JupyterLab provides these, and none is bundled. */
const dependencies = {
  '@codemirror/language': '^6.0.0',
  '@codemirror/state': '^6.2.0',
  '@jupyterlab/codeeditor': '^4.0.0',
  '@jupyterlab/codemirror': '^4.0.0',
  '@lezer/highlight': '^1.0.0',
};

const configuration: Configuration = {
  mode: 'production',
  context: root,
  entry: {},
  devtool: false,
  output: { path: join(folder, 'static'), filename: '[name].[contenthash].js', publicPath: 'auto', uniqueName: name, clean: true },
  module: { rules: [{ test: /\.ts$/, loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } } }] },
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
};

const compiler = rspack(configuration);
const stats = await promisify(compiler.run.bind(compiler))();
const entry = stats?.compilation.getAssets().find(asset => asset.name.startsWith('remoteEntry.'));
if (stats?.hasErrors() || entry === undefined) {
  throw new Error(`cannot build ${name}: ${stats?.toString('errors-only') ?? ''}`);
}

const manifest = {
  name,
  version,
  description: "Colours and indents Lotka's cells and files.",
  dependencies,
  jupyterlab: { extension: true, _build: { load: `static/${entry.name}`, extension: './extension' } },
};
writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2) + '\n');
