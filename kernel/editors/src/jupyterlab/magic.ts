import type { LanguageSupport } from '@codemirror/language';
import { Compartment, EditorState, type Extension, Prec } from '@codemirror/state';

import { startsWithMagic } from './language.ts';

/** Puts the language before the editor's own for as long as its text starts with %%lotka. */
export function whileMagic(language: LanguageSupport, initialText: string): Extension {
  const compartment = new Compartment();
  const [on, off] = [Prec.highest(language), []];
  const choose = (text: string): Extension => (startsWithMagic.test(text) ? on : off);
  return [
    compartment.of(choose(initialText)),
    EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
      const chosen = choose(newDoc.line(1).text);
      return docChanged && chosen !== compartment.get(startState) ? { effects: compartment.reconfigure(chosen) } : null;
    }),
  ];
}
