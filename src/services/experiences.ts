import type { RowProblem } from '../core/common/errors';
import { checkLabel } from '../core/common/rules';
import type { ExposureRecords } from '../core/mortality/experience/exposure-records';
import type { RecordsDraw } from '../core/mortality/experience/generated-records';
import type { ExperienceOptions } from '../formats/experience/experience-file';
import type { FileSource } from '../formats/source';
import { now } from '../store/ids';
import { type ExperienceRecord, insertExperience } from '../store/repositories/experiences';
import type { Catalogue } from './catalogue';
import { newId } from './labels';

async function store(
  catalogue: Catalogue,
  mutation: string,
  record: Omit<ExperienceRecord, 'createdAt' | 'keptColumns'>,
  records: ExposureRecords,
  skipped: readonly RowProblem[],
): Promise<ExperienceRecord> {
  await catalogue.change(mutation, async (change) => {
    const whole = { ...record, keptColumns: records.keptColumns, createdAt: now() };
    if (await insertExperience(change.transaction, whole, records, skipped)) {
      change.note('added', 'experiences', record.id);
    }
  });
  const stored = await catalogue.experiences.get(record.id);
  catalogue.exposureRecords.prime(stored, records);
  return stored;
}

export async function importExperience(
  catalogue: Catalogue,
  source: FileSource,
  options: ExperienceOptions & { readonly name: string; readonly id?: string },
): Promise<ExperienceRecord> {
  const { name, id = newId('experience'), window = {}, merge = [] } = options;
  checkLabel('name', name);
  checkLabel('id', id);
  const file = await catalogue.desk.workers.run('readExperience', source, options);
  const { digest, reading, warnings, codeGuess, totals, counts } = file;
  const asked = { id, name, window, merge: [...new Set(merge)], isGenerated: false };
  const record = { ...asked, digest, reading, warnings, codeGuess, ...totals, ...counts };
  return store(catalogue, 'importExperience', record, file.records, file.skipped);
}

export async function generateExperience(
  catalogue: Catalogue,
  id: string,
  draw: RecordsDraw,
): Promise<ExperienceRecord> {
  checkLabel('id', id);
  const { records, digest, totals } = await catalogue.desk.workers.run('generateExperience', draw);
  const record = {
    id,
    name: 'Generated records (nobody in them exists)',
    digest,
    isGenerated: true,
    window: { from: `${draw.years.from}-01-01`, to: `${draw.years.to}-12-31` },
    merge: [],
    warnings: [],
    ...totals,
    rowCount: records.size,
    duplicatesMerged: 0,
    contractsMerged: 0,
    zeroLengthStays: 0,
    outsideWindow: 0,
  };
  return store(catalogue, 'generateExperience', record, records, []);
}
