import { yearOf } from '../../core/common/dates';
import { invalidRows, type RowProblem } from '../../core/common/errors';
import { formatMoney } from '../../core/common/money';
import { AMOUNT, SHARE } from '../../core/common/rules';
import {
  type FundContract,
  INCOME_BAND,
  MOST_CONTRACTS,
  type Seller,
} from '../../core/products/viager/contracts';
import { PROPERTY_VALUE } from '../../core/products/viager/pricing';
import { type AgeOptions, Births, packedDay } from '../births';
import type { Document } from '../document';
import { SEX_WORDS } from '../person-columns';
import { LineWarnings } from '../portfolio/line-warnings';
import type { InvalidRows } from '../portfolio/portfolio-file';
import { FIRST_BIRTH, SECOND_BIRTH } from '../portfolio/portfolio-layout';
import { pastLimit } from '../source';
import { type Reading, readRows } from '../tabular/read-rows';
import type { Row } from '../tabular/row';
import { FUND_LAYOUT, type FundColumn, INDEX_WORDS, OCCUPANCY_WORDS } from './fund-layout';

export interface FundFile {
  readonly contracts: readonly FundContract[];
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
  readonly reading: Reading;
}

type FundRow = Row<FundColumn>;

const LIVES = [
  { sexColumn: 'sex', birthColumns: FIRST_BIRTH },
  { sexColumn: 'second_sex', birthColumns: SECOND_BIRTH },
] as const;

function readSellers(row: FundRow, births: Births): Seller[] {
  return LIVES.flatMap(({ sexColumn, birthColumns }, place) => {
    const birthColumn = birthColumns.find((column) => row.hasColumn(column)) ?? birthColumns[0];
    // Files that code the sexes 1 and 2 write 0 where there is no second life.
    const hasNoSex = (row.text(sexColumn) ?? '0') === '0';
    if (place > 0 && hasNoSex && row.text(birthColumn) === undefined) return [];
    row.require(sexColumn, birthColumn);
    const sex = row.choice(sexColumn, SEX_WORDS);
    const birthDate = births.read(row, birthColumns);
    if (sex === 'UNKNOWN') {
      return row.reject(sexColumn, 'is unknown, but a fund is valued by sex. Give M or F.') ?? [];
    }
    return sex && birthDate ? { sex, birthDate } : [];
  });
}

function readContract(row: FundRow, births: Births): FundContract | undefined {
  const isMonthly = row.hasColumn('monthly_annuity');
  const annuityColumn = isMonthly ? 'monthly_annuity' : 'annual_annuity';
  row.require('value', 'bouquet', annuityColumn);
  const annuity = row.number(annuityColumn, AMOUNT) ?? 0;
  const contract = {
    id: row.text('id') ?? String(row.line),
    sellers: readSellers(row, births),
    incomeBand: row.number('income_band', INCOME_BAND),
    occupancy: row.choice('occupancy', OCCUPANCY_WORDS) ?? 'OCCUPIED',
    value: row.number('value', PROPERTY_VALUE) ?? Infinity,
    bouquet: row.number('bouquet', AMOUNT) ?? 0,
    // In float64, 12 x 100.1 is not the number 1201.2.
    annualAnnuity: isMonthly ? Number((12 * annuity).toPrecision(15)) : annuity,
    index: row.choice('index', INDEX_WORDS) ?? 'CONSUMER_PRICES',
    leavingPremium: row.number('leaving_premium', SHARE) ?? 0,
  };
  if (contract.bouquet > contract.value) {
    row.reject(
      'bouquet',
      `is ${formatMoney(contract.bouquet)}, which is above the value of ${formatMoney(contract.value)}. Correct one of the two.`,
    );
  }
  return row.isValid ? contract : undefined;
}

/** Above this share of the value, a year's annuity is beyond what any age would make fair. */
const HIGHEST_USUAL_ANNUITY = 0.5;
const USUAL_AGES = { from: 40, to: 110 };

export function readFund(
  document: Document,
  onInvalidRows: InvalidRows,
  ages: AgeOptions = {},
): FundFile {
  const births = new Births(ages);
  const today = packedDay(Date.now());
  const checks = new LineWarnings();
  const ids = new Set<string>();
  const contracts: FundContract[] = [];
  const { place, problems, warnings, reading } = readRows(document, FUND_LAYOUT, (row) => {
    const contract = readContract(row, births);
    if (!contract) return;
    if (contracts.push(contract) > MOST_CONTRACTS) {
      throw pastLimit(document.name, `has more than ${MOST_CONTRACTS} contracts. Split it.`);
    }
    const { id, value, bouquet, annualAnnuity, occupancy, leavingPremium } = contract;
    const agesToday = contract.sellers.map(({ birthDate }) => yearOf(today) - yearOf(birthDate));
    const found = [
      agesToday.some((age) => age < USUAL_AGES.from || age > USUAL_AGES.to) &&
        `A seller is under ${USUAL_AGES.from} or over ${USUAL_AGES.to} today, so the birth date may be wrong`,
      row.text('occupancy') === undefined &&
        'No occupancy is given, so the home is taken as occupied',
      annualAnnuity > 0 &&
        row.text('index') === undefined &&
        'No index is given, so the annuity follows consumer prices',
      ids.has(id) && 'The id repeats an earlier one, and both rows are valued',
      bouquet + annualAnnuity === 0 && 'There is neither bouquet nor annuity',
      annualAnnuity > HIGHEST_USUAL_ANNUITY * value && "A year's annuity is over half the value",
      occupancy === 'FREE' &&
        leavingPremium > 0 &&
        'The home is free, so its leaving premium has no effect',
    ];
    for (const warning of found) if (warning) checks.note(warning, row.line);
    ids.add(id);
  });
  // Only the whole column shows that its ages are exact.
  if (births.hasFractions && ages.ageBasis === undefined) {
    return readFund(document, onInvalidRows, { ...ages, ageBasis: 'EXACT' });
  }
  if (problems.length > 0 && (onInvalidRows === 'ABORT' || contracts.length === 0)) {
    const skip = contracts.length > 0 ? ', or ask to skip them (invalidRows: SKIP)' : '';
    throw invalidRows(place, problems, ` Nothing was imported. Correct them${skip}.`);
  }
  return {
    contracts,
    skipped: problems,
    warnings: [...warnings, ...births.warnings(), ...checks.sentences()],
    reading,
  };
}
