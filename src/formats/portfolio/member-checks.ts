import { type MemberTotals, rowsOfMember } from '../../core/annuity/members';
import { NO_LIFE, type Portfolio, SCHEME_COLUMN_NAMES } from '../../core/annuity/portfolio';
import { repeatedIds } from '../../core/annuity/repeated-ids';
import { formatDate, type PackedDate, yearOf } from '../../core/common/dates';
import { formatMoney } from '../../core/common/money';
import { optionNamed } from '../source';
import { quoted } from '../tabular/words';
import type { LineWarnings } from './line-warnings';

// The warnings that only show across rows. Each looks at members, whatever their number of rows.

/** What systems write when the birth date is not known. */
export const PLACEHOLDERS = [18991230, 18991231, 19000101, 19010101, 19700101, 19111111];
/** Annuities are close to lognormal, and a hundred times the median is over four deviations. */
const OUTSIZED = 100;
/** In a larger scheme, chance alone gives two members one birthday and one pension. */
const FEW_MEMBERS = 20_000;

export const IDLE_SECOND_LIFE = 'There is a second life but no reversion, so it receives nothing';
export const PAYS_NOTHING = 'The policy pays nothing';

export interface Members extends MemberTotals {
  readonly portfolio: Portfolio;
}

export function checkIds(portfolio: Portfolio, heading: string, warnings: LineWarnings): void {
  const { member, sex, birthDate, line } = portfolio.columns;
  const isOneLife: number[] = [];
  const repeated = repeatedIds(portfolio, (row, earlier) => {
    if (member) return member[row] !== member[earlier];
    if (sex[row] === sex[earlier] && birthDate[row] === birthDate[earlier])
      isOneLife.push(line[row]);
    return true;
  });
  for (const row of repeated) {
    warnings.note('The id repeats an earlier one, and both rows are valued', line[row]);
  }
  warnings.noteAll(
    'Rows with one id, sex and birth date are valued as separate lives, which understates their risk. ' +
      `If they are one member's benefits, map ${quoted(heading)} to life_id with ${optionNamed('columns')}`,
    isOneLife,
  );
}

export function checkAmounts(
  { portfolio, firstRows, annualAmount }: Members,
  warnings: LineWarnings,
): void {
  const { fileOrder, line, member } = portfolio.columns;
  const rows = member ? firstRows : fileOrder;
  // A thousand evenly spaced members give the median well enough.
  const step = Math.ceil(rows.length / 1000);
  const sample = Array.from(
    { length: Math.ceil(rows.length / step) },
    (_, i) => annualAmount[rows[i * step]],
  )
    .filter((amount) => amount > 0)
    .sort((a, b) => a - b);
  if (sample.length < 3) return;
  const median = sample[(sample.length - 1) >> 1];
  const lines: number[] = [];
  for (const row of firstRows) if (annualAmount[row] > OUTSIZED * median) lines.push(line[row]);
  warnings.noteAll(
    `The annual amount is outsized, at over ${OUTSIZED} times the median of ${formatMoney(median)}`,
    lines,
  );
}

export function checkCrowdedDates({ portfolio, firstRows }: Members, warnings: LineWarnings): void {
  const { birthDate, fileOrder, line, member } = portfolio.columns;
  const size = firstRows.length;
  const counts = new Map<PackedDate, number>();
  const byYear = new Map<number, number>();
  for (const row of firstRows) counts.set(birthDate[row], (counts.get(birthDate[row]) ?? 0) + 1);
  for (const [birth, count] of counts)
    byYear.set(yearOf(birth), (byYear.get(yearOf(birth)) ?? 0) + count);
  // Far more than chance gives a day of that year.
  const isCrowded = (birth: PackedDate, count: number): boolean =>
    count >=
    (PLACEHOLDERS.includes(birth) ? 2 : 5) +
      (5 * ((byYear.get(yearOf(birth)) ?? 0) - count)) / 365 +
      Math.log10(size);
  const crowded = [...counts]
    .filter(([birth, count]) => isCrowded(birth, count))
    .sort((a, b) => b[1] - a[1]);
  const byDate = new Map(
    crowded
      .slice(0, 3)
      .map(([birth, count]) => [
        birth,
        `${count} lives are born on ${formatDate(birth)}, which may be a placeholder`,
      ]),
  );
  let newYears = 0;
  for (const [birth, count] of counts) if (birth % 10000 === 101) newYears += count;
  const isNewYearCrowded = newYears >= 5 + size / 50;
  if (byDate.size === 0 && !isNewYearCrowded) return;
  for (const i of fileOrder) {
    if (member && member[i] === member[i - 1]) continue;
    const warning = byDate.get(birthDate[i]);
    if (isNewYearCrowded && birthDate[i] % 10000 === 101) {
      warnings.note(
        `${newYears} lives are born on 1 January, which may be a placeholder for an unknown day`,
        line[i],
      );
    } else if (warning) warnings.note(warning, line[i]);
  }
}

