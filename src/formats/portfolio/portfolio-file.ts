import type { Portfolio } from '../../core/annuity/portfolio';
import { PortfolioBuilder } from '../../core/annuity/portfolio-builder';
import { DeskError, invalidRows, listSome, type RowProblem } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import { packedDay } from '../births';
import type { Document } from '../document';
import { type Reading, readRows, type RowsReport } from '../tabular/read-rows';
import { quoted } from '../tabular/words';
import { asAnnualAmounts, type FileColumn, mostPolicies } from './benefit-columns';
import {
  amountWarnings,
  durationWarnings,
  exitWarnings,
  newlyReadWarnings,
} from './column-warnings';
import { LineWarnings } from './line-warnings';
import { inspectPolicy, inspectWhole } from './plausibility';
import { PolicyReader, type PolicyRow, rejectFault } from './policy-reader';
import {
  headingOf,
  leavingUnread,
  type PortfolioHeader,
  portfolioHeader,
  type PortfolioOptions,
} from './portfolio-header';

export type InvalidRows = 'ABORT' | 'SKIP';

export interface PortfolioFile {
  readonly portfolio: Portfolio;
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
  readonly reading: Reading;
}

type PoliciesReport = RowsReport & { readonly portfolio: Portfolio };

/** One reading of a file's rows. */
interface Pass extends PoliciesReport {
  readonly file: PortfolioHeader;
  readonly options: PortfolioOptions;
  /** The life id on each bad line that has one. */
  readonly badLines: ReadonlyMap<number, string>;
  /** The same for the good lines that were left out. */
  readonly leftOut: ReadonlyMap<number, string>;
}

/** Ends a pass, so that the next can do without a tentative column. */
class UnusableColumn extends Error {
  constructor(
    readonly column: FileColumn,
    { line, message }: RowProblem,
  ) {
    super(`on line ${line} ${message}`);
  }
}

/** A row that is bad anyway says nothing of a column. */
function checkTentative({ tentative }: PortfolioHeader, faults: readonly RowProblem[]): void {
  const blamed = faults.map(({ column }) => [...tentative].find((name) => name === column));
  if (blamed[0] && blamed.every(Boolean)) throw new UnusableColumn(blamed[0], faults[0]);
}

function readOnce(
  file: PortfolioHeader,
  options: PortfolioOptions,
  skippedMembers?: ReadonlySet<string>,
): Pass {
  const { document, layout, header, benefits, tentative } = file;
  const today = packedDay(Date.now());
  const builder = new PortfolioBuilder(mostPolicies(document, header, benefits));
  const noted = new LineWarnings();
  const reader = new PolicyReader(file, options, noted, today);
  const [badLines, leftOut] = [new Map<number, string>(), new Map<number, string>()];
  function noteBad(row: PolicyRow): void {
    const lifeId = reader.lifeIdOf(row);
    if (lifeId !== undefined) badLines.set(row.line, lifeId);
  }
  function visit(row: PolicyRow): void {
    const policies = reader.read(row);
    if (!row.isValid) {
      checkTentative(file, row.faults());
      return noteBad(row);
    }
    const lifeId = policies[0].scheme?.lifeId;
    if (lifeId !== undefined && skippedMembers?.has(lifeId))
      return void leftOut.set(row.line, lifeId);
    const disagreement = builder.disagreement(policies[0]);
    if (disagreement) {
      rejectFault(row, disagreement);
      if (tentative.has('life_id')) throw new UnusableColumn('life_id', row.faults()[0]);
      return noteBad(row);
    }
    for (const policy of policies) {
      builder.add(policy);
      inspectPolicy(policy, today, noted);
    }
  }
  const report = readRows(document, layout, visit, header, noteBad);
  const { births } = reader;
  // Only the whole column shows that its ages are exact.
  if (births.hasFractions && options.ageBasis === undefined) {
    return readOnce(file, { ...options, ageBasis: 'EXACT' }, skippedMembers);
  }
  const portfolio = builder.build();
  const { reading } = report;
  const hasBirthDates = reading.columns.some(({ column }) => column === 'birth_date');
  inspectWhole(portfolio, { hasBirthDates, idHeading: headingOf(file, 'id') }, noted);
  const warnings = [
    ...report.warnings,
    ...file.warnings,
    ...newlyReadWarnings(file, reading, portfolio, today),
    ...exitWarnings(reading),
    ...births.warnings(),
    ...reading.columns
      .filter(({ column }) => column === 'second_age' && !births.canReadAges)
      .map(({ heading }) => `Column ${quoted(heading)} was not read, since there is no reversion.`),
    ...amountWarnings(file, reading, portfolio),
    ...durationWarnings(reading),
    ...noted.sentences(),
  ];
  return {
    ...asAnnualAmounts(report, benefits),
    portfolio,
    warnings,
    file,
    options,
    badLines,
    leftOut,
  };
}

