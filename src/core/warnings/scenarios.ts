import type { Warning } from '../common/warning';
import type { NamedModel } from '../mortality/correlation';
import { modelOfSex, type Simulation } from '../simulation/simulation';
import { type Notes, tablesThat } from './notes';
import { idOf, type TableUse } from './tables';

/** A table whose scenarios come from a model. */
export type MovedTable = TableUse & NamedModel;

/** The default model is of this country. */
const HOME = 'FR';

export function movedLives(uses: readonly TableUse[], simulation: Simulation): MovedTable[] {
  return uses.map((use) => ({ ...use, ...modelOfSex(simulation, use.sex) }));
}

export function movedIndex(uses: readonly TableUse[], simulation: Simulation): MovedTable[] {
  return uses.map((use) => ({
    ...use,
    model: simulation.indexModel ?? modelOfSex(simulation, use.sex).model,
    input: 'simulation.indexModel',
  }));
}

/** A French model may be there by default, so it is in doubt on any table not known to be French. */
function isForeign({ table, model }: MovedTable, notes: Notes): boolean {
  const [ofModel, ofTable] = [notes.get(model)?.country, notes.get(table)?.country];
  if (ofModel === undefined || ofModel === ofTable) return false;
  return ofTable !== undefined || ofModel === HOME;
}

export function modelWarnings(
  moved: readonly MovedTable[],
  { risks }: Simulation,
  notes: Notes,
): Warning[] {
  const foreign = moved.filter((one) => isForeign(one, notes));
  if (foreign.length === 0 || risks.every((risk) => risk === 'INDIVIDUAL')) return [];
  const listed = (of: (one: MovedTable) => string): string =>
    [...new Set(foreign.map(of))].join(' and ');
  const tables = foreign.map(({ table }) => idOf(table, notes));
  const models = listed(({ model }) => notes.get(model)?.id ?? model.id);
  const mayBeFrench = foreign.some(({ table }) => notes.get(table)?.country === undefined);
  const message =
    `${tablesThat(tables, 'takes its', 'take their')} trend risk from ${models}, fitted to ` +
    (mayBeFrench ? 'France, which may not be where these lives are. ' : 'another country. ') +
    `Name a model of their own population in ${listed(({ input }) => input)}` +
    (mayBeFrench ? ', or give a French table an id that starts with FR-.' : '.');
  return [{ code: 'DEFAULT_MODEL', message }];
}

/** The error of a regression covers the level of its tables. */
export function levelWarnings(lives: readonly TableUse[], simulation: Simulation): Warning[] {
  const isDrawn = simulation.risks.includes('PARAMETER') && simulation.law !== 'YEAR_OF_AGE';
  if (lives.every(({ table }) => isDrawn && table.estimationError)) return [];
  if (simulation.levelVolatility > 0) return [];
  const message =
    "The level volatility is 0, so the table's level is taken as certain and the risk is " +
    'understated. Set one: a study of your experience measures it, as levelVolatility.';
  return [{ code: 'NO_LEVEL_RISK', message }];
}

export function lawWarnings({ law, risks }: Pick<Simulation, 'law' | 'risks'>): Warning[] {
  if (law !== 'YEAR_OF_AGE' || risks.every((risk) => risk === 'INDIVIDUAL')) return [];
  const message =
    "The price rests on the first release's scenarios, in which mortality is certain until each " +
    "life's next birthday. They understate the risk. Quote again, under a new id, before signing.";
  return [{ code: 'SUPERSEDED_SCENARIOS', message }];
}
