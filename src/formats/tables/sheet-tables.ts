import { DeskError } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import { quoted } from '../tabular/words';
import { seriesAcross } from './ages-across';
import { seriesDown } from './ages-down';
import { attempt } from './attempt';
import type { Block, Series } from './block';
import { isNumber } from './cells';
import { type Draft, draftsOf } from './drafts';
import type { FoundTable, TableOptions } from './found-table';
import type { Grid } from './grid';
import { livingStandardNames } from './insee';
import { verdictOn } from './measures';
import { isPlain, partsAmong } from './parts';
import { type Candidate, readDraft } from './read-draft';
import { isRedundant, type Judged } from './redundancy';
import { doubtOnSex } from './sex-doubts';
import {
  checkSoaBlock,
  isSoaBlock,
  isSoaScale,
  isSoaSelect,
  soaName,
  soaTitles,
} from './soa-export';
import { wordsOf } from './vocabulary';

export interface SheetTables {
  readonly tables: readonly FoundTable[];
  /** Whether a heading names a measure, or years head the figures. */
  readonly isEvident: boolean;
  /** Whether it has ages that count up, as those of a file of people do not. */
  readonly hasAgeRun: boolean;
  /** Whether it has figures that nothing in it explains. */
  readonly mayHideTable: boolean;
  /** Why figures by age were found and gave no table; undefined if there are none. */
  readonly reason?: string;
}

/** Notes and contents have fewer figures than this. */
const MANY = 10;
const SELECT =
  'This is a select table. Only its ultimate part was read, so rates do not depend on the time since entry.';
const ATTAINED =
  'Its ages were taken as attained ages. If they are ages at entry, add a column of attained ages after the rates.';

const mayBeAtEntry = ({ heading, block }: Draft): boolean =>
  /^ult/i.test(heading) && /^(age|x|age x)$/.test(wordsOf(block.ageHeading));

export function seriesIn(grid: Grid, { yearsAre }: TableOptions, isSpaced: boolean): Series[] {
  const { series, lines } = seriesAcross(grid);
  const down = seriesDown(grid, lines, { isSpaced, isYearOfBirth: yearsAre === 'GENERATIONS' });
  return [...series, ...down].sort((a, b) => a.block.headerLine - b.block.headerLine);
}

function reasonFor(judged: readonly Judged[]): string | undefined {
  if (judged.length === 0) return undefined;
  const said = judged.flatMap(({ verdict }) => ('by' in verdict ? [] : (verdict.reason ?? [])));
  if (said.length > 0) return said[0];
  if (judged.some(({ verdict }) => verdict.measure === 'select'))
    return 'it has select rates by duration, and no ultimate ones. Give the ultimate rates by attained age.';
  const { block } = judged[0].draft;
  const headings = judged.slice(0, 10).map(({ draft }) => quoted(draft.heading));
  return (
    `there are ages in ${block.range}, but no column qx or lx among ${[...new Set(headings)].join(', ')}. ` +
    'If one holds death rates or survivors, map it with format.columns (--column), as in "#2=qx".'
  );
}

/** What the ONS writes on every sheet, to help its readers find their way. */
const GUIDANCE = /^(back to contents|this worksheet )/i;

function captionOf(draft: Draft): string | undefined {
  const { labels, heading, rest, isWide } = draft;
  const titles = draft.titles.filter((title) => !GUIDANCE.test(title));
  const texts = [
    titles.at(-1),
    titles.at(0),
    ...labels.toReversed(),
    !isWide && rest !== '' && heading,
  ];
  const caption = [...new Set(present(texts))].map((text) => text.slice(0, 120)).join(', ');
  return caption.replace(/\s+/g, ' ').slice(0, 200) || undefined;
}

