import { badField, invalidRows } from '../../core/common/errors';
import { complaint, fraction, WHOLE_AGE, YEAR } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import { composeTable } from '../../core/survival/composition';
import type { Sex } from '../../core/survival/mortality';
import { type ImprovementScale, type ScaleConvention } from '../../core/survival/scale';
import type { MortalityTable } from '../../core/survival/table';
import type { NumberedRow } from '../../core/survival/table-rows';
import { invalidFile } from '../source';
import { quoted } from '../tabular/words';
import type { FoundScale, TableOptions } from './found-table';
import { sexesIn } from './vocabulary';

const IMPROVEMENT = fraction('above -0.5 and below 0.5', (x) => Math.abs(x) < 0.5);

/** `generation` is the calendar year of a rate, in a scale that has years. */
export function scaleOfRows(
  place: string,
  unsorted: readonly (NumberedRow & { readonly value: number })[],
): ImprovementScale {
  const rows = unsorted.toSorted(
    (a, b) => a.age - b.age || Number(a.generation) - Number(b.generation),
  );
  if (rows.length === 0) throw invalidFile(place, 'the scale has no rate. Download it again.');
  for (const { line, age, generation = 2000 } of rows) {
    const [name, problem] = WHOLE_AGE.accepts(age)
      ? ['year', complaint(generation, YEAR)]
      : ['age', complaint(age, WHOLE_AGE)];
    if (problem) throw invalidRows(place, [{ line, message: `the ${name} ${problem}` }]);
  }
  const firstAge = rows[0].age;
  const years = [...new Set(rows.flatMap(({ generation }) => generation ?? []))];
  const firstYear = years.length > 0 ? Math.min(...years) : undefined;
  const width = firstYear === undefined ? 1 : Math.max(...years) - firstYear + 1;
  const rates: number[][] = [];
  function outOfSequence(line: number, i: number): Error {
    const year = firstYear === undefined ? '' : ` in ${firstYear + (i % width)}`;
    const due = `that of age ${firstAge + Math.floor(i / width)}${year} was due next`;
    const message = `the improvement rates are out of sequence: ${due}. Give one for every age and year, and only one.`;
    return invalidRows(place, [{ line, message }]);
  }
  rows.forEach(({ line, age, generation, value }, i) => {
    const isInPlace =
      age === firstAge + Math.floor(i / width) &&
      generation === (firstYear === undefined ? undefined : firstYear + (i % width));
    if (!isInPlace) throw outOfSequence(line, i);
    const problem = complaint(value, IMPROVEMENT);
    if (problem) throw invalidRows(place, [{ line, message: `the improvement rate ${problem}` }]);
    (rates[age - firstAge] ??= []).push(value);
  });
  if (rows.length % width !== 0) throw outOfSequence(rows[rows.length - 1].line, rows.length);
  return { firstAge, firstYear, rates };
}

export const FORMULAS: Readonly<Record<ScaleConvention, string>> = {
  REDUCTION: '(1 - rate) a year',
  CHANGE: '(1 + rate) a year',
  EXPONENTIAL: 'exp(-rate) a year',
  DAMPED_EXPONENTIAL: 'exp(-rate × 100 arctan(t / 100)) after t years',
};
const CHOICES =
  'Say how it applies with scaleConvention (--scale-convention): reduction for (1 - rate) a year, ' +
  'change for (1 + rate), exponential for exp(-rate), or damped-exponential for exp(-rate × 100 arctan(t / 100)) after t years.';
/** The German and Austrian tables call their exponents so. */
const TREND = /trend|lamb?da|λ/i;
const OTHER_SIGN =
  /\bnegative (figure|value|rate|number|factor|sign)s? (mean|indicate|denote|represent|show)s? (an? |that )?(the )?((mortality )?improvement|(fall|reduction|decrease|decline) in (the )?(mortality|death)(?! improvement)|(death rates?|mortality) (fall|decrease|decline|improve)s?\b)/i;
