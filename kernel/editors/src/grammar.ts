/**
 * The one grammar behind both editors. Its patterns mean the same to JavaScript (with the u flag) and to
 * Oniguruma, and follow syntax/scan.go and editor/highlight.go, with which the tests compare them.
 */

/** What the Go command ecology/script/internal/words prints. */
export interface Words {
  keywords: string[];
  constants: string[];
  commands: string[];
  operators: string[];
  blockOpeners: string[];
  blockDividers: string[];
  blockClosers: string[];
}

export type TokenKind =
  | 'comment'
  | 'string'
  | 'number'
  | 'field'
  | 'command'
  | 'keyword'
  | 'constant'
  | 'derivative'
  | 'name'
  | 'operator';

export interface Rule {
  kind: TokenKind;
  pattern: string;
}

const { raw } = String;

const namePart = raw`[\p{L}\p{Mn}0-9_₀-₉]`;
export const name = raw`[\p{L}_]${namePart}*`;
const equalsSign = raw`\s*=(?!=)`;

/** The first line of a cell that a Python notebook hands to Lotka. */
export const cellMagic = raw`%%lotka(?!\S).*`;

/** Matches any of the texts, the longest first, and nothing if there are none. */
export function anyOf(texts: string[]): string {
  const escaped = [...texts].sort((a, b) => b.length - a.length).map(text => text.replace(/[$()*+.?[\\\]^{|}]/g, raw`\$&`));
  return `(?:${escaped.join('|') || '(?!)'})`;
}

/** No word is reserved: before = it is a name that is being given a value. */
function anyWordOf(words: string[]): string {
  return `${anyOf(words)}(?!${namePart}|${equalsSign})`;
}

/** The first rule that matches wins. Names are taken whole, so that no rule starts inside one. */
export function tokenRules(words: Words): Rule[] {
  const symbols = words.operators.filter(operator => !words.keywords.includes(operator));
  return [
    { kind: 'comment', pattern: '#.*' },
    { kind: 'string', pattern: raw`["“”][^"“”\n]*["“”]?` },
    { kind: 'number', pattern: raw`(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?|[⁰¹²³⁴⁵⁶⁷⁸⁹]+` },
    { kind: 'operator', pattern: anyOf([...symbols, '=']) },
    { kind: 'field', pattern: raw`\.\s*${name}` },
    { kind: 'command', pattern: raw`${anyOf(words.commands)}(?=\s*\()` },
    { kind: 'keyword', pattern: anyWordOf(words.keywords) },
    { kind: 'constant', pattern: anyWordOf(words.constants) },
    { kind: 'derivative', pattern: raw`(?:d${name}\s*/\s*dt|${name}['′’])(?=${equalsSign})` },
    { kind: 'name', pattern: name },
  ];
}

/** Patterns for the start of a statement. An opener needs a space after it, which a call lacks. */
export function blockRules(words: Words): Record<'opens' | 'divides' | 'closes', string> {
  return {
    opens: raw`${anyOf(words.blockOpeners)}(?=\s+[^\s=#;])`,
    divides: raw`${anyOf(words.blockDividers)}(?![^\s#;]|${equalsSign})`,
    closes: raw`${anyOf(words.blockClosers)}(?=\s*(?:[#;]|$))`,
  };
}

/** The step by which the papers and the kernel's console indent. */
export const indentWidth = 2;
