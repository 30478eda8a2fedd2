import { badInput } from '../common/errors';
import {
  check,
  checkRange,
  type Range,
  valuesOf,
  WHOLE_AGE,
  wholeNumber,
  YEAR,
} from '../common/rules';
import {
  checkBaseYear,
  improvementRate,
  type ImprovementScale,
  type ScaleConvention,
  YEARLY_FACTOR,
} from './scale';
import { generationsOf, lastAge, type MortalityTable, type RateColumn } from './table';

// Generational tables made from period ones.

/** A table made here has generations born up to this long after its base year. */
const FUTURE_GENERATIONS = 80;

/** The period table that a derived one starts from. */
function periodColumn(table: MortalityTable, remedy: string): RateColumn {
  if (!generationsOf(table)) return table.columns[0];
  throw badInput(`Table ${table.id} is already generational. ${remedy}`);
}

/** Reads rates along each generation's diagonal, from `firstYear` on and up to the first 1. */
function alongGenerations(
  id: string,
  ages: Range,
  years: Range,
  rateAt: (age: number, year: number) => number,
): MortalityTable {
  const generations = { from: years.from - ages.to, to: years.to + FUTURE_GENERATIONS };
  const columns = valuesOf(generations).map((generation) => {
    const firstAge = Math.max(ages.from, years.from - generation);
    const qx: number[] = [];
    for (let age = firstAge; qx.at(-1) !== 1; age++)
      qx.push(age >= ages.to ? 1 : rateAt(age, generation + age));
    return { generation, firstAge, qx };
  });
  return { id, columns };
}

/** Turns a table whose columns are calendar years into one by generation. The last year's rates then stay. */
export function fromCalendarYears({ id, columns }: MortalityTable): MortalityTable {
  const years = {
    from: Number(columns[0].generation),
    to: Number(columns[columns.length - 1].generation),
  };
  const gap = columns.findIndex(({ generation }, i) => generation !== years.from + i);
  if (gap >= 0)
    throw badInput(`The calendar year ${years.from + gap} is missing. Give every year.`);
  const ages = {
    from: Math.max(...columns.map(({ firstAge }) => firstAge)),
    to: Math.max(...columns.map(lastAge)),
  };
  return alongGenerations(id, ages, years, (age, year) => {
    const { firstAge, qx } = columns[Math.min(year, years.to) - years.from];
    return qx[age - firstAge] ?? 1;
  });
}

/** q(age, year) = q(age, baseYear) times the convention's factor for each year after the base. */
export function improvedTable(
  id: string,
  base: MortalityTable,
  baseYear: number,
  scale: ImprovementScale,
  convention: ScaleConvention = 'REDUCTION',
): MortalityTable {
  const factorOf = YEARLY_FACTOR[convention];
  const column = periodColumn(
    base,
    "An improvement scale applies to a period table. periodTable makes one of a year's rates.",
  );
  checkBaseYear(scale, baseYear);
  const ages = { from: column.firstAge, to: lastAge(column) };
  const byAge = valuesOf(ages).map((age) => {
    const byYear = [column.qx[age - ages.from]];
    for (let year = baseYear + 1; year <= baseYear + FUTURE_GENERATIONS + age; year++) {
      byYear.push(
        byYear[byYear.length - 1] * factorOf(improvementRate(scale, age, year), year - baseYear),
      );
    }
    return byYear;
  });
  return alongGenerations(id, ages, { from: baseYear, to: baseYear }, (age, year) =>
    Math.min(byAge[age - ages.from][year - baseYear], 1),
  );
}

/** The years added to the age of the lives in a band of birth years, or of ages. */
export interface AgeShift extends Range {
  readonly shift: number;
}

export interface AgeShifts {
  readonly by: 'GENERATION' | 'AGE';
  readonly bands: readonly AgeShift[];
  /** For bands of age: a life keeps the shift of the age that it reaches in this year. */
  readonly year?: number;
}

function checkedBands({ by, bands, year }: AgeShifts): AgeShift[] {
  check('The number of shifts', bands.length, wholeNumber(1, 300));
  bands.forEach((band, i) => {
    checkRange(`shifts[${i}]`, band, by === 'AGE' ? WHOLE_AGE : YEAR);
    check(`shifts[${i}].shift`, band.shift, wholeNumber(-50, 50));
  });
  if (year !== undefined && by !== 'AGE')
    throw badInput('year applies to bands of age only. Leave it out.', 'year');
  if (year !== undefined) check('year', year, wholeNumber(1800, 2200));
  const sorted = bands.toSorted((a, b) => a.from - b.from);
  sorted.slice(1).forEach(({ from }, i) => {
    if (from === sorted[i].to + 1) return;
    throw badInput(
      `One shift ends at ${sorted[i].to} and the next starts at ${from}. Leave no gap or overlap.`,
    );
  });
  return sorted;
}

function shiftedColumn(
  { firstAge, qx }: RateColumn,
  generation: number,
  shift: number,
): RateColumn {
  const from = Math.max(firstAge - shift, 0);
  return { generation, firstAge: from, qx: qx.slice(from + shift - firstAge) };
}

/** With no year, each age reached reads the rate of its own band, and the table stays a period one. */
function shiftedByAgeReached(
  id: string,
  column: RateColumn,
  bands: readonly AgeShift[],
): MortalityTable {
  const qx: number[] = [];
  for (let age = bands[0].from; qx.at(-1) !== 1; age++) {
    const band = bands.find(({ to }) => age <= to);
    if (!band)
      throw badInput(
        `The shifts end at age ${age - 1}, before the table does. End the last one at 150.`,
      );
    if (age + band.shift < column.firstAge) {
      throw badInput(
        `Age ${age} is shifted to ${age + band.shift}, but the table starts at ${column.firstAge}. Start the shifts later.`,
      );
    }
    qx.push(column.qx[age + band.shift - column.firstAge] ?? 1);
  }
  return { id, columns: [{ generation: null, firstAge: bands[0].from, qx }] };
}

export function shiftedTable(id: string, base: MortalityTable, shifts: AgeShifts): MortalityTable {
  const column = periodColumn(base, 'Age shifts apply to a period table.');
  const bands = checkedBands(shifts);
  const { by, year } = shifts;
  if (by === 'AGE' && year === undefined) return shiftedByAgeReached(id, column, bands);
  const columns = bands
    .flatMap((band) =>
      valuesOf(band).map((key) =>
        shiftedColumn(column, year === undefined ? key : year - key, band.shift),
      ),
    )
    .sort((a, b) => Number(a.generation) - Number(b.generation));
  if (columns.some(({ qx }) => qx.length === 0))
    throw badInput(`A shift leaves no age of table ${base.id}. Check the shifts.`);
  return { id, columns };
}