/** Reads the file with as many of its tentative columns as it allows. */
function readUsable(file: PortfolioHeader, options: PortfolioOptions): Pass {
  try {
    return readOnce(file, options);
  } catch (error) {
    if (error instanceof UnusableColumn) {
      return readUsable(leavingUnread(file, [error.column], error.message), options);
    }
    if (!(error instanceof DeskError) || file.tentative.size === 0) throw error;
    // If the fault lies elsewhere, this throws it again.
    const reason = `they stop the import. ${error.message}`;
    return readOnce(leavingUnread(file, [...file.tentative], reason), options);
  }
}

/** Each problem names its member, where the file has life ids. */
function namedProblems({ problems, badLines }: Pass): RowProblem[] {
  return problems.map((problem) => {
    const member = badLines.get(problem.line);
    const isNamed = member === undefined || problem.message.includes(`member ${member}`);
    const isLineAlone = member === `on line ${problem.line}`;
    if (isNamed || isLineAlone) return problem;
    return { ...problem, message: `member ${member}: ${problem.message}` };
  });
}

/** Half a member would be valued as a whole one, so a bad row takes the member's others with it. */
function withoutBadMembers(first: Pass): PoliciesReport {
  const { file, options, badLines, portfolio } = first;
  const problems = namedProblems(first);
  if (badLines.size === 0 || portfolio.size === 0) return { ...first, problems };
  const lineOf = new Map([...badLines].reverse().map(([line, member]) => [member, line]));
  const second = readOnce(file, options, new Set(lineOf.keys()));
  for (const [line, member] of second.leftOut) {
    if (badLines.has(line)) continue;
    const message = `member ${member} is left out whole, since line ${lineOf.get(member)} is bad. Correct that line.`;
    problems.push({ line, message });
  }
  return { ...second, problems: problems.sort((a, b) => a.line - b.line) };
}

/** A row whose fields are out of place may not show its life id. */
function strayRowWarnings({ problems, portfolio, file }: Pass): string[] {
  const canSplit = portfolio.columns.member && file.benefits.length === 0;
  const lines = canSplit
    ? problems.filter(({ column }) => !column).map(({ line }) => String(line))
    : [];
  return present([
    lines.length > 0 &&
      `The member on line ${listSome(lines, 5)} could not be told for sure, and may be valued without that benefit.`,
  ]);
}

function goodMembers(pass: Pass): PoliciesReport {
  const { place, portfolio, problems, reading, warnings } = withoutBadMembers(pass);
  return {
    place,
    portfolio,
    problems,
    reading,
    warnings: [...warnings, ...strayRowWarnings(pass)],
  };
}

/** Reads every row, and returns the good members beside the faults of the others. */
export function readPolicies(file: PortfolioHeader, options: PortfolioOptions): PoliciesReport {
  return goodMembers(readUsable(file, options));
}

export function readPortfolio(
  document: Document,
  onInvalidRows: InvalidRows,
  options: PortfolioOptions = {},
): PortfolioFile {
  const pass = readUsable(portfolioHeader(document, options), options);
  if (pass.problems.length > 0 && onInvalidRows === 'ABORT') {
    const remedy = 'Correct them, or ask to skip them (invalidRows: SKIP, or --skip-invalid-rows).';
    throw invalidRows(pass.place, namedProblems(pass), ` Nothing was imported. ${remedy}`);
  }
  const { place, portfolio, problems, warnings, reading } = goodMembers(pass);
  if (portfolio.size === 0) throw invalidRows(place, problems, ' No valid row is left.');
  return { portfolio, skipped: problems, warnings, reading };
}
