import type { Basis } from '../annuity/basis';
import { chosenMortality, mortalitiesOf } from '../annuity/classes';
import type { TableCohort } from '../annuity/cohorts';
import { tabulate } from '../numerics/arrays';
import { type Mortality, tableOfSex } from '../survival/mortality';
import type { MortalityTable } from '../survival/table';

// Mis-estimation risk: the tables of a regression carry its error, as loadings on independent draws.
// Like the level's, these draws are made once a scenario.

/** How one table, as a basis reads it, moves with the draws. */
export interface TableError {
  /** The first of its draws. Those of one regression follow one another. */
  readonly firstDraw: number;
  /** The life's age at which the loadings start. */
  readonly firstAge: number;
  readonly loadings: readonly (readonly number[])[];
}

export interface Estimation {
  readonly draws: number;
  readonly tables: readonly TableError[];
}

export const NO_ESTIMATION: Estimation = { draws: 0, tables: [] };

/** The draws depend on the basis alone, so that any two plans on it share them. */
export function estimationOf(basis: Basis): Estimation & {
  readonly placeOf: (cohort: TableCohort) => number | undefined;
} {
  const firstDraws = new Map<string, number>();
  const places = new Map<Mortality, Map<MortalityTable | undefined, number>>();
  const tables: TableError[] = [];
  let draws = 0;
  for (const mortality of new Set(mortalitiesOf(basis))) {
    const own = new Map<MortalityTable | undefined, number>();
    places.set(mortality, own);
    for (const table of [mortality.table, mortality.male, mortality.female]) {
      if (!table?.estimationError) continue;
      const { fit, firstAge, loadings } = table.estimationError;
      const firstDraw = firstDraws.get(fit) ?? draws;
      firstDraws.set(fit, firstDraw);
      draws = Math.max(draws, firstDraw + loadings.length);
      const shifted = firstAge - (mortality.ageShift ?? 0);
      own.set(table, tables.push({ firstDraw, firstAge: shifted, loadings }) - 1);
    }
  }
  function placeOf(cohort: TableCohort): number | undefined {
    const { mortality } = chosenMortality(basis, cohort);
    return places.get(mortality)?.get(tableOfSex(mortality, cohort.sex));
  }
  return { draws, tables, placeOf };
}

/** What each of the table's draws adds to ln mu at an age. */
export function errorLoadings({ firstAge, loadings }: TableError, age: number): Float64Array {
  const place = Math.max(age - firstAge, 0);
  return tabulate(loadings.length, (i) => loadings[i][Math.min(place, loadings[i].length - 1)]);
}
