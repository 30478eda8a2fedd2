import type { MemberStatus } from '../../core/annuity/portfolio';
import type { ColumnSpec } from '../tabular/layout';
import { wordsFor } from '../tabular/words';

const inMonths = (...stems: string[]): string[] =>
  stems.flatMap((stem) => [`${stem} months`, `${stem} mths`, `${stem} period months`]);

/** Headings of the date on which a member would retire, whether or not they have. */
export const NORMAL_RETIREMENT_DATES = ['normal retirement date', 'nrd', 'pensioenrichtdatum'];

/** The columns of a pension scheme's file. The first releases left them unread. */
export const SCHEME_COLUMNS = {
  life_id: {
    type: 'word',
    isRecent: true,
    english: ['life number', 'life no', 'life ref', 'person id', 'person number', 'member key'],
    dutch: [
      'deelnemernummer',
      'deelnemersnummer',
      'deelnemer nr',
      'deelnemer id',
      'persoonsnummer',
    ],
  },
  status: {
    type: 'word',
    isRecent: true,
    english: ['member status', 'membership status', 'member type', 'pensioner type'],
    dutch: ['deelnemerstatus', 'status deelnemer', 'soort deelnemer'],
  },
  tranche: {
    type: 'word',
    isRecent: true,
    english: ['tranche name', 'benefit tranche', 'pension tranche', 'pension element'],
    dutch: ['pensioensoort'],
  },
  increase: {
    type: 'text',
    isRecent: true,
    english: [
      'increases',
      'pension increase',
      'pension increases',
      'increase rule',
      'increase type',
      'increase in payment',
      'increases in payment',
      'escalation',
      'indexation',
      'cola',
    ],
    dutch: ['indexatie', 'toeslag', 'toeslagregeling'],
  },
  deferment_increase: {
    type: 'text',
    isRecent: true,
    english: [
      'increase in deferment',
      'increases in deferment',
      'revaluation in deferment',
      'deferred revaluation',
    ],
    dutch: ['indexatie voor ingang', 'toeslag voor ingang'],
  },
  mortality_class: {
    type: 'word',
    isRecent: true,
    english: ['mortality group', 'postcode group', 'pension band', 'socio-economic group'],
    dutch: ['sterfteklasse', 'postcodegroep'],
  },
  retirement_age: {
    type: 'number',
    isRecent: true,
    dashIsEmpty: true,
    english: ['normal retirement age', 'normal pension age', 'pension age', 'nra', 'npa'],
    dutch: ['pensioenleeftijd', 'pensioenrichtleeftijd'],
  },
  start_date: {
    type: 'date',
    isRecent: true,
    english: [
      'pension start date',
      'payment start date',
      'pension commencement date',
      'retirement date',
      'date of retirement',
      ...NORMAL_RETIREMENT_DATES.map((heading) => `${heading}?`),
    ],
    dutch: ['pensioendatum', 'ingangsdatum', 'ingangsdatum pensioen', 'pensioeningangsdatum'],
  },
  end_date: {
    type: 'date',
    isRecent: true,
    english: ['pension end date', 'payment end date', 'cessation date'],
    dutch: ['einddatum', 'einddatum uitkering', 'einddatum pensioen'],
  },
  guarantee_end_date: {
    type: 'date',
    isRecent: true,
    english: ['guarantee end', 'guarantee expiry', 'guarantee expiry date', 'guaranteed until'],
    dutch: ['einddatum garantie'],
  },
  deferment_months: {
    type: 'number',
    isRecent: true,
    dashIsEmpty: true,
    english: inMonths('deferment', 'deferral'),
    dutch: ['uitstel maanden'],
  },
  term_months: {
    type: 'number',
    isRecent: true,
    dashIsEmpty: true,
    english: inMonths('term', 'remaining term'),
    dutch: ['looptijd maanden'],
  },
  guarantee_months: {
    type: 'number',
    isRecent: true,
    dashIsEmpty: true,
    english: inMonths('guarantee', 'guaranteed', 'remaining guarantee'),
    dutch: ['garantie maanden'],
  },
} satisfies Record<string, ColumnSpec>;

/** `ENDED` is a member who has died, or has no benefit left. */
export type WrittenStatus = Exclude<MemberStatus, 'UNKNOWN'> | 'ACTIVE' | 'ENDED';

// No single letter is known: D may be deferred, dependant or dead.
export const STATUS_WORDS = wordsFor<WrittenStatus>('pensioner, deferred, dependant or active', [
  [
    'PENSIONER',
    [
      ...['pensioner', 'retired', 'retiree', 'in payment', 'annuitant', 'current pensioner'],
      ...['gepensioneerd', 'gepensioneerde', 'pensioengerechtigde', 'ingegaan'],
    ],
  ],
  [
    'DEFERRED',
    [
      ...['deferred', 'deferred member', 'deferred pensioner', 'preserved', 'deferred vested'],
      ...['terminated vested', 'vested terminated'],
      ...['slaper', 'gewezen deelnemer', 'premievrij', 'uitgesteld'],
    ],
  ],
  [
    'DEPENDANT',
    [
      ...['dependant', 'dependent', 'spouse', 'widow', 'widower', 'widow(er)', 'survivor'],
      ...['beneficiary', 'child', 'orphan'],
      ...['nabestaande', 'partner', 'weduwe', 'weduwnaar', 'wees'],
    ],
  ],
  ['ACTIVE', ['active', 'active member', 'employee', 'actief', 'actieve deelnemer', 'deelnemer']],
  [
    'ENDED',
    [
      ...['dead', 'deceased', 'died', 'death', 'transferred', 'transferred out', 'commuted'],
      ...['no liability', 'lapsed', 'surrendered', 'ceased'],
      ...['overleden', 'afgekocht', 'overgedragen', 'beëindigd'],
    ],
  ],
]);
