import { Ambiguous, Unreadable, type CellReader, type DecimalMark, type OnDoubt } from './cell.js';

const WHOLE = /^-?\d{1,15}$/;
const PLAIN = /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/i;
/** 1,234.5 or 1.234,5, with spaces or apostrophes too. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
/** A little over one, or over a thousand. */
const TWO_MEANINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const CURRENCY = /^([+-]?)\p{Sc} ?| ?\p{Sc}$/u;
/** (1.50) and 1.50-, as ledgers write a negative amount. */
const LEDGER_MINUS = /^\((.+)\)$|^(.+)-$/;

/** Reads numbers with a decimal point or comma, with or without a currency sign and separators of thousands. */
export class NumberReader implements CellReader {
  /** @param delimiter What separates the file's cells, which hints at the country that saved it. */
  constructor(
    public convention: DecimalMark | undefined,
    private readonly delimiter: string | undefined,
    private readonly onDoubt: OnDoubt,
  ) {}

  read(cell: string): number | Unreadable {
    if (WHOLE.test(cell)) return Number(cell);
    const text = PLAIN.test(cell) ? cell : withoutOrnament(cell);
    const mark = this.decimalMarkOf(text);
    if (mark instanceof Unreadable) return mark;
    // Past 2^53 a whole number, such as an id, would turn into its neighbour.
    if (/^[+-]?\d+$/.test(text) && !Number.isSafeInteger(Number(text))) return new Unreadable('has too many digits');
    const value = Number(mark === ',' ? text.replace(/[.' ’]/g, '').replace(',', '.') : text.replace(/[,' ’]/g, ''));
    return Number.isFinite(value) ? value : new Unreadable('is too large a number');
  }

  private decimalMarkOf(text: string): DecimalMark | Unreadable {
    const doubtful = TWO_MEANINGS.exec(text)?.[1];
    if (doubtful) return this.convention ?? this.presume(doubtful);

    const plain = PLAIN.exec(text);
    const grouped = plain ? undefined : GROUPED.exec(text);
    if (!plain && !grouped) return new Unreadable('is not a number');
    const mark = (plain?.[1] ?? plain?.[2] ?? grouped?.[2] ?? otherMark(grouped?.[1])) as DecimalMark | undefined;
    this.convention ??= mark;
    if (mark && mark !== this.convention) {
      const doubt = `has another decimal mark than its column. A number such as 1${this.convention}234 is read as under 2`;
      this.onDoubt('mixed-decimal-marks', text, doubt);
    }
    return mark ?? '.';
  }

  private presume(mark: string): DecimalMark | Ambiguous {
    if (mark === '.' && (this.delimiter ?? ',') === ',') return (this.convention = '.');
    const usual = this.delimiter === ';' ? ',' : '.';
    return new Ambiguous(
      `can have a decimal mark or a separator of thousands. Set the option decimalMark to '.' or ','`,
      mark === usual ? usual : undefined,
    );
  }
}

/** Plain digits and signs, and no currency. NFKC is kept from superscripts and fractions, whose digits it would run on. */
function withoutOrnament(cell: string): string {
  if (/\p{No}/u.test(cell)) return cell;
  return cell.normalize('NFKC').replace('−', '-').replace(LEDGER_MINUS, '-$1$2').replace(CURRENCY, '$1');
}

function otherMark(separator: string | undefined): DecimalMark | undefined {
  return separator === '.' ? ',' : separator === ',' ? '.' : undefined;
}
