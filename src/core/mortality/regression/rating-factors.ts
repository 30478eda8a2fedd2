import type { ClassBounds } from '../../annuity/classes';
import { badField, listSome } from '../../common/errors';
import { checkLength, PLAIN_NUMBER } from '../../common/rules';
import { SEXES } from '../../survival/mortality';
import type { ExposureRecords } from '../experience/exposure-records';

export interface FactorRequest {
  /** "sex", "amount", or a kept column. */
  readonly column: string;
  /** For numbers: where each band but the first starts. */
  readonly bands?: readonly number[];
  /** For numbers: one coefficient, for each unit. */
  readonly linear?: boolean;
  /** The level that the others are set against. Default: the one with the most deaths. */
  readonly reference?: string;
}

export interface Level {
  readonly name: string;
  readonly deaths: number;
  /** Of a linear factor. */
  readonly value?: number;
  /** The members of a portfolio that have this level, where a basis can tell. */
  readonly bounds?: ClassBounds;
}

/** A rating factor, read on some records. It has only the levels that they have. */
export interface Factor {
  readonly column: string;
  readonly isLinear: boolean;
  readonly levels: readonly Level[];
  readonly reference: number;
  /** Each record's level. */
  readonly codes: Uint16Array;
}

export const MAX_PARAMETERS = 100;

interface Coded {
  readonly levels: readonly Omit<Level, 'deaths'>[];
  readonly codes: ArrayLike<number>;
}

export const quotedList = (names: readonly string[]): string =>
  listSome(
    names.map((name) => `"${name}"`),
    20,
  );

/** A comma is a decimal mark, unless it could separate thousands. */
export function numberIn(text: string): number | undefined {
  const plain = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text) ? text : text.replace(',', '.');
  return PLAIN_NUMBER.test(plain) && Math.abs(Number(plain)) < 1e15 ? Number(plain) : undefined;
}

function banded(place: string, bands: readonly number[], values: ArrayLike<number>): Coded {
  checkLength(`${place}.bands`, bands, MAX_PARAMETERS);
  bands.forEach((start, i) => {
    if (Number.isFinite(start) && (i === 0 || start > bands[i - 1])) return;
    throw badField(`${place}.bands[${i}]`, `is ${start}. Give numbers in rising order.`);
  });
  const codes = new Uint16Array(values.length);
  for (let i = 0; i < values.length; i++) {
    let band = 0;
    while (band < bands.length && values[i] >= bands[band]) band++;
    codes[i] = band;
  }
  const names = bands.map((start, i) =>
    i + 1 < bands.length ? `${start} to ${bands[i + 1]}` : `${start} and over`,
  );
  return { levels: [`under ${bands[0]}`, ...names].map((name) => ({ name })), codes };
}

function amountBands(records: ExposureRecords, place: string, { bands }: FactorRequest): Coded {
  if (!records.hasAmounts)
    throw badField(`${place}.column`, 'is amount, but the records have none. Leave it out.');
  if (!bands)
    throw badField(
      `${place}.bands`,
      'is needed for amount. Give where each band but the first starts.',
    );
  const { levels, codes } = banded(place, bands, records.amount);
  const boundsOf = (i: number): ClassBounds => ({
    amountFrom: i > 0 ? bands[i - 1] : undefined,
    amountBelow: bands.at(i),
  });
  return { levels: levels.map((level, i) => ({ ...level, bounds: boundsOf(i) })), codes };
}

function coded(records: ExposureRecords, place: string, request: FactorRequest): Coded {
  const { column, bands, linear } = request;
  if (column === 'amount') return amountBands(records, place, request);
  const k = records.keptColumns.findIndex(({ name }) => name === column);
  if (k < 0 && column !== 'sex') {
    const known = ['sex', 'amount', ...records.keptColumns.map(({ name }) => name)];
    throw badField(
      `${place}.column`,
      `is "${column}", but the records have ${quotedList(known)}. To use another, import them with keepColumns.`,
    );
  }
  const { levels, statuses } =
    k < 0 ? { levels: SEXES, statuses: undefined } : records.keptColumns[k];
  const codes = k < 0 ? records.sex : records.kept[k];
  if (!bands && !linear) {
    const described = levels.map((name, i) => ({
      name,
      bounds: statuses && { status: statuses[i] },
    }));
    return { levels: described, codes };
  }
  const numbers = levels.map(numberIn);
  const values = new Float64Array(records.size).map((_, i) => {
    const value = numbers[codes[i]];
    if (value !== undefined) return value;
    throw badField(
      place,
      `takes "${column}" as numbers, but it has the value "${levels[codes[i]]}". Write numbers such as 1234.5, or leave out bands and linear.`,
    );
  });
  if (bands) return banded(place, bands, values);
  return { levels: levels.map((name, i) => ({ name, value: numbers[i] })), codes };
}

/** `place` names the request in messages. */
export function readFactor(
  records: ExposureRecords,
  place: string,
  request: FactorRequest,
): Factor {
  const { column, bands, linear: isLinear = false, reference: wanted } = request;
  if (isLinear && (bands || wanted !== undefined))
    throw badField(place, 'is linear, so it has no bands and no reference. Keep one or the other.');
  const all = coded(records, place, request);
  const [counts, deaths] = [new Int32Array(all.levels.length), new Int32Array(all.levels.length)];
  for (let i = 0; i < records.size; i++) {
    counts[all.codes[i]]++;
    deaths[all.codes[i]] += records.died[i];
  }
  const empty = bands ? all.levels.find((_, code) => counts[code] === 0) : undefined;
  if (empty) {
    throw badField(
      `${place}.bands`,
      `leaves no record in the band "${empty.name}". Use fewer bands.`,
    );
  }
  const present = all.levels.flatMap((level, code) => (counts[code] > 0 ? { level, code } : []));
  // The order of a file's rows must not change the order of the parameters.
  const { compare } = new Intl.Collator('en', { numeric: true });
  if (!bands) present.sort((a, b) => compare(a.level.name, b.level.name));
  const places = new Uint16Array(all.levels.length);
  present.forEach(({ code }, i) => (places[code] = i));
  const codes = new Uint16Array(records.size);
  for (let i = 0; i < codes.length; i++) codes[i] = places[all.codes[i]];
  const levels = present.map(({ level, code }) => ({ ...level, deaths: deaths[code] }));
  const most = Math.max(...deaths);
  const reference = levels.findIndex((level) =>
    wanted === undefined ? level.deaths === most : level.name === wanted,
  );
  if (reference >= 0) return { column, isLinear, levels, reference, codes };
  throw badField(
    `${place}.reference`,
    `is "${wanted}", but the records chosen have ${quotedList(levels.map(({ name }) => name))}. Choose one of them.`,
  );
}
