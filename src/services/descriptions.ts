import type { SourceKind } from '../core/deals/source';
import type { Catalogue } from './catalogue';
import { type Description, descriptionOf } from './quotes/lookup';

async function describeTable(catalogue: Catalogue, id: string): Promise<Description> {
  const record = await catalogue.tables.get(id);
  if (record.modelId === null || (await catalogue.tables.isBuiltIn(id)))
    return descriptionOf(record);
  const [{ model }, experience, rated] = await Promise.all([
    catalogue.models.get(record.modelId),
    catalogue.experienceTables.find(id),
    catalogue.classTables.load(id),
  ]);
  return descriptionOf(record, { model, experience: experience?.recipe ?? rated });
}

/** What the store knows of a source, apart from its figures. */
export async function describeSource(
  catalogue: Catalogue,
  kind: SourceKind,
  id: string,
): Promise<Description> {
  if (kind === 'PORTFOLIO') {
    const { name, isSample, createdAt, dataKey, warnings } = await catalogue.portfolios.get(id);
    const day = createdAt.slice(0, 10);
    const origin = `${isSample ? 'Generated' : 'Imported'} on ${day}.`;
    return { name, origin, warnings, key: dataKey, importedOn: isSample ? undefined : day };
  }
  const { tables, models, curves } = catalogue;
  const repository = { TABLE: tables, MODEL: models, CURVE: curves }[kind];
  const description =
    kind === 'TABLE' ? await describeTable(catalogue, id) : descriptionOf(await repository.get(id));
  return (await repository.isBuiltIn(id)) ? description : { ...description, key: id };
}
