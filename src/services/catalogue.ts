import DataLoader from 'dataloader';
import { computeOn } from '../compute/computations';
import { takeTurn } from '../compute/event-loop';
import type { Portfolio } from '../core/annuity/portfolio';
import type { Computation } from '../core/common/computation';
import { DeskError } from '../core/common/errors';
import type { SourceKind } from '../core/deals/source';
import type { Curve } from '../core/market/curve';
import type { ExposureRecords } from '../core/mortality/experience/exposure-records';
import { knownUntilOf } from '../core/mortality/experience/known-until';
import type { PopulationRow } from '../core/mortality/population';
import type { FittedModel } from '../core/mortality/projection';
import type { MortalityTable } from '../core/survival/table';
import { builtInTable, isReplaceable } from '../formats/built-in';
import { COMMAND_LINE } from '../store/repositories/changes';
import { selectClassSets, selectClassTables } from '../store/repositories/class-sets';
import { selectCurves } from '../store/repositories/curves';
import { type EntryRecord, selectDeals, selectEntries } from '../store/repositories/deals';
import {
  type ExperienceRecord,
  selectExperiences,
  selectExposureRecords,
  selectSkipped,
} from '../store/repositories/experiences';
import { selectExperienceTables, selectObservations } from '../store/repositories/models';
import { selectPopulationRows, selectPopulations } from '../store/repositories/populations';
import {
  type PortfolioRecord,
  selectPolicies,
  selectPortfolios,
} from '../store/repositories/portfolios';
import { selectSavedQuotes } from '../store/repositories/saved-quotes';
import { selectScales } from '../store/repositories/scales';
import { selectModels, selectRates, selectTables } from '../store/repositories/tables';
import { selectFundContents, selectFunds } from '../store/repositories/viager-funds';
import type { Database } from '../store/schema';
import { builtInCurves, builtInModels, builtInTables } from './built-in-records';
import { type Change, changeStore } from './change-log';
import { describeSource } from './descriptions';
import type { Desk } from './desk';
import type { Caller } from './keys';
import type { Description, Lookup } from './quotes/lookup';
import { Resolution } from './quotes/resolution';
import {
  BATCHES,
  type Identified,
  listedBy,
  loaderById,
  Repository,
  type RepositoryOptions,
} from './repository';

/** Not shipped: nothing but the published figures may go by these names. */
const REGULATORY_TABLE = /^(TG[HF]-?05|TPRV-?93|TPG-?93|T[HF]-?00-?02)$/i;

function tableAdvice(id: string, nearest: string | undefined): string {
  if (!REGULATORY_TABLE.test(id) || nearest?.toLowerCase() === id.toLowerCase()) {
    return listedBy('tables')(id, nearest);
  }
  return (
    'The French regulatory tables are not built in. Import your own copy with the mutation ' +
    `importTables(file: ..., id: "${id}"), or with: longevity-desk import FILE --id ${id}. ` +
    'The published workbook TGF05-TGH05.xls needs no id.'
  );
}

/** A change that this request has stored. */
export interface StoredChange {
  readonly mutation: string;
  readonly ids: readonly string[];
}

/** The store as one request or command sees it. Its look-ups are batched and remembered. */
export class Catalogue implements Lookup {
  readonly stored: StoredChange[] = [];
  private readonly loaders: { clearAll(): unknown }[] = [];

  readonly portfolios = this.repository({
    kind: 'portfolio',
    table: 'portfolios',
    select: selectPortfolios,
    advice: listedBy('portfolios'),
  });
  readonly tables = this.repository({
    kind: 'table',
    table: 'mortality_tables',
    select: selectTables,
    builtIn: builtInTables,
    isReplaceable,
    advice: tableAdvice,
  });
  readonly scales = this.repository({
    kind: 'improvement scale',
    table: 'improvement_scales',
    select: selectScales,
    advice: listedBy('improvementScales'),
  });
  readonly models = this.repository({
    kind: 'mortality model',
    table: 'mortality_models',
    select: selectModels,
    builtIn: builtInModels,
    isReplaceable,
    advice: listedBy('mortalityModels'),
  });
  readonly populations = this.repository({
    kind: 'population',
    table: 'populations',
    select: selectPopulations,
    advice: listedBy('populations'),
  });
  readonly curves = this.repository({
    kind: 'curve',
    table: 'curves',
    select: selectCurves,
    builtIn: builtInCurves,
    advice: listedBy('curves'),
  });
  readonly experiences = this.repository({
    kind: 'experience',
    table: 'experiences',
    select: selectExperiences,
    advice: listedBy('experiences'),
  });
  readonly experienceTables = this.repository({
    kind: 'experience table',
    table: 'experience_tables',
    select: selectExperienceTables,
    advice: listedBy('experienceTables'),
  });
  readonly classSets = this.repository({
    kind: 'set of mortality classes',
    table: 'class_sets',
    select: selectClassSets,
    advice: listedBy('mortalityClassSets'),
  });
  readonly viagerFunds = this.repository({
    kind: 'viager fund',
    table: 'viager_funds',
    select: selectFunds,
    advice: listedBy('viagerFunds'),
  });
  readonly savedQuotes = this.repository({
    kind: 'saved quote',
    table: 'saved_quotes',
    select: selectSavedQuotes,
    advice: listedBy('savedQuotes'),
  });
  readonly deals = this.repository({
    kind: 'deal',
    table: 'deals',
    select: selectDeals,
    advice: listedBy('deals'),
  });

