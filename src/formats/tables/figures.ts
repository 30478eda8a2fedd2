import { invalidRows, listSome, type RowProblem } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import type { DecimalMark } from '../source';
import { markShownBy, NumberColumn } from '../tabular/number-column';
import type { Sheet } from '../tabular/sheet';
import { Survey } from '../tabular/survey';
import { quoted, simplify } from '../tabular/words';
import type { Spot } from './block';
import { isEmpty } from './cells';
import type { Draft } from './drafts';
import type { Grid } from './grid';
import { exponentIn, type Measure, wordsOf } from './vocabulary';

export interface Figure {
  readonly line: number;
  readonly age: number;
  readonly generation?: number;
  readonly value: number;
}

export interface Figures {
  /** In order of year, then age. */
  readonly figures: readonly Figure[];
  /** The power of ten by which the heading's unit has divided them; 0 if it has none. */
  readonly exponent: number;
  /** Whether the heading or the cells have said per how many they are. */
  readonly hasUnit: boolean;
  readonly warnings: readonly string[];
}

/** From this age, a column may simply stop. */
const LAST_AGES = 100;
const NOT_ENGLISH =
  /^(alter|leeftijd|edad|eta)\b|\b(revolu|quotient|surviv(ants|ie)|deces|taux|annee)/;

/** A draft's own cells stand as the first column, and those around them as the second. */
function surveyOf({ spots, pieces }: Draft): Survey<DecimalMark> {
  const forEachRecord: Sheet['forEachRecord'] = (visit) => {
    for (const { cell, line } of spots) visit([cell], line);
    for (const { rows } of new Set(pieces.map(({ block }) => block)))
      for (const { cells, line } of rows) for (const cell of cells) visit(['', cell], line);
  };
  return new Survey({ head: [], forEachRecord }, 0, [0, 1], markShownBy);
}

/** The empty cells of a lone column up to its close: those at its two ends, and the holes between. */
function blanks(
  spots: readonly Spot[],
  figures: readonly Figure[],
  measure: Measure,
): Record<'edges' | 'holes', Spot[]> {
  const ends = new Map<number | undefined, { first: number; last: Figure; closing?: number }>();
  for (const figure of figures) {
    const known = ends.get(figure.generation);
    const isClosing =
      measure === 'qx' ? figure.value === 1 : measure === 'lx' && figure.value === 0 && known;
    ends.set(figure.generation, {
      first: known?.first ?? figure.age,
      last: figure,
      closing: known?.closing ?? (isClosing ? figure.age : undefined),
    });
  }
  const empty = spots.filter(
    ({ cell, age, year }) => isEmpty(cell) && age < (ends.get(year)?.closing ?? Infinity),
  );
  const isEdge = ({ age, year }: Spot): boolean => {
    const end = ends.get(year);
    return (
      end !== undefined && (age < end.first || (age > end.last.age && end.last.age >= LAST_AGES))
    );
  };
  return { edges: empty.filter(isEdge), holes: empty.filter((spot) => !isEdge(spot)) };
}

/** Reads a draft's cells. With `mayBeShort`, its ages may end before the block's, as beside other tables. */
export function readFigures(
  grid: Grid,
  draft: Draft,
  measure: Measure,
  mayBeShort: boolean,
): Figures {
  const { document, sheet, place } = grid;
  const { heading, block, isWide, spots } = draft;
  const exponent = exponentIn(heading.replace(/(?<=\d)(?=[%‰])/, ' '));
  const isOwnName = simplify(heading) === measure;
  const label = isOwnName || heading === '' || isWide ? measure : quoted(heading);
  const blocks = [...new Set(draft.pieces.map((piece) => piece.block))];
  let survey: Survey<DecimalMark> | undefined;
  const column = new NumberColumn(
    {
      type: 'rate',
      name: measure,
      label,
      position: 0,
      unit: { exponent },
      isOwnName,
      place,
      sheet,
      format: document.format,
      hasFrenchHeader: NOT_ENGLISH.test(wordsOf(`${block.ageHeading} ${heading}`)),
    },
    () => (survey ??= surveyOf(draft)),
  );

  const problems: RowProblem[] = blocks.flatMap((one) => one.problems);
  if (problems.length > 0) throw invalidRows(place, problems);
  const figures: Figure[] = [];
  for (const { line, age, year, cell } of spots) {
    if (isEmpty(cell)) continue;

    const value = column.read(typeof cell === 'string' ? cell.trim() : cell, line, undefined);
    if (typeof value === 'number') figures.push({ line, age, generation: year, value });
    else {
      const which = isWide ? `the figure of age ${age} in ${year}` : label;
      problems.push({ line, column: measure, message: `${which} ${value}` });
    }
  }
  figures.sort((a, b) => (a.generation ?? 0) - (b.generation ?? 0) || a.age - b.age);
  const isLone = problems.length === 0 && !mayBeShort && !isWide;
  const { edges, holes } = blanks(isLone ? spots : [], figures, measure);
  for (const { line } of holes)
    problems.push({ line, column: measure, message: `${label} is empty. Fill it in.` });
  const years = new Set(figures.map(({ generation }) => generation));
  const bareYear = isWide ? spots.find(({ year }) => !years.has(year)) : undefined;
  if (problems.length > 0) throw invalidRows(place, problems.slice(0, 1000));

  return {
    figures,
    exponent,
    hasUnit: column.hasUnit,
    warnings: [
      ...blocks.flatMap((one) => one.warnings),
      // A label merged down its rows is read for all of them.
      ...sheet.warnings(block.headerLine).filter((text) => !text.includes('merged')),
      ...column.findings().warnings,
      ...present([
        edges.length > 0 &&
          `${label} is empty on line ${listSome(
            edges.map(({ line }) => String(line)),
            5,
          )}, so the table has no rate of its own at those ages.`,
        bareYear && `The year ${bareYear.year} has no figure, and is not in the table.`,
      ]),
    ],
  };
}
