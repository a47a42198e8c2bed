import { indentUnit, LanguageSupport, StreamLanguage, type StringStream } from '@codemirror/language';
import { Prec } from '@codemirror/state';
import { type Tag, tags } from '@lezer/highlight';

import { anyOf, cellMagic, indentWidth, type TokenKind, tokenRules, type Words } from '../grammar.ts';
import { Indenter, type Nesting } from './nesting.ts';

/** Tags to which every JupyterLab theme gives a colour. The prefix keeps clear of CodeMirror's own token names. */
const tokenTable: Record<`lotka-${TokenKind | 'magic'}`, Tag> = {
  'lotka-comment': tags.comment,
  'lotka-string': tags.string,
  'lotka-number': tags.number,
  'lotka-field': tags.propertyName,
  'lotka-command': tags.standard(tags.variableName),
  'lotka-keyword': tags.keyword,
  'lotka-constant': tags.bool,
  'lotka-derivative': tags.definition(tags.variableName),
  'lotka-name': tags.variableName,
  'lotka-operator': tags.operator,
  'lotka-magic': tags.meta,
};

export const startsWithMagic = new RegExp(`^${cellMagic}`, 'u');

/** Lotka for CodeMirror 6: colours, indentation and comments. */
export function lotka(words: Words): LanguageSupport {
  const rules = tokenRules(words).map(({ kind, pattern }) => ({ kind, pattern: new RegExp(`^(?:${pattern})`, 'u') }));
  const indenter = new Indenter(words);

  function token(stream: StringStream, nesting: Nesting): keyof typeof tokenTable | null {
    if (stream.sol()) {
      indenter.startLine(nesting);
      if (stream.match(startsWithMagic)) {
        return 'lotka-magic';
      }
    }
    if (stream.eatSpace()) {
      return null;
    }
    const kind = rules.find(rule => stream.match(rule.pattern))?.kind;
    if (kind === undefined) {
      stream.next();
    }
    if (kind !== 'comment') {
      indenter.read(nesting, stream.current(), stream.string.slice(stream.start), stream.indentation());
    }
    return kind === undefined ? null : `lotka-${kind}`;
  }

  const language = StreamLanguage.define<Nesting>({
    name: 'lotka',
    startState: () => ({ open: [], statement: null, continued: false }),
    token,
    tokenTable,
    indent: (nesting, text) => indenter.indent(nesting, text),
    languageData: {
      commentTokens: { line: '#' },
      // Not the apostrophe, which stands alone in x' = …
      closeBrackets: { brackets: ['(', '[', '"'] },
      // One character more, so that a line goes back in when "end" turns out to be "endemic".
      indentOnInput: new RegExp(String.raw`^\s*(?:[)\]]|${anyOf([...words.blockClosers, ...words.blockDividers])}\s?.?)$`, 'u'),
    },
  });
  return new LanguageSupport(language, Prec.high(indentUnit.of(' '.repeat(indentWidth))));
}
