import { promisify } from 'node:util';

import { type Configuration, rspack } from '@rspack/core';

import { root } from './project.ts';

const typescript = { test: /\.ts$/, loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } } };

/** Compiles TypeScript, and gives the names of the files that it wrote. */
export async function bundle(configuration: Configuration): Promise<string[]> {
  const compiler = rspack({ mode: 'production', context: root, devtool: false, module: { rules: [typescript] }, ...configuration });
  const stats = await promisify(compiler.run.bind(compiler))();
  if (stats === undefined || stats.hasErrors()) {
    throw new Error(stats?.toString('errors-only'));
  }
  return stats.compilation.getAssets().map(asset => asset.name);
}
