import { sum } from '../numerics/arrays';
import {
  blendedColumns,
  columnOfYear,
  multipliedColumns,
  splicedColumns,
  type Weighted,
} from './combined';
import {
  agreed,
  type Contribution,
  type DescribedTable,
  inheritedError,
  inheritedWarnings,
  lostError,
} from './inheritance';
import { earliestKnown, type Sex } from './mortality';
import { shapeWarnings } from './plausibility';
import { type AgeShifts, improvedTable, shiftedTable } from './projected';
import { edgeWarnings, nearest, type Scale } from './scale';
import { agesOf, generationsOf, lastAge, type MortalityTable, type RateColumn } from './table';
import { tableWarnings } from './table-rows';

/** How a table is made from others. They are values, or ids. */
export type TableRecipe<Table = DescribedTable, Improvements = Scale> =
  | {
      readonly kind: 'SPLICE';
      readonly younger: Table;
      readonly older: Table;
      readonly fromAge: number;
    }
  | { readonly kind: 'PERCENTAGE'; readonly table: Table; readonly factor: number }
  | { readonly kind: 'BLEND'; readonly parts: readonly Weighted<Table>[] }
  | {
      readonly kind: 'IMPROVEMENT';
      readonly table: Table;
      readonly scale: Improvements;
      readonly baseYear: number;
    }
  | { readonly kind: 'PERIOD'; readonly table: Table; readonly year: number }
  | { readonly kind: 'SHIFT'; readonly table: Table; readonly shifts: AgeShifts };

type Recipe<Kind extends TableRecipe['kind']> = Extract<TableRecipe, { kind: Kind }>;

/** What one kind of recipe gives. Traits that it leaves out are those on which the sources agree. */
interface Draft {
  readonly columns: readonly RateColumn[];
  /** The weightiest first. */
  readonly sources: readonly Contribution[];
  readonly warnings: readonly (string | false | undefined)[];
  readonly isGeneralPopulation?: boolean;
  readonly sex?: Sex;
  readonly knownUntil?: number;
}

/** Generations of today's pensioners stand for all: the far ones of two tables may drift apart harmlessly. */
const TYPICAL_GENERATION = 1960;
const RETIREMENT = 65;
const WHO = { MALE: 'men', FEMALE: 'women' };

const whole = (source: DescribedTable): Contribution[] => [{ ...source, shareAt: () => 1 }];
const shown = (rate: number): number => Number(rate.toPrecision(3));

function typical(columns: readonly RateColumn[]): RateColumn {
  const gap = ({ generation }: RateColumn): number =>
    Math.abs(Number(generation) - TYPICAL_GENERATION);
  return columns.reduce((best, column) => (gap(column) < gap(best) ? column : best));
}

function sexWarning(one: string, sex: Sex = 'UNKNOWN', other: string, otherSex: Sex = 'UNKNOWN') {
  if (sex === 'UNKNOWN' || otherSex === 'UNKNOWN' || sex === otherSex) return undefined;
  return `${one} is for ${WHO[sex]}, but ${other} is for ${WHO[otherSex]}. Check the two ids.`;
}

/** The result is generational, so no later figure would say that part of it has no trend. */
function periodWarnings(sources: readonly DescribedTable[]): string[] {
  const period = sources.filter(({ table }) => !generationsOf(table));
  return (period.length === sources.length ? [] : period).map(
    ({ table }) =>
      `Table ${table.id} is a period table, so the rates taken from it never improve, while the others do. Apply an improvement scale to it first.`,
  );
}

/** Those who retire early die up to four times as fast as those still at work. Later no such step is usual. */
function jumpWarning(columns: readonly RateColumn[], fromAge: number): string | undefined {
  const { firstAge, qx } = typical(columns.filter((column) => column.firstAge < fromAge));
  const [before, after] = qx.slice(fromAge - firstAge - 1);
  if (fromAge === 1 || (after >= 0.75 * before && after <= (fromAge > 70 ? 2 : 4) * before))
    return undefined;
  return (
    `The death rate ${after > before ? 'jumps' : 'falls'} from ${shown(before)} at age ${fromAge - 1} to ${shown(after)} at ${fromAge}. ` +
    'Check the two tables, their order and the age.'
  );
}

function splice({ younger, older, fromAge }: Recipe<'SPLICE'>): Draft {
  const columns = splicedColumns(younger.table, older.table, fromAge);
  return {
    columns,
    sources: [
      { ...older, shareAt: (age) => Number(age >= fromAge) },
      { ...younger, shareAt: (age) => Number(age < fromAge) },
    ],
    // National rates before retirement hardly change a pension's value.
    isGeneralPopulation:
      older.isGeneralPopulation || (younger.isGeneralPopulation && fromAge > RETIREMENT),
    warnings: [
      sexWarning(`Table ${younger.table.id}`, younger.sex, `table ${older.table.id}`, older.sex),
      ...periodWarnings([younger, older]),
      jumpWarning(columns, fromAge),
    ],
  };
}

