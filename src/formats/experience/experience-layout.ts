import { ANNUAL_AMOUNT, BIRTH_DATE, BIRTH_YEAR, ID, SEX } from '../person-columns';
import type { ColumnSpec, Layout } from '../tabular/layout';
import { wordKey, wordsFor } from '../tabular/words';

const COLUMNS = {
  // Before `id`, which would otherwise take the headings that they share.
  person: {
    type: 'text',
    english: [
      'person id',
      'life id',
      'insured id',
      'member id',
      'member number',
      'member no',
      'client id',
    ],
    french: [
      'n° assuré',
      'numéro assuré',
      'id assuré',
      'n° adhérent',
      'n° personne',
      'id personne',
      'n° client',
      'matricule',
    ],
  },
  id: ID,
  sex: SEX.first,
  birth_date: BIRTH_DATE.first,
  birth_year: BIRTH_YEAR.first,
  entry_date: {
    type: 'date',
    english: [
      'date in',
      'date of entry',
      'start date',
      'issue date?',
      'commencement date?',
      'inception date?',
      'entry?',
    ],
    french: [
      "date d'entrée",
      'date de début',
      'date de souscription?',
      "date d'effet?",
      "date d'adhésion?",
      'date de liquidation?',
      'entrée?',
    ],
  },
  exit_date: {
    type: 'date',
    english: ['date out', 'date of exit', 'end date?', 'termination date?', 'exit?'],
    french: ['date de sortie', 'date de fin?', 'sortie?'],
  },
  death_date: {
    type: 'date',
    english: ['date of death', 'dod'],
    french: ['date de décès', 'date dc'],
  },
  entry_age: {
    type: 'number',
    english: ['age at entry', 'age in', 'issue age?', 'age at issue?', 'age at commencement?'],
    french: ["âge d'entrée", "âge à l'entrée", 'âge à la souscription?', "âge à l'adhésion?"],
  },
  exit_age: {
    type: 'number',
    english: ['age at exit', 'age out'],
    french: ['âge de sortie', 'âge à la sortie'],
  },
  died: {
    type: 'word',
    english: ['dead', 'deceased', 'death?', 'event?'],
    french: ['décédé', 'décès?'],
  },
  exit_cause: {
    type: 'word',
    english: ['cause of exit', 'exit code', 'exit reason', 'exit type', 'status?', 'cause?'],
    french: [
      'code sortie',
      'cause de sortie',
      'motif de sortie',
      'type de sortie',
      'statut?',
      'motif?',
    ],
  },
  amount: {
    type: 'amount',
    english: ['annual amount', 'sum assured?', 'sum insured?', ...(ANNUAL_AMOUNT.english ?? [])],
    french: ['capital?', 'capital assuré?', ...(ANNUAL_AMOUNT.french ?? [])],
  },
} satisfies Record<string, ColumnSpec>;

export type ExperienceColumn = keyof typeof COLUMNS | `kept:${string}`;

export const BIRTHS = ['birth_date', 'birth_year'] as const;
export const CAUSES = ['died', 'exit_cause'] as const;

export const BY_DATES: Layout<ExperienceColumn> = {
  columns: COLUMNS,
  required: [BIRTHS, ['entry_date'], ['exit_date', 'death_date'], [...CAUSES, 'death_date']],
  either: [BIRTHS, CAUSES, ['entry_date', 'entry_age']],
};

/** The age at entry stands for the date of birth or of entry, whichever is missing. */
export const BY_ENTRY_AGE: Layout<ExperienceColumn> = {
  columns: COLUMNS,
  required: [['entry_age'], ['entry_date', ...BIRTHS], ...BY_DATES.required.slice(2)],
  either: [BIRTHS, CAUSES],
};

export const BY_AGES: Layout<ExperienceColumn> = {
  columns: COLUMNS,
  required: [['entry_age'], ['exit_age'], CAUSES],
  either: [[...BIRTHS, 'entry_date'], CAUSES, ['exit_age', 'exit_date', 'death_date']],
};

const DEAD = [
  '1',
  'd',
  'dead',
  'death',
  'died',
  'deceased',
  'dc',
  'décès',
  'décédé',
  'décédée',
  'mort',
];
const LEFT = [
  ...['lapse', 'lapsed', 'surrender', 'surrendered', 'withdrawal', 'withdrawn', 'transfer'],
  ...['transferred', 'matured', 'rachat', 'résiliation', 'démission', 'transfert', 'terme'],
];
/** The causes that need an exit date, as `wordKey` writes them. */
export const LEFT_ALIVE: ReadonlySet<string> = new Set(LEFT.map(wordKey));
const ALIVE = [
  ...['0', 'alive', 'active', 'in force', 'in payment', 'censored', 'other'],
  ...['vivant', 'vivante', 'actif', 'en cours', 'en service', 'présent', 'censuré', 'autre'],
  ...LEFT,
];
const OTHERWISE = 'To use other codes, list those of death in deathCodes';

export const CAUSE_WORDS = {
  died: wordsFor(`1 or yes for a death, and 0 or no otherwise. ${OTHERWISE}`, [
    [true, [...DEAD, 'true', 'yes', 'y', 'vrai', 'oui', 'o']],
    [false, [...ALIVE, 'false', 'no', 'n', 'faux', 'non']],
  ]),
  exit_cause: wordsFor(
    `1 or deceased for a death, and 0, 2, alive or other for the rest. ${OTHERWISE}`,
    [
      [true, DEAD],
      [false, [...ALIVE, '2']],
    ],
  ),
};
