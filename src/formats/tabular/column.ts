import type { FileFormat } from '../source';
import type { Unit } from './headings';
import type { ColumnSpec } from './layout';
import type { Sheet } from './sheet';

/** One column of a file, with the clues to how it is written. */
export interface ColumnContext extends ColumnSpec {
  readonly name: string;
  /** What messages call the column: its name, or the user's own heading. */
  readonly label: string;
  readonly position: number;
  readonly unit: Unit;
  /** Whether it is headed by its own name, whose format the manual fixes. */
  readonly isOwnName: boolean;
  /** What messages call the file. */
  readonly place: string;
  readonly sheet: Sheet;
  readonly format: FileFormat;
  readonly hasFrenchHeader: boolean;
  readonly hasDutchHeader?: boolean;
}

/** What a column turned out to hold, once all of it is read. */
export interface ColumnFindings {
  readonly decisions: readonly string[];
  readonly warnings: readonly string[];
}
