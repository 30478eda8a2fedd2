import { at, DeskError } from '../../core/common/errors';
import { checkOptional, wholeNumber } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import { implausibility } from '../../core/survival/plausibility';
import { improvementRate, type Scale, yearsOfScale } from '../../core/survival/scale';
import type { Document } from '../document';
import { invalidFile } from '../source';
import { quoted } from '../tabular/words';
import { attempt } from './attempt';
import type { FoundScale, TableOptions } from './found-table';
import { chosen, HOW_TO_CHOOSE, keysOf, type Listed } from './listing';
import { conventionOf, sexIn } from './scales';
import { checkTableCount, listTables, nameOf, placeIn } from './table-file';

/** What a user says of a file of improvement scales. */
export interface ScaleOptions extends Pick<
  TableOptions,
  'id' | 'tables' | 'range' | 'ratesPer' | 'scaleConvention'
> {
  /** The last calendar year whose rates were observed, and not assumed. */
  readonly lastObservedYear?: number;
}

export interface ScaleFile {
  readonly scale: Scale;
  readonly name: string;
  readonly warnings: readonly string[];
}

/** No population has kept up more for long. */
const HIGHEST_LASTING_RATE = 0.05;
const AFTER_EVERY_SCALE = 2500;

function levelWarning({ scale }: FoundScale): string | false {
  const rate = improvementRate(scale, 70, AFTER_EVERY_SCALE);
  return (
    Math.abs(rate) > HIGHEST_LASTING_RATE &&
    `The scale ends on a rate of ${rate} a year at age 70, more than any population has kept up. Check its unit (ratesPer).`
  );
}

function scaleFile(
  document: Document,
  { found }: Listed,
  read: FoundScale,
  id: string,
  options: ScaleOptions,
): ScaleFile {
  const { lastObservedYear } = options;
  const place = placeIn(document, found);
  const name = nameOf({ ...found, title: found.title ?? found.caption }, id);
  const { from = 1900, to = 2200 } = yearsOfScale(read.scale) ?? {};
  at({ label: place }, () =>
    checkOptional('lastObservedYear', lastObservedYear, wholeNumber(from, to)),
  );
  const { convention, warnings: doubts } = conventionOf(
    place,
    name,
    read,
    AFTER_EVERY_SCALE,
    options.scaleConvention,
  );
  const warnings = present([...doubts, levelWarning(read), ...read.warnings]);
  const sex = found.sex ?? sexIn(name);
  return {
    name,
    warnings,
    scale: { id, ...read.scale, convention, sex, lastObservedYear, warnings },
  };
}

function search(document: Document, options: TableOptions) {
  const { tables, warnings } = listTables(document, options);
  const asked = options.tables ? chosen(document.name, tables, options.tables) : tables;
  checkTableCount(document, asked);
  return {
    warnings,
    read: asked.map((one) => ({ one, content: attempt(() => one.found.read()) })),
  };
}

/** A grid that does not say what it holds is taken for a scale, unless it can be human mortality. */
function searchScales(document: Document, options: ScaleOptions): ReturnType<typeof search> {
  const plain = attempt(() => search(document, options));
  if (!(plain instanceof DeskError)) {
    if (plain.read.some(({ content }) => 'scale' in content)) return plain;
    const isMortality = plain.read.some(
      ({ content }) =>
        'columns' in content &&
        content.columns.some(({ qx }) => qx.length > 2 && qx[qx.length - 2] > 3 * qx[0]) &&
        !implausibility({ id: '', columns: content.columns }),
    );
    if (isMortality) {
      throw invalidFile(
        document.name,
        'it holds death rates, not an improvement scale. Import it with importTables (--as table).',
      );
    }
  }
  return search(document, { ...options, figuresAre: 'IMPROVEMENTS' });
}

/** Reads the scales asked for, or else all those of a file. If one cannot be read, none is. */
export function readScales(document: Document, options: ScaleOptions = {}): ScaleFile[] {
  const { id, tables: wanted } = options;
  const { read, warnings: unread } = searchScales(document, options);
  const tables = read.filter(({ content }) => 'columns' in content).map(({ one }) => one);
  const others = read.filter(({ one }) => !tables.includes(one));
  if (others.length === 0 || (wanted && tables.length > 0)) {
    throw invalidFile(
      document.name,
      `${keysOf(tables)} holds death rates, not an improvement scale. Choose a scale ${HOW_TO_CHOOSE}`,
    );
  }
  const notes = wanted
    ? []
    : present([
        ...unread,
        tables.length > 0 && `The tables of death rates ${keysOf(tables, 5)} were not imported.`,
      ]);
  return others.map(({ one, content }) => {
    if (content instanceof DeskError) {
      if (read.length === 1) throw content;
      const message = `${content.message}\nThis is ${quoted(one.key)}, one of ${read.length} tables. Choose among them ${HOW_TO_CHOOSE}`;
      throw new DeskError(content.code, message, content.problems, content.inputPath);
    }
    const own = id === undefined ? one.id : others.length === 1 ? id : `${id}-${one.key}`;
    const file = scaleFile(document, one, content as FoundScale, own, options);
    return { ...file, warnings: [...file.warnings, ...notes] };
  });
}
