import { badInput, DeskError } from '../common/errors';
import { MAX_AGE, valuesOf } from '../common/rules';
import { deathRate, type Mortality, type Sex } from '../survival/mortality';
import type { MortalityTable, RateColumn } from '../survival/table';
import { CLOSING_AGE } from './closure';
import { forceOf, probabilityOf } from './links';
import { closedForces, type FittedModel } from './projection';

/** Undefined where the mortality has no rate. */
function rateIn(mortality: Mortality, sex: Sex, age: number, year: number): number | undefined {
  if (age < 0) return undefined;
  try {
    return deathRate(mortality, { sex, age, birthYear: year - age });
  } catch (error) {
    if (error instanceof DeskError && error.code === 'OUTSIDE_TABLE') return undefined;
    throw error;
  }
}

/** A table whose oldest generation has not reached this age is cut short, not closed. */
const OLDEST_NEEDED = 105;

function closingRate(id: string, age: number, year: number): number {
  if (age > OLDEST_NEEDED) return 1;
  throw new DeskError(
    'OUTSIDE_TABLE',
    `followTrend starts from the rates of ${year}, but table ${id} has none at age ${age} in ` +
      'that year. Use a table with older generations, or leave out followTrend.',
  );
}

/**
 * Keeps the adjusted rates of `year`, and moves them from then on as the model's move. Ages below
 * the model's move as its first. The tables hold the lives that `mortality` covers in that year.
 */
export function followTrend(mortality: Mortality, model: FittedModel, year: number): Mortality {
  const { ages, years } = model;
  if (year < years.from) {
    throw badInput(`Model ${model.id} starts in ${years.from}, so it has no trend from ${year}.`);
  }
  const forces = valuesOf({ from: year, to: year + MAX_AGE }).map((y) => closedForces(model, y));
  function change(age: number, ahead: number): number {
    const x = Math.min(Math.max(age, ages.from), CLOSING_AGE - 1) - ages.from;
    return forces[ahead][x] / forces[0][x];
  }

  function tableFor(sex: Sex, given: MortalityTable): MortalityTable {
    const { id, knownUntil, estimationError: error } = given;
    const estimationError = error && {
      ...error,
      firstAge: error.firstAge - (mortality.ageShift ?? 0),
    };
    const today = valuesOf({ from: 0, to: MAX_AGE }).map((age) =>
      rateIn(mortality, sex, age, year),
    );
    const columns: RateColumn[] = [];
    for (let age = MAX_AGE; age >= 0; age--) {
      // Those whose birthday is still to come are in the year of age that began the year before.
      const before = rateIn(mortality, sex, age - 1, year - 1);
      if (before === undefined && today[age] === undefined) continue;
      const qx = before === undefined ? [] : [before];
      for (let ahead = 0; qx[qx.length - 1] !== 1; ahead++) {
        const q = today[age + ahead] ?? closingRate(id, age + ahead, year);
        qx.push(q === 1 ? 1 : probabilityOf(forceOf(q) * change(age + ahead, ahead)));
      }
      columns.push({ generation: year - age, firstAge: before === undefined ? age : age - 1, qx });
    }
    if (columns.length > 0)
      return { id: `${id} on the trend of ${model.id}`, columns, knownUntil, estimationError };
    throw new DeskError('OUTSIDE_TABLE', `Table ${id} has no rate for ${year}. Use one that has.`);
  }
  // The adjustments go into the tables, so a sex with its own needs a table of its own.
  const { table, maleAbatementByAge, femaleAbatementByAge } = mortality;
  const { male = maleAbatementByAge && table, female = femaleAbatementByAge && table } = mortality;
  return {
    table: table && tableFor('UNKNOWN', table),
    male: male && tableFor('MALE', male),
    female: female && tableFor('FEMALE', female),
  };
}