  // The bulky parts of records, read only when they are needed.
  readonly skippedRows = this.contents(selectSkipped);
  readonly observations = this.contents(selectObservations);
  readonly classTables = this.contents(selectClassTables);
  readonly fundContracts = this.contents(selectFundContents);
  private readonly rates = this.contents(selectRates);
  private readonly figures = this.contents(selectPopulationRows);
  /** By deal. */
  readonly entries = this.remembered(
    new DataLoader<string, EntryRecord[]>((ids) => selectEntries(this.desk.db, ids), BATCHES),
  );
  readonly exposureRecords = new DataLoader<ExperienceRecord, ExposureRecords, string>(
    async ([record]) => [await selectExposureRecords(this.desk.db, record)],
    { batch: false, cacheKeyFn: ({ digest }) => digest },
  );
  private readonly policies = new DataLoader<PortfolioRecord, Portfolio, string>(
    (records) => selectPolicies(this.desk.db, records),
    { cacheKeyFn: ({ dataKey }) => dataKey },
  );

  constructor(
    readonly desk: Desk,
    readonly caller: Caller,
  ) {}

  /** Turns inputs that name things by id into values. */
  get resolve(): Resolution {
    return new Resolution(this);
  }

  compute<Result>(computation: Computation<Result>): Promise<Result> {
    return computeOn(this.desk.workers, computation);
  }

  /** Changes the store in one transaction, which the change log shows as `mutation`. */
  async change<Result>(
    mutation: string,
    work: (change: Change) => Promise<Result>,
  ): Promise<Result> {
    const { keyId, attempt, isCommand } = this.caller;
    const author = isCommand ? COMMAND_LINE : { keyId, attempt, operation: mutation };
    const { result, ids } = await changeStore(this.desk.db, author, async (change) => ({
      result: await work(change),
      ids: [...change.ids],
    }));
    if (ids.length > 0) this.stored.push({ mutation, ids });
    this.forget();
    return result;
  }

  /** Has later fields of the same request read the store again. */
  forget(): void {
    for (const loader of this.loaders) loader.clearAll();
  }

  async portfolio(id: string, argument: string): Promise<Portfolio> {
    return this.policiesOf(await this.portfolios.get(id, argument));
  }

  async table(id: string, argument = 'id'): Promise<MortalityTable> {
    const table = (await this.tables.isBuiltIn(id)) ? builtInTable(id) : await this.storedTable(id);
    // Whoever asks for a table is about to compute on it.
    await takeTurn();
    if (table) return table;
    throw await this.tables.notFound(id, argument);
  }

  async curve(id: string, argument: string): Promise<Curve> {
    return { spotRates: (await this.curves.get(id, argument)).spotRates };
  }

  async model(id: string, argument: string): Promise<FittedModel> {
    return (await this.models.get(id, argument)).model;
  }

  describe(kind: SourceKind, id: string): Promise<Description> {
    return describeSource(this, kind, id);
  }

  async populationRows(id: string, argument: string): Promise<PopulationRow[]> {
    const found = await this.figures.load(id);
    if (found) return found.rows;
    throw await this.populations.notFound(id, argument);
  }

  async policiesOf(record: PortfolioRecord): Promise<Portfolio> {
    if (record.erasure) {
      throw new DeskError(
        'ERASED',
        `The rows of portfolio "${record.id}" were erased on ${record.erasure.erasedAt.slice(0, 10)}, ` +
          'so nothing can be computed or replayed on it. Its totals, saved quotes and deals stay. ' +
          'To compute again, import its file under another id, and compare their sha256.',
      );
    }
    const { recentPolicies } = this.desk;
    const portfolio = recentPolicies.get(record.dataKey) ?? (await this.policies.load(record));
    recentPolicies.set(record.dataKey, portfolio);
    return portfolio;
  }

  /** `knownUntil` is derived here, since released stores do not hold it. */
  private async storedTable(id: string): Promise<MortalityTable | undefined> {
    const [table, record] = await Promise.all([this.rates.load(id), this.tables.find(id)]);
    if (table && record?.composition)
      return { ...table, knownUntil: record.composition.knownUntil };
    if (!table || !record?.modelId) return table;
    const [{ model }, built, rated] = await Promise.all([
      this.models.get(record.modelId),
      this.experienceTables.find(id),
      this.classTables.load(id),
    ]);
    return { ...table, knownUntil: rated?.knownUntil ?? knownUntilOf(model, built?.study) };
  }

  private remembered<Loader extends { clearAll(): unknown }>(loader: Loader): Loader {
    this.loaders.push(loader);
    return loader;
  }

  private repository<Item extends Identified>(options: RepositoryOptions<Item>): Repository<Item> {
    const repository = new Repository(this.desk.db, options);
    this.remembered(repository.loader);
    return repository;
  }

  private contents<Item extends Identified>(
    select: (db: Database, ids: readonly string[]) => Promise<Item[]>,
  ) {
    return this.remembered(loaderById((ids) => select(this.desk.db, ids)));
  }
}
