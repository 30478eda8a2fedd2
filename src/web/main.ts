import { messageOf, type Refusal, send } from './api/client';
import { CHOICES, type ChoicesQuery, SAVED_QUOTE } from './api/operations.generated';
import { button, fill, h, notices } from './dom';
import { importer } from './import/dialog';
import { basisView } from './panels/basis';
import { capitalView } from './panels/capital';
import { compareView } from './panels/compare';
import { formWarnings } from './panels/warnings';
import { AT_FAULT, found, Panel } from './panels/panel';
import { priceView } from './panels/price';
import { linkedId, SavedBanner, saveQuote, showSavedList } from './panels/saved';
import { TermsForm } from './terms/form';
import { coverName, STARTING_TERMS, type Terms } from './terms/terms';

let choices: ChoicesQuery = {
  portfolios: [],
  tables: [],
  curves: [],
  mortalityModels: [],
  savedQuotes: [],
};
/** The last terms that the form accepted. */
let terms = STARTING_TERMS;

const [title, subtitle, warnings] = [
  h('h1'),
  h('p', { className: 'note' }),
  h('div', { className: 'wide' }),
];
const save = button('Save quote', () => saveQuote(terms), 'primary');
const banner = new SavedBanner();
const savedList = new Panel('Saved quotes');
const form = new TermsForm(
  terms,
  edit,
  importer({
    tables: () => choices.tables.map(({ id }) => id),
    use: (change) =>
      void attempt(async () => {
        await loadChoices();
        const changed = change(terms);
        form.show(changed, choices);
        edit(changed);
      }),
  }),
);
function blame(refusal: Refusal): boolean {
  const isShown = form.blame(refusal);
  save.disabled ||= isShown;
  return isShown;
}
const views = [
  priceView(blame, (price) => banner.checkPrice(price)),
  capitalView(blame),
  basisView(blame),
  compareView(blame),
] as const;

function suspend(message: string): void {
  save.disabled = true;
  for (const feed of views.flatMap(({ feeds }) => feeds)) feed.suspend(message);
}

function price(given: Terms): void {
  terms = given;
  const portfolio = choices.portfolios.find(({ id }) => id === terms.portfolio);
  title.textContent = coverName(terms.swap);
  subtitle.textContent = `${portfolio?.name ?? 'No portfolio'}, on ${terms.basis.valuationDate}. Amounts are in the portfolio's currency.`;
  fill(warnings, notices('warning', formWarnings(terms, choices)));
  if (!portfolio) return suspend('Drop a portfolio on this page to price it.');
  save.disabled = false;
  for (const view of views) view.update(terms);
}

/** Once its terms change, the page no longer shows a saved quote. */
function edit(edited: Terms | undefined): void {
  if (JSON.stringify(edited) !== JSON.stringify(terms) && linkedId() !== null) {
    history.pushState(null, '', location.pathname);
    banner.hide();
  }
  if (edited) price(edited);
  else suspend(AT_FAULT);
}

async function loadChoices(): Promise<void> {
  choices = await send(CHOICES, {});
  showSavedList(savedList, choices.savedQuotes);
}

async function attempt(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    suspend('Nothing is priced.');
    fill(warnings, notices('error', [messageOf(error)]));
  }
}

/** Opens the quote that the page's link names, or else the last terms. */
async function open(): Promise<void> {
  banner.hide();
  await loadChoices();
  const isKnown = choices.portfolios.some(({ id }) => id === terms.portfolio);
  if (!isKnown)
    terms = {
      ...terms,
      portfolio:
        (
          choices.portfolios.findLast(({ id }) => id !== 'sample-scheme') ??
          choices.portfolios.at(0)
        )?.id ?? '',
    };
  form.show(terms, choices);
  const id = linkedId();
  if (id === null) return price(terms);
  const quote = found((await send(SAVED_QUOTE, { id })).savedQuote);
  if (id !== linkedId()) return;
  const inputs = quote.inputs as Partial<Terms>;
  banner.show(quote);
  // Priced again, so that the stored price is checked.
  suspend('');
  price({ counterparties: STARTING_TERMS.counterparties, ...inputs } as Terms);
  form.show(terms, choices);
  banner.element.parentElement?.scrollTo(0, 0);
}

const [
  { price: priced, legs, payoff },
  { capital, bridge, relief },
  { drift, profile },
  { compare },
] = views;
const panels = [
  priced,
  capital,
  legs,
  payoff,
  relief,
  bridge,
  profile,
  compare,
  drift,
  savedList,
].map(({ element }) => element);
const brand = h(
  'header',
  {},
  h('strong', {}, 'longevity-desk'),
  h('a', { href: '/graphql', target: '_blank', rel: 'opener' }, 'Playground'),
);
fill(
  document.body,
  h('aside', {}, brand, form.element),
  h(
    'main',
    { tabIndex: -1 },
    h('header', { className: 'wide' }, h('div', {}, title, subtitle), save),
    banner.element,
    warnings,
    ...panels,
  ),
);
addEventListener('hashchange', () => void attempt(open));
void attempt(open);