const OTHER_FORMULA =
  /\bexp ?[([{]|\be ?\^|\be ?\*\*|exponenti|esponenzial|exponencial|\( ?1 ?\+ ?[a-z]|arctan|\bforce of improvement/i;

/** Whether the rates after the base year raise mortality at most of the ages where they act. */
function raisesMortality(
  { firstYear, rates }: ImprovementScale,
  baseYear: number,
  convention: ScaleConvention,
): boolean {
  const signs = rates.map((byYear) => {
    const from = Math.min(Math.max(baseYear + 1 - (firstYear ?? Infinity), 0), byYear.length - 1);
    return Math.sign(byYear.slice(from).reduce((sum, rate) => sum + rate));
  });
  const balance = signs.reduce((sum, sign) => sum + sign, 0);
  return convention === 'CHANGE' ? balance > 0 : balance < 0;
}

export function sexIn(title: string): Sex | undefined {
  const sexes = sexesIn(title);
  return sexes.length === 1 && sexes[0] !== 'UNKNOWN' ? sexes[0] : undefined;
}

/** The convention given, or else the usual one if nothing in the file or its rates after `baseYear` speaks against it. */
export function conventionOf(
  place: string,
  title: string,
  { scale, description }: FoundScale,
  baseYear: number,
  given?: ScaleConvention,
): { convention: ScaleConvention; warnings: string[] } {
  const convention = given ?? 'REDUCTION';
  const rise =
    raisesMortality(scale, baseYear, convention) &&
    `as ${FORMULAS[convention]}, this scale makes mortality rise at most ages.`;
  if (rise && !given)
    throw badField(place, `may count improvement as negative: ${rise} ${CHOICES}`);
  const formula =
    OTHER_FORMULA.exec(`${title} ${description}`) ??
    OTHER_SIGN.exec(description) ??
    TREND.exec(title);
  if (formula && !given) {
    const words = formula.input.slice(Math.max(formula.index - 20, 0)).trim();
    throw badField(
      place,
      `speaks of a formula that may not be ${FORMULAS.REDUCTION}: ${quoted(words)}. ${CHOICES}`,
    );
  }
  const warnings = present([
    /arctan/i.test(description) &&
      convention !== 'DAMPED_EXPONENTIAL' &&
      `The file's formula has an arctangent, but the scale was applied as ${FORMULAS[convention]}. The convention damped-exponential has one.`,
    rise && `Applied ${rise} Check its convention.`,
  ]);
  return { convention, warnings };
}

export interface ImprovedTable {
  readonly table: MortalityTable;
  readonly title: string;
  readonly baseYear: number;
  readonly scaleConvention: ScaleConvention;
  readonly warnings: readonly string[];
}

export function applyScale(
  place: string,
  title: string,
  found: FoundScale,
  { baseTable, baseYear, scaleConvention: given }: TableOptions,
): ImprovedTable {
  if (!baseTable) {
    throw badField(
      place,
      `is an improvement scale, not a table. Import the period table that it applies to, then name it with baseTable (--base-table). To store the scale itself, use importImprovementScales (--as scale).`,
    );
  }
  const named = [...new Set(baseTable.name.match(/(?<!\d)(19|20)\d\d(?!\d)/g))];
  if (baseYear === undefined && named.length !== 1) {
    throw badField(
      place,
      `is an improvement scale. Give the calendar year of the rates of ${baseTable.table.id} with baseYear (--base-year).`,
    );
  }
  const year = baseYear ?? Number(named[0]);
  const { convention, warnings } = conventionOf(place, title, found, year, given);
  const sexes = [title, baseTable.name].map((name) => sexIn(name)?.toLowerCase());
  const improved = composeTable('', {
    kind: 'IMPROVEMENT',
    table: { warnings: [], ...baseTable },
    scale: { id: title, ...found.scale, convention, warnings: [] },
    baseYear: year,
  });
  return {
    table: improved.table,
    title: `${baseTable.name}, improved from ${year} by ${title}`,
    baseYear: year,
    scaleConvention: convention,
    warnings: present([
      baseYear === undefined &&
        `The base year ${year} was taken from the name of table ${baseTable.table.id}. To change it, use baseYear (--base-year).`,
      sexes[0] &&
        sexes[1] &&
        sexes[0] !== sexes[1] &&
        `The scale is for ${sexes[0]}s, but the base table is for ${sexes[1]}s.`,
      ...warnings,
      ...found.warnings,
      ...improved.warnings,
    ]),
  };
}
