import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';

import { highlightTree, tagHighlighter, tags } from '@lezer/highlight';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

import { readWords, root, runGo } from '../scripts/project.ts';
import { lotka } from '../src/jupyterlab/language.ts';
import { sourceGrammar } from '../src/vscode/language.ts';

/** The class that script.Highlight would give to each UTF-16 unit of the code. */
type Colourer = (code: string) => string[];

const words = readWords();

function filesUnder(folder: string, ending: string): string[] {
  const path = join(root, '..', '..', folder);
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith(ending));
  return names.map(name => readFileSync(join(path, name), 'utf8'));
}

const paperCells = filesUnder('papers', '.md').flatMap(paper => paper.match(/(?<=^```lotka\n).*?(?=^```)/gms) ?? []);
const allWords = [...words.keywords, ...words.constants, ...words.commands];
const corpus = [
  ...paperCells,
  ...filesUnder('ecology/script/testdata', '.lotka'),
  ...allWords.map(w => `${w} ${w}(1) ${w} (1); ${w} = 1; ${w} == 1; x.${w}(1) x. ${w} 1..${w} ${w}s α${w} ${w}₁ 2${w} ${w}² ${w} "="`),
  '0..5 1.5..2.5 1...5 .5 5. 1e3 1e−3 1e 1.e+2 x1 x.1 x⁻¹² α₁₂ N̄2 𝑥1 _1',
  `x' = -x # it's "fine"\ny′ = “a # b” + "open\ndN/dt = 1; domain/dt = 2; "." in x`,
];
const expected = runGo('lotka/kernel/editors/test/highlight', JSON.stringify(corpus)) as ({ Text: string; Class: string }[] | null)[];

function codeMirror(): Colourer {
  const { parser } = lotka(words).language;
  const classes = tagHighlighter([
    { tag: tags.comment, class: 'comment' },
    { tag: tags.string, class: 'string' },
    { tag: tags.number, class: 'number' },
    { tag: [tags.keyword, tags.bool], class: 'keyword' },
    { tag: tags.standard(tags.variableName), class: 'command' },
  ]);
  return code => {
    const colours = Array<string>(code.length).fill('');
    highlightTree(parser.parse(code), classes, (from, to, colour) => colours.fill(colour, from, to));
    return colours;
  };
}

async function textMate(): Promise<Colourer> {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(textmate.parseRawGrammar(JSON.stringify(sourceGrammar(words)), 'source.json')),
  });
  const grammar = await registry.loadGrammar('source.lotka');
  assert(grammar);
  const classes = Object.entries({
    comment: /^comment\./,
    string: /^string\./,
    number: /^constant\.numeric\./,
    keyword: /^(keyword\.control|constant\.language)\./,
    command: /^support\.function\./,
  });
  return code => {
    let state = textmate.INITIAL;
    return code.split('\n').flatMap((line, index) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      const colours = Array<string>(line.length).fill('');
      for (const { startIndex, endIndex, scopes } of tokens) {
        colours.fill(classes.find(([, scope]) => scope.test(scopes.at(-1) ?? ''))?.[0] ?? '', startIndex, endIndex);
      }
      return index > 0 ? ['', ...colours] : colours;
    });
  };
}

/** Writes ‹number 1› round each coloured stretch, so that a difference can be read. */
function marked(code: string, colours: string[]): string {
  const units = colours.map((colour, i) => {
    const opening = colour && colour !== colours[i - 1] ? `‹${colour} ` : '';
    return opening + code.charAt(i) + (colour && colour !== colours[i + 1] ? '›' : '');
  });
  return units.join('');
}

for (const [editor, colour] of Object.entries({ JupyterLab: codeMirror(), 'VS Code': await textMate() })) {
  test(`${editor} colours code as a page does`, () => {
    assert(paperCells.length > 100);
    corpus.forEach((code, i) => {
      const wanted = (expected[i] ?? []).flatMap(span => Array<string>(span.Text.length).fill(span.Class));
      assert.equal(marked(code, colour(code)), marked(code, wanted));
    });
  });
}
