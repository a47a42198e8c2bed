import assert from 'node:assert/strict';
import { test } from 'node:test';

import { insertNewlineAndIndent, toggleComment } from '@codemirror/commands';
import { indentOnInput, indentUnit, language } from '@codemirror/language';
import { EditorState, type StateCommand } from '@codemirror/state';

import { readWords } from '../scripts/project.ts';
import type { Words } from '../src/grammar.ts';
import { lotka } from '../src/jupyterlab/language.ts';
import { whileMagic } from '../src/jupyterlab/magic.ts';
import { languageConfiguration } from '../src/vscode/language.ts';

const words = readWords();
const withConditionals: Words = { ...words, blockOpeners: [...words.blockOpeners, 'if'], blockDividers: ['else'] };

function after(command: StateCommand, state: EditorState): EditorState {
  command({ state, dispatch: transaction => (state = transaction.state) });
  return state;
}

/** Types the code key by key, leaving out its indentation. */
function typedInJupyterLab(code: string, vocabulary: Words): string {
  let state = EditorState.create({ extensions: [indentUnit.of('    '), indentOnInput(), lotka(vocabulary)] });
  for (const key of code.replace(/^ +/gm, '')) {
    state = key === '\n' ? after(insertNewlineAndIndent, state) : state.update(state.replaceSelection(key), { userEvent: 'input.type' }).state;
  }
  return state.doc.toString();
}

/** A line that matches one pattern goes out a step, and the lines after one that matches the other go in. */
function indentedByVSCodeRules(code: string, vocabulary: Words): string {
  const { increaseIndentPattern, decreaseIndentPattern } = languageConfiguration(vocabulary).indentationRules;
  const steps = ({ pattern, flags }: typeof increaseIndentPattern, line: string) => Number(new RegExp(pattern, flags).test(line));
  let depth = 0;
  return code.replace(/^.*$/gm, line => {
    depth -= steps(decreaseIndentPattern, line);
    const indented = '  '.repeat(depth) + line.trimStart();
    depth += steps(increaseIndentPattern, line);
    return indented;
  });
}

const blocks: [string, string, Words?][] = [
  ['a model', "model m # end\n  x' = -x\n  dN/dt = N\nend # of m\nsimulate(m)"],
  ['nested blocks', 'for i in 1..2\n  model μ\n    for j in 1..2\n      x = 1\n    end\n  end\nend\n1'],
  ['a block on one line', 'for i in 1..2; print(i); end\n1'],
  ['keywords as names', 'model = 1\nmodel(K=2)\nformula(x)\nfor i in x\n  endemic = 1\n  end = 2\n  "end"\nend'],
  ['a divided block', 'if (a) and b\n  x = if(a, 1, 2)\n  if(a, 1, 2)\nelse if c\n  elsewhere = 1\nelse\n  else = 2\nend\n1', withConditionals],
];

for (const [name, code, vocabulary = words] of blocks) {
  test(`both editors indent ${name}`, () => {
    assert.equal(typedInJupyterLab(code, vocabulary), code);
    assert.equal(indentedByVSCodeRules(code, vocabulary), code);
  });
}

const continuations = {
  brackets: 'plot(\n  [\n    1, # )\n    "("\n  ],\n  f(a,\n    b)\n)\n1',
  'a comprehension': 'x = [f(k)\n  for k in Ks]\n1',
  'continued lines': 'for i in x\n  claim "a":\n    a and # more\n    b −\n    c\n  1\nend',
  'stray closers': 'end\n)\nfor i in x\n  1)\n  2\nend',
};

for (const [name, code] of Object.entries(continuations)) {
  test(`JupyterLab indents ${name}`, () => {
    assert.equal(typedInJupyterLab(code, words), code);
  });
}

test('JupyterLab toggles a comment', () => {
  const commented = after(toggleComment, EditorState.create({ doc: 'x = 1', extensions: lotka(words) }));
  assert.equal(commented.doc.toString(), '# x = 1');
  assert.equal(after(toggleComment, commented).doc.toString(), 'x = 1');
});

test('a cell is in Lotka only while it starts with the magic', () => {
  const doc = '%%lotka -i counts\n1';
  const magic = EditorState.create({ doc, extensions: whileMagic(lotka(words), doc) });
  const other = magic.update({ changes: { from: 7, insert: 's' } }).state;
  const again = other.update({ changes: { from: 7, to: 8 } }).state;
  assert.deepEqual([magic, other, again].map(state => state.facet(language)?.name), ['lotka', undefined, 'lotka']);
});
