import type { Timing } from '../../core/annuity/terms';
import type { Sex } from '../../core/survival/mortality';
import {
  AGE,
  ANNUAL_AMOUNT,
  BIRTH_DATE,
  BIRTH_YEAR,
  ID,
  SEX,
  SEX_SPELLINGS,
  SEX_WORDS,
} from '../person-columns';
import type { ColumnSpec, Layout } from '../tabular/layout';
import { wordsFor } from '../tabular/words';
import { SCHEME_COLUMNS } from './scheme-layout';

const COLUMNS = {
  id: { ...ID, dutch: ['polisnummer', 'polisnr', 'contractnummer'] },
  segment: {
    type: 'text',
    takesFirst: true,
    english: ['product?', 'scheme?', 'portfolio?'],
    french: ['produit?', 'portefeuille?', 'canton?'],
    dutch: ['regeling?', 'pensioenregeling?'],
  },
  sex: { ...SEX.first, dutch: ['geslacht', 'geslacht deelnemer'] },
  birth_date: {
    ...BIRTH_DATE.first,
    dutch: ['geboortedatum', 'geb datum', 'geboortedatum deelnemer'],
  },
  birth_year: { ...BIRTH_YEAR.first, dutch: ['geboortejaar'] },
  age: { ...AGE.first, dutch: ['leeftijd'] },
  annual_amount: {
    ...ANNUAL_AMOUNT,
    recentEnglish: [
      'total pension?',
      'current pension?',
      'total annual pension',
      'total pension pa',
      'current pension pa',
    ],
    dutch: [
      'jaarbedrag',
      'jaarpensioen',
      'pensioen per jaar',
      'jaaruitkering',
      'uitkering per jaar',
      'pensioen?',
      'ouderdomspensioen?',
      'aanspraak?',
      'uitkering?',
      'bedrag?',
    ],
  },
  monthly_amount: {
    type: 'amount',
    english: ['monthly pension', 'monthly annuity', 'monthly benefit', 'monthly payment'],
    french: ['rente mensuelle', 'montant mensuel', 'pension mensuelle', 'arrérage mensuel'],
    dutch: [
      'maandbedrag',
      'maandpensioen',
      'pensioen per maand',
      'maanduitkering',
      'uitkering per maand',
    ],
  },
  count: {
    type: 'amount',
    english: ['number of policies', 'number of contracts', 'policy count', 'contract count'],
    french: [
      'nb contrat',
      'nb contrats',
      'nombre de contrats',
      'nb polices',
      'nombre de polices',
      'effectif',
      'nombre?',
    ],
  },
  frequency: {
    type: 'word',
    english: ['payment frequency', 'payments per year', 'freq'],
    french: [
      'périodicité',
      'fractionnement',
      'fréquence',
      'fréquence de paiement',
      'périodicité de paiement',
    ],
    dutch: ['frequentie', 'betaalfrequentie', 'uitkeringsfrequentie'],
  },
  timing: {
    type: 'word',
    english: ['payment timing'],
    french: ['terme', 'type de terme', 'terme de paiement'],
    dutch: ['betaalmoment'],
  },
  second_sex: { ...SEX.second, dutch: ['geslacht partner', 'partner geslacht'] },
  second_birth_date: {
    ...BIRTH_DATE.second,
    dutch: ['geboortedatum partner', 'partner geboortedatum', 'geb datum partner'],
  },
  second_birth_year: BIRTH_YEAR.second,
  second_age: AGE.second,
  reversion: {
    type: 'fraction',
    usualMost: 1,
    dashIsEmpty: true,
    english: ['reversion rate', 'reversionary rate', 'spouse fraction', 'spouse proportion'],
    recentEnglish: [
      "spouse's fraction",
      "spouse's proportion",
      'spouse pension fraction',
      "spouse's pension fraction",
      'survivor fraction',
      'continuation fraction',
    ],
    dutch: ['partnerpercentage', 'percentage partnerpensioen', 'overgangspercentage'],
    french: [
      'taux de réversion',
      'tx réversion',
      'taux rev',
      'tx rev',
      'taux de réversion y',
      'taux de réversion xy',
    ],
  },
  reversion_to_first: {
    type: 'fraction',
    usualMost: 1,
    french: ['taux de réversion réciproque', 'réversion réciproque', 'taux de réversion yx'],
  },
  deferment_years: {
    type: 'number',
    dashIsEmpty: true,
    english: ['deferment', 'deferral years'],
    french: ['différé', 'durée du différé'],
  },
  term_years: {
    type: 'number',
    dashIsEmpty: true,
    english: ['remaining term'],
    french: ['durée restante', 'durée résiduelle'],
  },
  guarantee_years: {
    type: 'number',
    dashIsEmpty: true,
    english: ['guaranteed years', 'remaining guarantee'],
    french: ['annuités garanties', 'annuités garanties restantes', 'nb annuités garanties'],
  },
  death_benefit: {
    type: 'amount',
    dashIsEmpty: true,
    french: ['capital décès'],
    dutch: ['overlijdensuitkering'],
  },
  technical_rate: {
    type: 'fraction',
    usualMost: 0.08,
    english: ['guaranteed rate', 'technical interest rate'],
    french: ['taux technique', 'tx technique', 'taux tech', 'tmg?', 'taux minimum garanti?'],
  },
  ...SCHEME_COLUMNS,
} satisfies Record<string, ColumnSpec>;

