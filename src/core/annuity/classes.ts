import { badField, badInput, listSome } from '../common/errors';
import { AMOUNT, checkChoice, checkLabel, checkLength, checkOptional } from '../common/rules';
import { checkMortality, type Mortality } from '../survival/mortality';
import type { MortalityTable } from '../survival/table';
import { inQuotes } from './increase-rules';
import { endOfMember } from './members';
import { type MemberStatus, policyLabel, type Portfolio, STATUSES } from './portfolio';

/** The tables of some members. */
export interface ClassTables<Table = MortalityTable> {
  readonly name: string;
  readonly mortality: Mortality<Table>;
  readonly spouseMortality?: Mortality<Table>;
}

/** Which members a class takes, among those for whom the file names none. */
export interface ClassBounds<Amount = number> {
  readonly status?: MemberStatus;
  /** Bounds on the member's annual amount, over all benefits. */
  readonly amountFrom?: Amount;
  readonly amountBelow?: Amount;
}

export interface MortalityClass<Table = MortalityTable, Amount = number>
  extends ClassTables<Table>, ClassBounds<Amount> {}

/** Every table of a basis. */
export interface Tables<Table = MortalityTable> {
  readonly mortality: Mortality<Table>;
  readonly spouseMortality?: Mortality<Table>;
  readonly classes?: readonly ClassTables<Table>[];
}

export const MAX_CLASSES = 100;

export function mortalitiesOf<Table>(tables: Tables<Table>): Mortality<Table>[] {
  return [tables, ...(tables.classes ?? [])].flatMap(({ mortality, spouseMortality }) =>
    spouseMortality ? [mortality, spouseMortality] : [mortality],
  );
}

export function mapMortalities<Given extends Tables>(
  given: Given,
  change: (mortality: Mortality) => Mortality,
): Given {
  const changed = <Own extends Omit<Tables, 'classes'>>(own: Own): Own => ({
    ...own,
    mortality: change(own.mortality),
    spouseMortality: own.spouseMortality && change(own.spouseMortality),
  });
  return { ...changed(given), classes: given.classes?.map(changed) };
}

/** Which of a basis's mortalities some lives read. */
export interface TableChoice {
  /** An index into the basis's classes. */
  readonly mortalityClass?: number;
  readonly isSpouseTable?: boolean;
}

/** A second life reads its class's table for spouses, else the basis's, else the member's. */
export function spouseChoice(tables: Tables, mortalityClass: number | undefined): TableChoice {
  const own = mortalityClass === undefined ? undefined : tables.classes?.[mortalityClass];
  if (own?.spouseMortality) return { mortalityClass, isSpouseTable: true };
  return tables.spouseMortality ? { isSpouseTable: true } : { mortalityClass };
}

export function chosenMortality(
  tables: Tables,
  { mortalityClass, isSpouseTable }: TableChoice,
): { input: string; mortality: Mortality } {
  const own = mortalityClass === undefined ? undefined : tables.classes?.[mortalityClass];
  const field = isSpouseTable ? 'spouseMortality' : 'mortality';
  return {
    input: own ? `classes[${mortalityClass}].${field}` : field,
    mortality: (own ?? tables)[field] ?? tables.mortality,
  };
}

export const hasBounds = ({ status, amountFrom, amountBelow }: ClassBounds<unknown>): boolean =>
  status !== undefined || amountFrom !== undefined || amountBelow !== undefined;

function overlap(a: ClassBounds, b: ClassBounds): boolean {
  const from = Math.max(a.amountFrom ?? 0, b.amountFrom ?? 0);
  const below = Math.min(a.amountBelow ?? Infinity, b.amountBelow ?? Infinity);
  return from < below && (!a.status || !b.status || a.status === b.status);
}

export function checkClasses(name: string, classes: readonly MortalityClass[]): void {
  checkLength(name, classes, MAX_CLASSES, 0);
  classes.forEach((own, i) => {
    const { status, amountFrom = 0, amountBelow } = own;
    const place = `${name}[${i}]`;
    checkLabel(`${place}.name`, own.name);
    checkMortality(`${place}.mortality`, own.mortality);
    if (own.spouseMortality) checkMortality(`${place}.spouseMortality`, own.spouseMortality);
    if (status) checkChoice(`${place}.status`, status, STATUSES);
    checkOptional(`${place}.amountFrom`, amountFrom, AMOUNT);
    checkOptional(`${place}.amountBelow`, amountBelow, AMOUNT);
    if (amountBelow !== undefined && amountBelow <= amountFrom) {
      throw badField(
        `${place}.amountBelow`,
        `(${amountBelow}) is not above amountFrom (${amountFrom}), so the band is empty. Raise it.`,
      );
    }
    for (const other of classes.slice(0, i)) {
      if (other.name === own.name) {
        throw badField(`${place}.name`, `repeats "${own.name}". Give each class its own name.`);
      }
      if (!hasBounds(other) || !hasBounds(own) || !overlap(other, own)) continue;
      throw badField(
        place,
        `("${own.name}") takes some of the members that "${other.name}" takes. Give them ` +
          'different statuses, or start one band of amounts where the other ends.',
      );
    }
  });
}

export const NO_CLASS = -1;

function classesOfLabels(portfolio: Portfolio, classes: readonly ClassTables[]): number[] {
  const labels = portfolio.labels?.mortalityClass ?? [];
  const places = labels.map((label) => classes.findIndex(({ name }) => name === label));
  const unknown = labels.flatMap((name, label) => {
    if (label === 0 || places[label] !== NO_CLASS) return [];
    const policy = Number(portfolio.columns.mortalityClass?.indexOf(label));
    return `${policyLabel(portfolio, policy)} is in the class "${name}"`;
  });
  if (unknown.length === 0) return places;
  throw badInput(
    `${listSome(unknown, 10, '; ')}. basis.classes has no such class: it has ` +
      `${inQuotes(classes.map(({ name }) => name))}. Add the class, or correct the file.`,
    'basis.classes',
  );
}

/** By row: the class that the file names, else the one whose bounds hold the member, else `NO_CLASS`. */
export function classesOfRows(portfolio: Portfolio, classes: readonly MortalityClass[]): Int8Array {
  const { member, mortalityClass, status, annualAmount } = portfolio.columns;
  const named = classesOfLabels(portfolio, classes);
  const bounded = classes.flatMap((own, place) => (hasBounds(own) ? { ...own, place } : []));
  const rows = new Int8Array(portfolio.size);
  for (let start = 0, end; start < rows.length; start = end) {
    end = endOfMember(member, start, rows.length);
    let place = mortalityClass ? named[mortalityClass[start]] : NO_CLASS;
    if (place === NO_CLASS && bounded.length > 0) {
      let amount = 0;
      for (let row = start; row < end; row++) amount += annualAmount[row];
      // Tranches that add up to a bound must not fall short of it by rounding.
      amount += 1e-6;
      const own = STATUSES[status?.[start] ?? 0];
      const holds = ({ status = own, amountFrom = 0, amountBelow = Infinity }: ClassBounds) =>
        status === own && amount >= amountFrom && amount < amountBelow;
      place = bounded.find(holds)?.place ?? NO_CLASS;
    }
    rows.fill(place, start, end);
  }
  return rows;
}
