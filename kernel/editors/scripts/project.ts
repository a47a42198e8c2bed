/** What the builds and the tests take from the rest of the project. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

import type { Words } from '../src/grammar.ts';

export const root = join(import.meta.dirname, '..');

/** Editors take only three numbers, so v1.2.3-4-gabcdef is 1.2.3. */
export const version = /\d+\.\d+\.\d+/.exec(process.env.LOTKA_VERSION ?? '')?.[0] ?? '0.0.1';

/** Runs a Go command that prints JSON. It is built as a release is, to share that cache, but always for this machine. */
export function runGo(command: string, input = ''): unknown {
  const env = { ...process.env, CGO_ENABLED: '0', GOOS: '', GOARCH: '' };
  const output = execFileSync('go', ['run', '-trimpath', command], { cwd: root, env, input, encoding: 'utf8', maxBuffer: Infinity });
  return JSON.parse(output);
}

export function readWords(): Words {
  return runGo('lotka/ecology/script/internal/words') as Words;
}