/** Lives of one sex and year of birth stand together, so each such run is searched alone. */
export function checkTwins(
  { portfolio, firstRows, annualAmount }: Members,
  warnings: LineWarnings,
): void {
  const { columns } = portfolio;
  const { birthDate, secondBirthDate, sex, line, member } = columns;
  const compared = [birthDate, secondBirthDate, sex, annualAmount, columns.annualAmount];
  const twins: number[] = [];
  const seen = new Map<number, number>();
  for (const i of firstRows) {
    if (i > 0 && yearOf(birthDate[i]) !== yearOf(birthDate[i - 1])) seen.clear();
    if (member && firstRows.length > FEW_MEMBERS && member[i + 1] !== member[i]) continue;
    const key =
      (Math.round(100 * annualAmount[i]) * 1231 + (birthDate[i] % 10000) + 1013 * sex[i]) %
      1073741789;
    const other = seen.get(key) ?? i;
    if (other !== i && compared.every((column) => column[i] === column[other])) twins.push(line[i]);
    else seen.set(key, i);
  }
  warnings.noteAll(
    `The sex, birth dates and amount repeat an earlier row's: it may be a duplicate, and both rows are valued`,
    twins,
  );
}

/** A member with this many benefits is not searched for two that are alike. */
const MOST_COMPARED = 200;

/** What a benefit may do, but not all of a member's; and what they should not repeat. */
export function checkBenefits(
  { portfolio, firstRows, annualAmount: totals }: Members,
  warnings: LineWarnings,
): void {
  const { columns } = portfolio;
  const { member, lifeIdEnd, line, annualAmount, deathBenefit, reversion, reversionToFirst } =
    columns;
  if (!member || !lifeIdEnd) return;
  const terms = [
    ...[annualAmount, columns.defermentYears, columns.termYears, columns.segment],
    ...SCHEME_COLUMN_NAMES.flatMap((name) =>
      name.startsWith('lifeId') ? [] : [columns[name] ?? member],
    ),
  ];
  const [idle, unpaid, twice, deaths]: number[][] = [[], [], [], []];
  for (const first of firstRows) {
    const rows = rowsOfMember(portfolio, first);
    const isSingle = (row: number): boolean => reversion[row] === 0 && reversionToFirst[row] === 1;
    // A row with no life id was looked at as it was read.
    if (lifeIdEnd[member[first]] === (lifeIdEnd[member[first] - 1] ?? 0)) continue;
    if (columns.secondBirthDate[first] !== NO_LIFE && rows.every(isSingle)) idle.push(line[first]);
    if (totals[first] === 0 && rows.every((row) => deathBenefit[row] === 0))
      unpaid.push(line[first]);
    for (const row of rows) {
      let [isTwice, repeatsDeathBenefit] = [false, false];
      for (let other = Math.max(first, row - MOST_COMPARED); other < row; other++) {
        repeatsDeathBenefit ||= deathBenefit[row] > 0 && deathBenefit[row] === deathBenefit[other];
        isTwice ||=
          annualAmount[row] > 0 &&
          annualAmount[row] === annualAmount[other] &&
          terms.every((column) => Object.is(column[row], column[other]));
      }
      if (isTwice) twice.push(line[row]);
      if (repeatsDeathBenefit) deaths.push(line[row]);
    }
  }
  warnings.noteAll(IDLE_SECOND_LIFE, idle);
  warnings.noteAll(PAYS_NOTHING, unpaid);
  warnings.noteAll(
    'The benefit repeats another of the same member: it may be a duplicate, and both are valued',
    twice,
  );
  warnings.noteAll(
    "The death benefit repeats that of the member's other row, and each is paid. If it is due once, keep it on one row",
    deaths,
  );
}
