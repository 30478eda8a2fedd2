import type { Basis } from '../annuity/basis';
import { chosenMortality, classesOfRows, NO_CLASS, spouseChoice } from '../annuity/classes';
import { hasAssumedSpouse, NO_LIFE, type Portfolio } from '../annuity/portfolio';
import { otherSex } from '../annuity/spouses';
import { type Warning, withCode } from '../common/warning';
import { abatementsByAge, type Mortality, type Sex, SEXES } from '../survival/mortality';
import { generationsOf, type MortalityTable } from '../survival/table';
import { type Notes, tablesThat } from './notes';

/** A table that some lives read. One that a basis names and nobody reads raises no warning. */
export interface TableUse {
  readonly sex: Sex;
  readonly table: MortalityTable;
  readonly mortality: Mortality;
}

export function tablesRead(mortality: Mortality, sexes: readonly Sex[]): TableUse[] {
  const own = { MALE: mortality.male, FEMALE: mortality.female, UNKNOWN: undefined };
  return sexes.flatMap((sex) => {
    const table = own[sex] ?? mortality.table;
    return table ? { sex, table, mortality } : [];
  });
}

export function tablesReadBy(portfolio: Portfolio, basis: Basis): TableUse[] {
  const { sex, secondSex, secondBirthDate } = portfolio.columns;
  const { classes = [] } = basis;
  const classOf = classes.length > 0 ? classesOfRows(portfolio, classes) : undefined;
  // By class, from no class on: a bit for each sex.
  const [members, spouses] = [0, 1].map(() => new Uint8Array(classes.length + 1));
  for (let row = 0; row < portfolio.size; row++) {
    const place = (classOf?.[row] ?? NO_CLASS) + 1;
    members[place] |= 1 << sex[row];
    if (secondBirthDate[row] !== NO_LIFE) spouses[place] |= 1 << secondSex[row];
    else if (hasAssumedSpouse(portfolio, row)) {
      spouses[place] |= 1 << SEXES.indexOf(otherSex(SEXES[sex[row]]));
    }
  }
  const bits = new Map<Mortality, number>();
  const note = ({ mortality }: { mortality: Mortality }, sexes: number) =>
    bits.set(mortality, (bits.get(mortality) ?? 0) | sexes);
  members.forEach((sexes, place) => {
    const mortalityClass = place > 0 ? place - 1 : undefined;
    note(chosenMortality(basis, { mortalityClass }), sexes);
    note(chosenMortality(basis, spouseChoice(basis, mortalityClass)), spouses[place]);
  });
  return [...bits].flatMap(([mortality, sexes]) =>
    tablesRead(
      mortality,
      SEXES.filter((_, i) => sexes & (1 << i)),
    ),
  );
}

export const idOf = (table: MortalityTable, notes: Notes): string =>
  notes.get(table)?.id ?? table.id;

/** Any adjustment, a loading included, shows that the table's level was thought about. */
function isAdjusted({ mortality, sex }: TableUse): boolean {
  const byAge = abatementsByAge(mortality, sex).map(({ value }) => value);
  return [mortality.abatement, mortality.ageShift, ...byAge].some(Boolean);
}

export function generalPopulationWarnings(uses: readonly TableUse[], notes: Notes): Warning[] {
  const national = uses.filter(
    (use) => notes.get(use.table)?.isGeneralPopulation && !isAdjusted(use),
  );
  if (national.length === 0) return [];
  const ids = national.map(({ table }) => idOf(table, notes));
  const message =
    `${tablesThat(ids, 'describes', 'describe')} the general population, and annuitants live ` +
    'longer, so their annuities are valued too low. Set an abatement, or use a table of annuitants.';
  return [{ code: 'GENERAL_POPULATION', message }];
}

/** An abatement moves a period table's level, and still gives it no trend. */
export function improvementWarnings(uses: readonly TableUse[], notes: Notes): Warning[] {
  const ids = uses.flatMap(({ table }) => (generationsOf(table) ? [] : idOf(table, notes)));
  if (ids.length === 0) return [];
  const message =
    `${tablesThat(ids, 'is a period table', 'are period tables')}: death rates never fall from ` +
    'one year to the next, whatever the abatement, so annuities are valued too low. Use a ' +
    'generational table, or apply an improvement scale to this one.';
  return [{ code: 'NO_IMPROVEMENTS', message }];
}

/** A unisex table is a choice. One sex's table for both is more likely a slip. */
export function unusedSexWarnings(uses: readonly TableUse[], notes: Notes): Warning[] {
  const isReadByMen = ({ table, mortality }: TableUse): boolean =>
    uses.some(
      (use) =>
        use.sex === 'MALE' &&
        use.mortality === mortality &&
        idOf(use.table, notes) === idOf(table, notes),
    );
  const messages = uses
    .filter((use) => use.sex === 'FEMALE' && isReadByMen(use))
    .flatMap(({ table }) => {
      const { sex = 'UNKNOWN' } = notes.get(table) ?? {};
      if (sex === 'UNKNOWN') return [];
      return (
        `The portfolio's column sex is not used: men and women both read ${idOf(table, notes)}, a ` +
        `table of ${sex === 'MALE' ? 'men' : 'women'}. Give a male and a female table.`
      );
    });
  return withCode('UNUSED_COLUMN', [...new Set(messages)]);
}