/** Every table and scale of one sheet. */
export function tablesOnSheet(grid: Grid, options: TableOptions, isSpaced = false): SheetTables {
  const series = seriesIn(grid, options, isSpaced);
  if (series.length === 0) {
    const rows = grid.records.filter(({ cells }) => cells.filter(isNumber).length > 1);
    const isWide = rows.some(({ cells }) => cells.filter(isNumber).length >= MANY);
    return {
      tables: [],
      isEvident: false,
      hasAgeRun: false,
      mayHideTable: isWide || rows.length >= MANY,
    };
  }
  const first = series[0].block;
  const titles = new Map<Block, readonly string[]>();
  for (const { block } of series) {
    if (titles.has(block)) continue;
    const own = isSoaBlock(block) ? soaTitles(block, first) : block.titles;
    // A block with no title goes on from the one before.
    titles.set(block, own.length > 0 ? own : ([...titles.values()].at(-1) ?? []));
  }
  const sheetTitles = [grid.sheet.name, ...(titles.get(first) ?? [])];
  const drafts = draftsOf(series, grid, ({ block }) => titles.get(block) ?? []);
  const isMapped = drafts.some(({ mapped }) => /^(qx|lx|improvement)$/.test(mapped ?? ''));
  const judged = drafts.map((draft): Judged => {
    const { block, mapped } = draft;
    if (isMapped && !mapped) return { draft, verdict: { measure: 'other' } };
    if (isSoaBlock(block) && isSoaSelect(block)) return { draft, verdict: { measure: 'select' } };
    if (isSoaBlock(block) && isSoaScale(first))
      return { draft, verdict: { measure: 'improvement', by: 'HEADING' } };
    return { draft, verdict: verdictOn(draft, sheetTitles, options) };
  });
  const kept = judged.filter((one) => !isRedundant(one, judged));
  const found = kept.flatMap(({ draft, verdict }): Candidate[] => {
    if (!('by' in verdict)) return [];
    const isNeighbour = ({ draft: other, verdict: { measure } }: Judged): boolean =>
      other.block === draft.block &&
      other.where !== draft.where &&
      measure !== 'other' &&
      measure !== 'unknown';
    const { measure, by } = verdict;
    const hasNeighbours =
      kept.some(isNeighbour) ||
      (draft.sex !== undefined && !draft.yearKey && wordsOf(draft.heading) !== measure);
    const durations = judged
      .filter((one) => one.verdict.measure === 'select' && one.draft.block === draft.block)
      .map((one) => one.draft.heading);
    const isGuess = by === 'FIGURES';
    return [{ draft, measure, isGuess, sheetTitles, hasNeighbours, durations }];
  });
  // Beside a plain table, a column that only resembles rates and cannot be read is something else.
  const hasPlain = found.some(({ draft }) => isPlain(draft));
  const candidates = found.filter(
    (one) =>
      !hasPlain ||
      isPlain(one.draft) ||
      !one.isGuess ||
      !(attempt(() => readDraft(grid, one, options)) instanceof DeskError),
  );
  const unread = kept.filter(
    ({ draft, verdict }) =>
      (verdict.measure === 'unknown' || 'by' in verdict) &&
      !candidates.some((one) => one.draft === draft),
  );
  const isSelect = judged.some(({ verdict }) => verdict.measure === 'select');

  const parts = partsAmong(candidates.map(({ draft }) => draft));
  const tables = candidates.map((candidate, i): FoundTable => {
    const { draft } = candidate;
    const { block, sex } = draft;
    const notes = present([
      isSelect && (mayBeAtEntry(draft) ? `${SELECT} ${ATTAINED}` : SELECT),
      doubtOnSex(draft, drafts, grid.sheet.name),
      ...unread
        .filter((one) => one.draft.block === block)
        .map(
          ({ draft: { heading, where } }) =>
            `The figures in ${where}${heading ? `, ${quoted(heading)},` : ''} do not look like death rates or survivors, and were not read. If they are, map them with format.columns (--column).`,
        ),
    ]);
    const name = isSoaBlock(block)
      ? candidates.length > 1
        ? draft.titles[0]
        : soaName(first)
      : undefined;
    return {
      part: isSoaBlock(block) && candidates.length > 1 ? String(i + 1) : parts[i],
      title: name,
      caption: name ? undefined : captionOf(draft),
      sex,
      sheet: grid.sheet.name || undefined,
      range: block.range,
      ...livingStandardNames(grid, draft),
      read() {
        if (isSoaBlock(block)) checkSoaBlock(grid.place, block, first);
        const read = readDraft(grid, candidate, options);
        return { ...read, warnings: [...new Set(notes), ...read.warnings] };
      },
    };
  });
  return {
    tables,
    isEvident: hasPlain,
    hasAgeRun: series.some(
      ({ spots }) =>
        spots.filter(({ age }, i) => i > 0 && age === spots[i - 1].age + 1).length >=
        0.8 * spots.length,
    ),
    mayHideTable: judged.some(({ verdict }) => verdict.measure !== 'other'),
    reason: tables.length === 0 ? reasonFor(judged) : undefined,
  };
}
