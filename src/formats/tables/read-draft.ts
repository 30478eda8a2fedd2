import { present } from '../../core/common/warning';
import { invalidFile } from '../source';
import { scaled } from '../tabular/number-forms';
import { quoted } from '../tabular/words';
import type { Draft } from './drafts';
import { type Figure, readFigures } from './figures';
import type { FoundRates, FoundScale, TableOptions, TableYears } from './found-table';
import type { Grid } from './grid';
import { foundInRows } from './rates';
import { scaleOfRows } from './scales';
import { exponentIn, type Measure, wordsOf } from './vocabulary';
import { yearsOf } from './years';

/** A draft that is a table, with what its sheet adds. */
export interface Candidate {
  readonly draft: Draft;
  readonly measure: Measure;
  /** Whether nothing but its figures says what they are. */
  readonly isGuess: boolean;
  readonly sheetTitles: readonly string[];
  /** Whether other columns of figures share its ages. */
  readonly hasNeighbours: boolean;
  /** The headings of the select rates beside it. */
  readonly durations: readonly string[];
}

/** No population's mortality falls faster than this each year, at most ages. */
const MAX_IMPROVEMENT = 0.1;
const AGE_REACHED =
  'INSEE counts these rates by the age reached in the year. They are read at exact ages, so life ' +
  "expectancies come out about half a year above INSEE's own.";
const NEXT =
  'The table is by age next birthday, but each rate is applied from that exact age, a year late. Lower its ages by 1, and head them "age".';
const NEAREST =
  'The table is by age nearest birthday, and each rate is applied from that exact age.';

/** Zeros around a year's rates mean that it has none at those ages. */
function withoutPadding(figures: readonly Figure[]): Figure[] {
  const spans = new Map<number | undefined, [number, number]>();
  for (const { generation, age, value } of figures)
    if (value !== 0) spans.set(generation, [spans.get(generation)?.[0] ?? age, age]);
  return figures.filter(({ generation, age }) => {
    const span = spans.get(generation);
    return span && age >= span[0] && age <= span[1];
  });
}