export type PortfolioColumn = keyof typeof COLUMNS;

export const FIRST_BIRTH = ['birth_date', 'birth_year', 'age'] as const;
export const SECOND_BIRTH = ['second_birth_date', 'second_birth_year', 'second_age'] as const;
export const AMOUNTS = ['annual_amount', 'monthly_amount'] as const;
export const DURATIONS = {
  defermentYears: ['deferment_years', 'deferment_months'],
  termYears: ['term_years', 'term_months'],
  guaranteeYears: ['guarantee_years', 'guarantee_months'],
} as const;

export const PORTFOLIO_LAYOUT: Layout<PortfolioColumn> = {
  columns: COLUMNS,
  required: [FIRST_BIRTH, AMOUNTS],
  either: [FIRST_BIRTH, SECOND_BIRTH, AMOUNTS, ...Object.values(DURATIONS)],
  weight: 'count',
};

/** In a table, V may be the Spanish for a man. */
export const PORTFOLIO_SEX_WORDS = wordsFor<Sex>(SEX_WORDS.expected, [
  ...SEX_SPELLINGS,
  ['MALE', ['mannelijk']],
  ['FEMALE', ['v', 'vrouw', 'vrouwelijk']],
  ['UNKNOWN', ['onbekend']],
]);

export const FREQUENCY_WORDS = wordsFor(
  '1, 2, 4 or 12 payments a year, or a word such as monthly or trimestrielle',
  [
    [1, ['1', 'a', 'y', 'annual', 'annually', 'yearly', 'annuel', 'annuelle', 'jaarlijks']],
    [
      2,
      [
        '2',
        's',
        'half-yearly',
        'semi-annual',
        'semi-annually',
        'semestriel',
        'semestrielle',
        'halfjaarlijks',
      ],
    ],
    [4, ['4', 'q', 't', 'quarterly', 'trimestriel', 'trimestrielle', 'kwartaal', 'per kwartaal']],
    [12, ['12', 'm', 'monthly', 'mensuel', 'mensuelle', 'maandelijks', 'per maand']],
  ],
);

export const TIMING_WORDS = wordsFor<Timing>("arrears or advance (terme échu or d'avance)", [
  [
    'ARREARS',
    [
      'arrears',
      'in arrears',
      'arrear',
      'échu',
      'terme échu',
      'à terme échu',
      'achteraf',
      'postnumerando',
    ],
  ],
  [
    'ADVANCE',
    [
      'advance',
      'in advance',
      'avance',
      "d'avance",
      "terme d'avance",
      'à échoir',
      'échoir',
      'terme à échoir',
      'à terme à échoir',
      'anticipé',
      'vooraf',
      'vooruit',
      'prenumerando',
    ],
  ],
]);
