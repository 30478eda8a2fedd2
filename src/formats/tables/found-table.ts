import type { Range } from '../../core/common/rules';
import type { DescribedTable } from '../../core/survival/inheritance';
import type { Sex } from '../../core/survival/mortality';
import type { ImprovementScale, ScaleConvention } from '../../core/survival/scale';
import type { MortalityTable } from '../../core/survival/table';

export type TableYears = 'GENERATIONS' | 'CALENDAR_YEARS';

export type TableFigures = 'DEATH_RATES' | 'SURVIVORS' | 'IMPROVEMENTS';

/** What a user says of a file of tables. */
export interface TableOptions {
  readonly id?: string;
  /** The tables to take, by the keys, names or numbers of the preview, or "all". Default: all. */
  readonly tables?: readonly string[];
  /** The only cells to read, headings included, such as "B5:F110". */
  readonly range?: string;
  /** What the figures are, whatever the titles say. */
  readonly figuresAre?: TableFigures;
  /** 1000 if the death rates are per mille. */
  readonly ratesPer?: number;
  /** What the years across the top of a wide table are. */
  readonly yearsAre?: TableYears;
  /** The period table that an improvement scale applies to, with its name, and the year of its rates. */
  readonly baseTable?: Pick<DescribedTable, 'table'> &
    Partial<DescribedTable> & { readonly name: string };
  readonly baseYear?: number;
  readonly scaleConvention?: ScaleConvention;
}

export interface FoundRates {
  readonly columns: MortalityTable['columns'];
  /** How the figures were read, such as "death rates per 1,000". */
  readonly unit: string;
  /** The file's own years, if it has several. */
  readonly years?: Range & { readonly are: TableYears };
  readonly warnings: readonly string[];
}

export interface FoundScale {
  readonly scale: ImprovementScale;
  /** All that the file says of the scale, which may give its formula. */
  readonly description: string;
  readonly warnings: readonly string[];
}

/** A table or an improvement scale in a file, before it is chosen and has an id. */
export interface FoundTable {
  /** What sets it apart from the others of its sheet or file, such as "M". It ends its id. */
  readonly part?: string;
  /** The publisher's title. */
  readonly title?: string;
  /** Whether that title is the table's whole name, with no sex added. */
  readonly keepsTitle?: boolean;
  /** Its titles and headings, where the file gives it no name of its own. */
  readonly caption?: string;
  /** The start of its id, where its publisher's tables have usual ones. */
  readonly stem?: string;
  readonly sex?: Sex;
  readonly sheet?: string;
  /** The cells around it, such as "A6:F107". */
  readonly range?: string;
  /** Throws if this table cannot be read, which does not stop the others from being chosen. */
  read(): FoundRates | FoundScale;
}