/** In a select table by age at entry, the ultimate rates are those of so many years later. */
function yearsAhead({ place }: Grid, { draft, durations }: Candidate): number {
  const { heading, block, titles } = draft;
  if (/\+ ?\d/.test(block.ageHeading)) return 0;
  const written = /^(?:1[ ,]?000 ?)?[ql][_ ]?[({]?[xy] ?\+ ?(\d+)/i.exec(heading)?.[1];
  if (written) return Number(written);
  const isAtEntry =
    /^(iss|select|entry)|at (entry|issue|selection)/.test(wordsOf(block.ageHeading)) ||
    block.ageHeading.includes('[x]') ||
    durations.some((text) => /\[[xy]\] ?\+/.test(text)) ||
    titles.some((title) => /q\[x\] ?\+ ?t/.test(title));
  const duration = /^(?:\p{L}+\.? ?)?(\d\d?) ?(?:\+|and over|et plus)/iu.exec(heading)?.[1];
  if (!isAtEntry) return 0;
  // Durations count from 0 or from 1.
  if (duration) return Number(duration) - (/^\D*1$/.test(durations.at(0) ?? '') ? 1 : 0);
  if (!/^ult/i.test(heading)) return 0;
  throw invalidFile(
    place,
    `the ultimate rates stand beside ages at entry, ${quoted(block.ageHeading)}. Add a column of attained ages after them.`,
  );
}

function checkYearsOnce({ place }: Grid, { pieces, isWide, spots }: Draft): void {
  if (!isWide) return;
  const seen = new Map<string, { line: number; position: number }>();
  for (const spot of spots) {
    const earlier = seen.get(`${spot.year} ${spot.age}`);
    const isAcross = pieces[0].block.corner !== undefined;
    if (earlier && (isAcross ? earlier.line !== spot.line : earlier.position !== spot.position)) {
      throw invalidFile(
        place,
        `the year ${spot.year} has the same heading twice. Keep one, or give the range of one table (--range).`,
      );
    }
    seen.set(`${spot.year} ${spot.age}`, spot);
  }
}

export function readDraft(
  grid: Grid,
  candidate: Candidate,
  options: TableOptions,
): FoundRates | FoundScale {
  const { draft, measure, isGuess, sheetTitles, hasNeighbours } = candidate;
  const { place, document } = grid;
  const { block, heading, labels, titles, isWide, yearKey, sex, rest } = draft;
  checkYearsOnce(grid, draft);
  const read = readFigures(grid, draft, measure, hasNeighbours);
  const { hasUnit, exponent } = read;
  const texts = [
    heading,
    ...labels,
    block.ageHeading,
    block.corner ?? '',
    ...titles,
    ...sheetTitles,
  ];
  const words = texts.map(wordsOf).join(' ');
  const said = texts.slice(1).map(exponentIn).find(Boolean);
  if (measure === 'improvement') {
    const power = hasUnit ? 0 : options.ratesPer ? -Math.log10(options.ratesPer) : (said ?? 0);
    // A title's percent may be that of the long-term rate, or of a format that the cells have lost.
    if (
      !options.ratesPer &&
      power < 0 &&
      read.figures.every(({ value }) => Math.abs(value) < 0.2)
    ) {
      throw invalidFile(
        place,
        'its title gives a unit, but its improvement rates look like fractions. Say which with ratesPer (--rates-per).',
      );
    }
    const large = read.figures.filter(({ value }) => Math.abs(value) > MAX_IMPROVEMENT);
    const isUnitless = !hasUnit && !options.ratesPer && power === 0;
    // From a half, each rate is refused on its own line.
    if (
      isUnitless &&
      large.length > read.figures.length / 2 &&
      large.every(({ value }) => Math.abs(value) < 0.5)
    ) {
      throw invalidFile(
        place,
        `its improvement rates, such as ${large[0].value} on line ${large[0].line}, look like percentages. Give ratesPer (--rates-per): 100 if they are, or else 1.`,
      );
    }
    const rows = read.figures.map((row) => ({
      ...row,
      value: scaled(row.value, Math.round(power)),
    }));
    const description = [...texts, ...block.titles, ...block.footnotes].join(' ');
    return { scale: scaleOfRows(place, rows), description, warnings: read.warnings };
  }

  const isPadded =
    measure === 'qx' && (isWide || (sex && rest === '' && !/^q[xy]?$/i.test(heading)));
  const ahead = yearsAhead(grid, candidate);
  const figures = (isPadded && !yearKey ? withoutPadding(read.figures) : read.figures).map(
    (figure) => ({ ...figure, age: figure.age + ahead }),
  );
  if (figures.length === 0)
    throw invalidFile(place, `${draft.where} has no figure. Give qx or lx.`);
  const isCohortFile = /cohort \dx\d/.test(words);
  const { kind, warning }: { kind?: TableYears; warning?: string } = isWide
    ? options.yearsAre
      ? { kind: options.yearsAre }
      : yearsOf(place, figures, {
          words,
          corner: wordsOf(block.corner ?? ''),
          fileName: wordsOf(document.name),
        })
    : yearKey === 'year'
      ? { kind: options.yearsAre ?? (isCohortFile ? 'GENERATIONS' : 'CALENDAR_YEARS') }
      : { kind: yearKey && 'GENERATIONS' };
  // A title's "per 100,000" may be the births that the table starts from.
  const areFractions =
    (figures.some(({ age }) => age >= 70) &&
      figures.every(({ age, value }) => age < 70 || value <= 1)) ||
    (said === -5 && figures.every(({ value }) => value <= 1));
  const found = foundInRows(
    place,
    figures.map(({ value, ...row }) => ({ ...row, [measure]: value })),
    {
      hasUnit: hasUnit && measure === 'qx',
      ratesPer: options.ratesPer ?? (said && !areFractions ? 10 ** -said : undefined),
      isByCalendarYear: kind === 'CALENDAR_YEARS',
      dividedBy: 10 ** -exponent,
    },
  );
  const notes = `${words} ${block.footnotes.map(wordsOf).join(' ')}`;
  const isUnsaid =
    isGuess && !isWide && !sex && !/mortal|sterb|sterft|^t[a-z]{1,3} ?\d\d/.test(words);
  return {
    ...found,
    warnings: present([
      ...read.warnings,
      isGuess &&
        measure === 'lx' &&
        figures.every(({ value }) => value < 100) &&
        'The figures fall with age, so they were read as survivors. Check that they are not life expectancies.',
      isUnsaid &&
        `Nothing says what ${heading ? quoted(heading) : draft.where} holds. From its figures it was read as ${found.unit}. If that is right, head it ${measure}.`,
      /age atteint dans l annee/.test(notes) && AGE_REACHED,
      /age nearest birthday|\banb\b/.test(words) && NEAREST,
      /age next birthday/.test(words) && NEXT,
      ...found.warnings,
      warning,
    ]),
  };
}
