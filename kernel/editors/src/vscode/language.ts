/** Lotka as VS Code wants it: TextMate grammars and a language configuration. */
import type { IRawGrammar } from 'vscode-textmate';

import { blockRules, cellMagic, name, type TokenKind, tokenRules, type Words } from '../grammar.ts';

const { raw } = String;

export type Grammar = Pick<IRawGrammar, 'scopeName' | 'patterns' | 'injectionSelector'>;

/** The scope of Lotka inside another language, by which VS Code knows how to comment it. */
export const embeddedScope = 'meta.embedded.block.lotka';

/** The conventional scopes, to which themes give colours. */
export const scopes: Record<TokenKind, string> = {
  comment: 'comment.line.number-sign.lotka',
  string: 'string.quoted.double.lotka',
  number: 'constant.numeric.lotka',
  field: 'variable.other.property.lotka',
  command: 'support.function.lotka',
  keyword: 'keyword.control.lotka',
  constant: 'constant.language.lotka',
  derivative: 'entity.name.type.derivative.lotka',
  name: 'meta.name.lotka',
  operator: 'keyword.operator.lotka',
};

export function sourceGrammar(words: Words): Grammar {
  return {
    scopeName: 'source.lotka',
    patterns: tokenRules(words).map(({ kind, pattern }) => ({ name: scopes[kind], match: pattern })),
  };
}

const fence = { name: 'punctuation.definition.markdown' };

export const fenceGrammar: Grammar = {
  scopeName: 'markdown.lotka.codeblock',
  // Not inside another fence, where it is an example of a cell.
  injectionSelector: 'L:text.html.markdown -markup.fenced_code -markup.raw',
  patterns: [
    {
      name: 'markup.fenced_code.block.markdown',
      begin: raw`(?:^|\G)\s*(([\x60~])\2{2,})\s*(lotka|\{\.?lotka\}|\{code-cell\}\s+lotka)(?!\S).*`,
      beginCaptures: { 1: fence, 3: { name: 'fenced_code.block.language.markdown' } },
      end: raw`(?:^|\G)\s*(\1\2*)\s*$`,
      endCaptures: { 1: fence },
      contentName: embeddedScope,
      patterns: [{ include: 'source.lotka' }],
    },
  ],
};

export const magicGrammar: Grammar = {
  scopeName: 'python.lotka.magic',
  injectionSelector: `L:source.python -${embeddedScope}`,
  patterns: [
    {
      begin: raw`\A${cellMagic}`,
      beginCaptures: { 0: { name: 'meta.preprocessor.lotka' } },
      end: '(?!)',
      contentName: embeddedScope,
      patterns: [{ include: 'source.lotka' }],
    },
  ],
};

export function languageConfiguration(words: Words) {
  const { opens, divides, closes } = blockRules(words);
  const unicode = (pattern: string) => ({ pattern, flags: 'u' });
  const brackets = [
    ['(', ')'],
    ['[', ']'],
  ];
  const pairs = [...brackets, ['"', '"']];
  return {
    comments: { lineComment: '#' },
    brackets,
    surroundingPairs: pairs,
    autoClosingPairs: pairs.map(([open, close]) => ({ open, close, notIn: ['string', 'comment'] })),
    wordPattern: unicode(raw`${name}|[0-9]+(?:\.[0-9]+)?`),
    indentationRules: {
      increaseIndentPattern: unicode(raw`^\s*(?:${opens}|${divides})(?![^#]*;\s*${closes})`),
      decreaseIndentPattern: unicode(raw`^\s*(?:${closes}|${divides})`),
    },
  };
}
