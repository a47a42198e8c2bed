import { blockRules, indentWidth, type Words } from '../grammar.ts';

/** A block or a bracket that is still open, with the indentation of the line that opened it. */
interface Opening {
  readonly kind: 'block' | 'bracket';
  readonly indent: number;
}

/** Where the code read so far leaves off. CodeMirror copies it, arrays and all, between lines. */
export interface Nesting {
  open: Opening[];
  /** The indentation of the line on which the statement in hand began, or null between statements. */
  statement: number | null;
  /** Whether the last token carries the statement on to the next line. */
  continued: boolean;
}

/** Follows blocks, brackets and continued lines, to say how far the next line is indented. */
export class Indenter {
  private readonly opens: RegExp;
  private readonly divides: RegExp;
  private readonly closes: RegExp;
  private readonly continuers: Set<string>;

  constructor(words: Words) {
    const { opens, divides, closes } = blockRules(words);
    this.opens = new RegExp(`^${opens}`, 'u');
    this.divides = new RegExp(`^${divides}`, 'u');
    this.closes = new RegExp(`^${closes}`, 'u');
    this.continuers = new Set([...words.operators, ',', '=', ':']);
  }

  startLine(nesting: Nesting): void {
    if (!goesOn(nesting)) {
      nesting.statement = null;
    }
  }

  /** Takes a token other than a comment. The rest of its line includes it. */
  read(nesting: Nesting, token: string, restOfLine: string, indent: number): void {
    if (nesting.statement === null) {
      nesting.statement = indent;
      if (this.opens.test(restOfLine)) {
        nesting.open.push({ kind: 'block', indent });
      } else if (this.closes.test(restOfLine)) {
        nesting.open.pop();
      }
    }
    if (token === '(' || token === '[') {
      nesting.open.push({ kind: 'bracket', indent });
    } else if (inBrackets(nesting) && (token === ')' || token === ']')) {
      nesting.open.pop();
    } else if (!inBrackets(nesting) && token === ';') {
      nesting.statement = null;
    }
    nesting.continued = this.continuers.has(token);
  }

  /** The indentation of the line that follows, which begins with the text. */
  indent(nesting: Nesting, text: string): number {
    const inner = nesting.open.at(-1);
    if (inner?.kind === 'bracket') {
      return inner.indent + (/^[)\]]/.test(text) ? 0 : indentWidth);
    }
    if (nesting.continued) {
      return (nesting.statement ?? 0) + indentWidth;
    }
    if (inner === undefined) {
      return 0;
    }
    return inner.indent + (this.closes.test(text) || this.divides.test(text) ? 0 : indentWidth);
  }
}

function inBrackets(nesting: Nesting): boolean {
  return nesting.open.at(-1)?.kind === 'bracket';
}

function goesOn(nesting: Nesting): boolean {
  return nesting.continued || inBrackets(nesting);
}
