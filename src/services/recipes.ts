import type { TableRecipe } from '../core/survival/composition';
import type { DescribedTable } from '../core/survival/inheritance';
import type { Scale } from '../core/survival/scale';
import { scaleHash, tableHash } from '../formats/hashes';
import { FORMULAS } from '../formats/tables/scales';
import type { RecipeSource, TableRecipeRecord } from '../store/repositories/recipes';
import type { Catalogue } from './catalogue';
import { allInOrder } from './quotes/resolution';

/** `argument` is where the user gave the id. */
export async function describedTable(
  catalogue: Catalogue,
  id: string,
  argument: string,
): Promise<DescribedTable & { readonly name: string }> {
  const table = await catalogue.table(id, argument);
  const { name, warnings, sex, country, isGeneralPopulation } = await catalogue.describe(
    'TABLE',
    id,
  );
  return { table, name, warnings, sex, country, isGeneralPopulation };
}

export function tableSource(
  usedAs: string,
  { table }: Pick<DescribedTable, 'table'>,
): RecipeSource {
  return { usedAs, kind: 'TABLE', id: table.id, sha256: tableHash(table) };
}

export function scaleSource(scale: Scale): RecipeSource {
  return { usedAs: 'scale', kind: 'SCALE', id: scale.id, sha256: scaleHash(scale) };
}

/** The sources that have a row in the store, and so could be deleted. */
export async function storedAmong(
  catalogue: Catalogue,
  sources: readonly RecipeSource[],
): Promise<RecipeSource[]> {
  const isBuiltIn = await Promise.all(
    sources.map(async ({ kind, id }) => kind !== 'SCALE' && catalogue.tables.isBuiltIn(id)),
  );
  return sources.filter((_, i) => !isBuiltIn[i]);
}

export interface ResolvedRecipe {
  readonly recipe: TableRecipe;
  readonly record: TableRecipeRecord;
  /** The recipe in a sentence. */
  readonly source: string;
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(10))} %`;

/** Turns a recipe's ids into values. */
export async function resolveRecipe(
  catalogue: Catalogue,
  given: TableRecipe<string, string>,
): Promise<ResolvedRecipe> {
  const find = (id: string, argument: string) => describedTable(catalogue, id, argument);
  const { kind } = given;
  if (kind === 'SPLICE') {
    const { fromAge } = given;
    const [younger, older] = await allInOrder([
      find(given.younger, 'younger'),
      find(given.older, 'older'),
    ]);
    return {
      recipe: { ...given, younger, older },
      record: {
        kind,
        fromAge,
        sources: [tableSource('younger', younger), tableSource('older', older)],
      },
      source: `Table ${given.younger} below age ${fromAge}, and table ${given.older} from that age.`,
    };
  }
  if (kind === 'BLEND') {
    const parts = await allInOrder(
      given.parts.map(async ({ table, weight }, i) => ({
        table: await find(table, `parts[${i}].table`),
        weight,
      })),
    );
    const sources = parts.map(({ table, weight }, i) => ({
      ...tableSource(`parts[${i}].table`, table),
      weight,
    }));
    const shares = given.parts.map(({ table, weight }) => `${percent(weight)} of table ${table}`);
    return {
      recipe: { kind, parts },
      record: { kind, sources },
      source: `The death rates of ${shares.join(' plus ')}.`,
    };
  }
  const table = await find(given.table, 'table');
  const sources = [tableSource('table', table)];
  switch (kind) {
    case 'PERCENTAGE':
      return {
        recipe: { ...given, table },
        record: { kind, sources, factor: given.factor },
        source: `${percent(given.factor)} of the death rates of table ${given.table}.`,
      };
    case 'PERIOD':
      return {
        recipe: { ...given, table },
        record: { kind, sources, year: given.year },
        source: `The death rates of table ${given.table} in ${given.year}.`,
      };
    case 'IMPROVEMENT': {
      const { baseYear } = given;
      const { scale } = await catalogue.scales.get(given.scale, 'scale');
      return {
        recipe: { ...given, table, scale },
        record: {
          kind,
          sources: [...sources, scaleSource(scale)],
          baseYear,
          scaleConvention: scale.convention,
        },
        source: `Table ${given.table}, improved from ${baseYear} by scale ${scale.id} as ${FORMULAS[scale.convention]}.`,
      };
    }
    case 'SHIFT': {
      const { by, bands, year } = given.shifts;
      const of =
        by === 'GENERATION'
          ? 'year of birth'
          : year === undefined
            ? 'age reached'
            : `age in ${year}`;
      const list = bands.map(({ from, to, shift }) => `${from}-${to}: ${shift}`).join(', ');
      return {
        recipe: { ...given, table },
        record: { kind, sources, year },
        source: `Table ${given.table} with its ages shifted by ${of} (${list}).`,
      };
    }
  }
}
