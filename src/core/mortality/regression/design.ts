import { badField } from '../../common/errors';
import { fitFailed } from '../cells';
import { type Profile, SLOT } from './laws';
import { type Factor, MAX_PARAMETERS, quotedList } from './rating-factors';

/** A factor's coefficient. `level` is undefined for a linear factor. */
export interface Term {
  readonly slot: number;
  readonly column: string;
  readonly level?: string;
  /** How far what it multiplies varies. */
  readonly range: number;
}

/** The records, sorted into groups that have the same level of every factor. */
export interface Design {
  readonly terms: readonly Term[];
  /** By record. */
  readonly groups: Int32Array;
  /** By group: its level of each factor. */
  readonly levels: readonly (readonly number[])[];
  readonly profiles: readonly Profile[];
}

const MAX_GROUPS = 200_000;

function checkEstimable({ column, levels, isLinear }: Factor): void {
  if (levels.length < 2) {
    throw fitFailed(
      `The factor "${column}" has only the level "${levels[0].name}" in the records chosen. Leave it out.`,
    );
  }
  const spared = isLinear ? [] : levels.filter(({ deaths }) => deaths === 0);
  if (spared.length === 0) return;
  throw fitFailed(
    `The fit separates: the factor "${column}" has no death at the level ${quotedList(spared.map(({ name }) => name))}, ` +
      'whose mortality would be 0. Join that level to another, or leave out the factor.',
  );
}

function termsOf(factors: readonly Factor[]): Term[] {
  const terms = factors.flatMap(({ column, isLinear, levels, reference }): Omit<Term, 'slot'>[] => {
    const values = levels.map(({ value = 0 }) => value);
    if (isLinear) return [{ column, range: Math.max(...values) - Math.min(...values) }];
    return levels.flatMap(({ name }, i) =>
      i === reference ? [] : { column, level: name, range: 1 },
    );
  });
  if (terms.length <= MAX_PARAMETERS)
    return terms.map((term, i) => ({ ...term, slot: SLOT.FACTORS + i }));
  const [largest] = factors
    .filter(({ isLinear }) => !isLinear)
    .sort((a, b) => b.levels.length - a.levels.length);
  throw badField(
    'factors',
    `needs ${terms.length} parameters, and the most is ${MAX_PARAMETERS}. "${largest.column}" has ` +
      `${largest.levels.length} levels: group them, or take it in bands or as linear.`,
  );
}

/** The coefficients that apply at one level of each factor. */
export function profileAt(factors: readonly Factor[], levels: readonly number[]): Profile {
  let next = SLOT.FACTORS;
  return factors.flatMap(({ isLinear, levels: all, reference }, k) => {
    const [first, level] = [next, levels[k]];
    next += isLinear ? 1 : all.length - 1;
    if (isLinear) return { slot: first, value: Number(all[level].value) };
    return level === reference ? [] : { slot: first + level - Number(level > reference), value: 1 };
  });
}

export function designOf(size: number, factors: readonly Factor[]): Design {
  const terms = termsOf(factors);
  factors.forEach(checkEstimable);
  const groups = new Int32Array(size);
  let levels: number[][] = [[]];
  for (const { column, codes, levels: own } of factors) {
    const numbers = new Map<number, number>();
    const finer: number[][] = [];
    for (let i = 0; i < size; i++) {
      const key = groups[i] * own.length + codes[i];
      let group = numbers.get(key);
      if (group === undefined) {
        if (finer.length === MAX_GROUPS) {
          throw badField(
            'factors',
            `makes more than ${MAX_GROUPS} combinations of levels, once "${column}" is added. Round the numbers, or take them in bands.`,
          );
        }
        numbers.set(key, (group = finer.push([...levels[groups[i]], codes[i]]) - 1));
      }
      groups[i] = group;
    }
    levels = finer;
  }
  return { terms, groups, levels, profiles: levels.map((own) => profileAt(factors, own)) };
}
