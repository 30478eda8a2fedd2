import { describeProblem, listSome } from '../core/common/errors';
import { formatMoney, grouped } from '../core/common/money';
import type { PolicyRow, Preview } from '../formats/portfolio/preview';
import type { Reading } from '../formats/tabular/read-rows';

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  return rows.map((row) =>
    `  ${row.map((cell, i) => cell.padEnd(widths[i])).join('  ')}`.trimEnd(),
  );
}

/** Control characters in a user's file would act on the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').slice(0, 40);

export function readingReport({ sheet, headerLine, columns, notes }: Reading): string[] {
  return [
    [
      `The header is on line ${headerLine}${sheet ? ` of the sheet "${printable(sheet)}"` : ''}.`,
      ...notes,
    ].join(' '),
    ...aligned([
      ['Heading', 'Read as', 'Format'],
      ...columns.map(({ heading, column = '(not read)', format = '' }) => [
        printable(heading),
        column,
        format,
      ]),
    ]),
  ];
}

/** Each is shown only if one of the rows has it. */
const OPTIONAL_FIELDS = {
  life_id: 'lifeId',
  status: 'status',
  tranche: 'tranche',
  increase: 'increase',
  deferment_increase: 'defermentIncrease',
  mortality_class: 'mortalityClass',
  retirement_age: 'retirementAge',
  start_date: 'startDate',
  end_date: 'endDate',
  guarantee_end_date: 'guaranteeEndDate',
  deferment_years: 'defermentYears',
  term_years: 'termYears',
  guarantee_years: 'guaranteeYears',
} as const satisfies Record<string, keyof PolicyRow>;

const shown = (value: string | number = ''): string =>
  typeof value === 'number' ? String(Number(value.toFixed(4))) : printable(value);

export function previewReport(preview: Preview): string {
  const {
    reading,
    missing,
    policies,
    policyCount,
    memberCount,
    contractCount,
    annualAmount,
    badRowCount,
    problems,
  } = preview;
  const optional = Object.entries(OPTIONAL_FIELDS).filter(([, field]) =>
    policies.some((policy) => policy[field]),
  );
  const size =
    memberCount === policyCount
      ? `${grouped(policyCount)} good rows`
      : `${grouped(policyCount)} good benefits of ${grouped(memberCount)} members`;
  const rows = policies.map((policy) => [
    String(policy.line),
    printable(policy.id),
    policy.sex,
    policy.birthDate,
    formatMoney(policy.annualAmount),
    String(policy.count),
    String(policy.frequency),
    policy.secondBirthDate ?? (policy.hasAssumedSpouse ? '(assumed)' : ''),
    String(policy.reversion),
    ...optional.map(([, field]) => shown(policy[field])),
  ]);
  const headings = [
    'line',
    'id',
    'sex',
    'birth_date',
    'annual_amount',
    'count',
    'frequency',
    'second_birth_date',
    'reversion',
    ...optional.map(([heading]) => heading),
  ];
  const findings =
    missing.length > 0
      ? [`Still needed: ${missing.join('; ')}.`]
      : [
          ...aligned([headings, ...rows]),
          '',
          `${size}: ${grouped(contractCount)} contracts, paying ${grouped(formatMoney(annualAmount))} a year.`,
          ...(badRowCount > 0
            ? [
                `${grouped(badRowCount)} bad rows:`,
                listSome(problems.map(describeProblem), 20, '\n'),
              ]
            : []),
        ];
  return [...readingReport(reading), '', ...findings, 'Nothing was stored.'].join('\n');
}