function percentage({ table: source, factor }: Recipe<'PERCENTAGE'>): Draft {
  const columns = multipliedColumns(source.table, factor);
  const cut = columns.filter(({ qx }, i) => qx.length < source.table.columns[i].qx.length);
  const closing = Math.min(...cut.map(lastAge));
  return {
    columns,
    sources: whole(source),
    // As with an abatement, the level was thought about.
    isGeneralPopulation: source.isGeneralPopulation && factor === 1,
    warnings: [
      factor < 0.4 &&
        `The factor ${factor} keeps only ${shown(100 * factor)} % of each death rate. To take that much off, give ${shown(1 - factor)}.`,
      closing < 110 &&
        `Multiplied by ${factor}, the death rate reaches 1 at age ${closing}, so the table ends there.`,
    ],
  };
}

function blend({ parts }: Recipe<'BLEND'>): Draft {
  const columns = blendedColumns(parts.map(({ table: { table }, weight }) => ({ table, weight })));
  const closing = Math.max(...columns.map(lastAge));
  const terms = parts.map(({ table: { table }, weight }) => {
    const { firstAge, qx } = typical(table.columns);
    return (age: number): number => {
      const held = Math.min(age, closing - 1) - firstAge;
      return held < qx.length - 1 ? weight * nearest(qx, held) : 0;
    };
  });
  const sources = parts.map(({ table, weight }, i) => ({
    ...table,
    weight,
    shareAt: (age: number) => terms[i](age) && terms[i](age) / sum(terms.map((term) => term(age))),
  }));
  const national = sources.filter((source) => source.isGeneralPopulation);
  const sexes = sources.map(({ sex }) => sex);
  const short = sources.filter(
    ({ table }) => tableWarnings(table).length > 0 && agesOf(table).to < closing,
  );
  return {
    columns,
    sources: sources.toSorted((a, b) => b.weight - a.weight),
    isGeneralPopulation: sum(national.map(({ weight }) => weight)) >= 0.5,
    sex: new Set(sexes).size > 1 ? 'UNKNOWN' : sexes[0],
    warnings: [
      ...periodWarnings(sources),
      ...short.map(
        ({ table }) =>
          `Table ${table.id} has no rate from age ${agesOf(table).to}, so the others share its weight from there. To avoid that step, splice it with a table of older ages first.`,
      ),
    ],
  };
}

/** The later of two years, where either is known. */
const latest = (one?: number, other?: number): number | undefined =>
  one === undefined || other === undefined ? (one ?? other) : Math.max(one, other);

function improvement({ table: source, scale, baseYear }: Recipe<'IMPROVEMENT'>): Draft {
  const { table } = source;
  const { lastObservedYear } = scale;
  return {
    columns: improvedTable('', table, baseYear, scale, scale.convention).columns,
    sources: whole(source),
    isGeneralPopulation: source.isGeneralPopulation,
    sex: source.sex ?? scale.sex,
    knownUntil: latest(table.knownUntil, lastObservedYear && Math.max(lastObservedYear, baseYear)),
    warnings: [
      ...inheritedWarnings('scale', scale.id, scale.warnings),
      sexWarning(`Scale ${scale.id}`, scale.sex, `table ${table.id}`, source.sex),
      ...edgeWarnings(scale, agesOf(table)),
    ],
  };
}

function period({ table: source, year }: Recipe<'PERIOD'>): Draft {
  const { knownUntil } = source.table;
  return {
    columns: [columnOfYear(source.table, year)],
    sources: whole(source),
    isGeneralPopulation: source.isGeneralPopulation,
    knownUntil: knownUntil && Math.min(knownUntil, year),
    warnings: [],
  };
}

function shift({ table: source, shifts }: Recipe<'SHIFT'>): Draft {
  const { table } = source;
  return {
    columns: shiftedTable('', table, shifts).columns,
    sources: whole({ ...source, table: { ...table, estimationError: undefined } }),
    // Age shifts are how a national table is made one of annuitants.
    isGeneralPopulation: false,
    warnings: [table.estimationError && lostError(table, 'its ages are shifted')],
  };
}

function draftOf(recipe: TableRecipe): Draft {
  switch (recipe.kind) {
    case 'SPLICE':
      return splice(recipe);
    case 'PERCENTAGE':
      return percentage(recipe);
    case 'BLEND':
      return blend(recipe);
    case 'IMPROVEMENT':
      return improvement(recipe);
    case 'PERIOD':
      return period(recipe);
    case 'SHIFT':
      return shift(recipe);
  }
}

/** Makes a table, which keeps what is known of its sources and what they warned of. */
export function composeTable(id: string, recipe: TableRecipe): DescribedTable {
  const { columns, sources, ...draft } = draftOf(recipe);
  const { estimationError, warnings: lost } = inheritedError(sources);
  const knownUntil = draft.knownUntil ?? earliestKnown(...sources);
  const table: MortalityTable = { id, columns, knownUntil, estimationError };
  const inherited = sources.flatMap((own) =>
    inheritedWarnings('table', own.table.id, own.warnings),
  );
  const shape = shapeWarnings(table).filter((text) => !inherited.some((own) => own.endsWith(text)));
  const warnings = [...draft.warnings, ...lost, ...shape, ...tableWarnings(table), ...inherited];
  return {
    table,
    isGeneralPopulation: Boolean(draft.isGeneralPopulation),
    country: agreed(sources.map(({ country }) => country)),
    sex: draft.sex ?? agreed(sources.map(({ sex }) => sex)),
    warnings: [...new Set(warnings.filter((warning) => typeof warning === 'string'))],
  };
}
