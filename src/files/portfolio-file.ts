import { POLICY_RULES, recordOf } from '../annuity/policy';
import { NO_LIFE, type Portfolio } from '../annuity/portfolio';
import { type PolicyRecord, PortfolioBuilder } from '../annuity/portfolio-builder';
import { TERM_RULES, type Timing } from '../annuity/terms';
import { dateComplaint, type PackedDate, parseDate } from '../common/dates';
import { invalidRows, listSome, type RowProblem } from '../common/errors';
import type { Sex } from '../survival/mortality';
import { readCsv, type Row } from './csv';
import { countLines, type TextFile } from './text';

const COLUMNS = [
  'id',
  'segment',
  'sex',
  'birth_date',
  'annual_amount',
  'count',
  'frequency',
  'timing',
  'second_sex',
  'second_birth_date',
  'reversion',
  'reversion_to_first',
  'deferment_years',
  'term_years',
  'guarantee_years',
  'death_benefit',
  'technical_rate',
] as const;
type Column = (typeof COLUMNS)[number];

const LAYOUT = { columns: COLUMNS, required: [['birth_date'], ['annual_amount']] } as const;

export const SEX_WORDS: ReadonlyMap<string, Sex> = new Map([
  ['m', 'MALE'],
  ['f', 'FEMALE'],
  ['u', 'UNKNOWN'],
  ['male', 'MALE'],
  ['female', 'FEMALE'],
  ['unknown', 'UNKNOWN'],
]);
const TIMING_WORDS = new Map<string, Timing>([
  ['arrears', 'ARREARS'],
  ['advance', 'ADVANCE'],
]);

export type InvalidRows = 'ABORT' | 'SKIP';

export interface PortfolioFile {
  readonly portfolio: Portfolio;
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
}

function readDate(row: Row<Column>, column: Column): PackedDate | undefined {
  const text = row.text(column);
  if (text === undefined) return undefined;
  return parseDate(text) ?? row.reject(column, dateComplaint(text.slice(0, 60)));
}

function readPolicy(row: Row<Column>): PolicyRecord | undefined {
  row.require('birth_date', 'annual_amount');
  const policy = {
    id: row.text('id'),
    segment: row.text('segment'),
    sex: row.choice('sex', SEX_WORDS),
    birthDate: readDate(row, 'birth_date') ?? NO_LIFE,
    annualAmount: row.quantity('annual_amount', POLICY_RULES.annualAmount) ?? 0,
    count: row.quantity('count', POLICY_RULES.count),
    frequency: row.number('frequency', TERM_RULES.frequency),
    timing: row.choice('timing', TIMING_WORDS),
    secondSex: row.choice('second_sex', SEX_WORDS),
    secondBirthDate: readDate(row, 'second_birth_date'),
    reversion: row.number('reversion', TERM_RULES.reversion),
    reversionToFirst: row.number('reversion_to_first', TERM_RULES.reversionToFirst),
    defermentYears: row.number('deferment_years', TERM_RULES.defermentYears),
    termYears: row.number('term_years', TERM_RULES.termYears),
    guaranteeYears: row.number('guarantee_years', TERM_RULES.guaranteeYears),
    deathBenefit: row.quantity('death_benefit', POLICY_RULES.deathBenefit),
    technicalRate: row.number('technical_rate', POLICY_RULES.technicalRate),
  };
  const impliesSecondLife = policy.reversion || (policy.secondSex ?? 'UNKNOWN') !== 'UNKNOWN';
  if (impliesSecondLife && row.text('second_birth_date') === undefined) {
    row.reject(
      'second_birth_date',
      'is empty, but the row has a reversion or a second_sex. Fill it in, or clear those.',
    );
  }
  return row.isValid ? recordOf(policy, row.line) : undefined;
}

/** Collects the lines of valid rows that their owner should look at all the same. */
class Doubts {
  private readonly ids = new Set<string>();
  private readonly lines = new Map<string, number[]>();

  inspect(policy: PolicyRecord): void {
    const twoLives = policy.secondBirthDate !== NO_LIFE;
    const idsBefore = this.ids.size;
    if (this.ids.add(policy.id).size === idsBefore) {
      this.note('The id repeats an earlier one, and both rows are valued', policy);
    }
    if (policy.sex === 'UNKNOWN' || (twoLives && policy.secondSex === 'UNKNOWN')) {
      this.note('A life has no sex, and will be valued on the mortality\'s "table"', policy);
    }
    if (twoLives && policy.reversion === 0 && policy.reversionToFirst === 1) {
      this.note('There is a second life but no reversion, so it receives nothing', policy);
    }
    if (!twoLives && policy.reversionToFirst !== 1) {
      this.note('There is no second life, so reversion_to_first has no effect', policy);
    }
    if (policy.guaranteeYears > policy.termYears) {
      this.note('The guarantee is longer than the term, and ends with it', policy);
    }
    if (policy.annualAmount === 0 && policy.deathBenefit === 0) {
      this.note('The policy pays nothing', policy);
    }
  }

  private note(doubt: string, { line }: PolicyRecord): void {
    const lines = this.lines.get(doubt);
    if (lines) lines.push(line);
    else this.lines.set(doubt, [line]);
  }

  warnings(): string[] {
    return [...this.lines].map(
      ([doubt, lines]) => `${doubt}: line ${listSome(lines.map(String), 5)}.`,
    );
  }
}

export function readPortfolio(file: TextFile, onInvalidRows: InvalidRows): PortfolioFile {
  const builder = new PortfolioBuilder(countLines(file.text));
  const doubts = new Doubts();
  const { problems, warnings } = readCsv(file, LAYOUT, (row) => {
    const policy = readPolicy(row);
    if (!policy) return;
    builder.add(policy);
    doubts.inspect(policy);
  });
  if (problems.length > 0 && onInvalidRows === 'ABORT') {
    const remedy = 'Correct them, or ask to skip them (invalidRows: SKIP, or --skip-invalid-rows).';
    throw invalidRows(file.name, problems, ` Nothing was imported. ${remedy}`);
  }
  const portfolio = builder.build();
  if (portfolio.size === 0) throw invalidRows(file.name, problems, ' No valid row is left.');
  return { portfolio, skipped: problems, warnings: [...warnings, ...doubts.warnings()] };
}
