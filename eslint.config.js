const js = require('@eslint/js');
const tseslint = require('typescript-eslint');

// A folder may import only from those before it. See docs/architecture.md.
const CORE = [
  'common',
  'numerics',
  'survival',
  'market',
  'annuity',
  'mortality',
  'simulation',
  'products',
  'solvency',
  'pricing',
  'deals',
  'warnings',
];
const OUTER = ['formats', 'store', 'compute', 'services', 'graphql', 'server', 'library', 'cli'];

const folders = (names) => `^(\\.\\./)+(${names.join('|')})(/|$)`;
const restricted = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const above = (later) => ({
  regex: folders([...later, 'index', 'web']),
  message: 'A folder may import only from those before it in eslint.config.js.',
});

function coreRules(folder, index) {
  const message = 'src/core is pure: no GraphQL, database, files or clock.';
  const outside = { regex: '^(?!\\.|decimal\\.js$|ml-matrix$)', message };
  return {
    files: [`src/core/${folder}/**/*.ts`],
    rules: {
      ...restricted(above([...CORE.slice(index + 1), ...OUTER]), outside),
      'no-restricted-globals': [
        'error',
        ...['Date', 'process', 'performance'].map((name) => ({ name, message })),
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message }],
    },
  };
}

function outerRules(folder, index) {
  const patterns = [above(OUTER.slice(index + 1))];
  if (index < OUTER.indexOf('graphql')) {
    patterns.push({
      regex: '^(graphql|type-graphql|@apollo)',
      message: 'Nothing calls back up into GraphQL.',
    });
  }
  if (folder === 'library') {
    patterns.push({
      regex: folders(['store', 'graphql', 'server', 'cli']),
      message: 'The library has no store and no server.',
    });
  }
  return { files: [`src/${folder}/**/*.ts`], rules: restricted(...patterns) };
}

module.exports = tseslint.config(
  { ignores: ['dist/', 'coverage/'] },
  js.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
  },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: Object.fromEntries(
        ['__dirname', '__filename', 'console', 'fetch', 'performance', 'process', 'setTimeout'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  ...CORE.map(coreRules),
  ...OUTER.map(outerRules),
  {
    files: ['src/web/**/*.ts'],
    rules: restricted({
      regex: folders(['core', ...OUTER, 'index']),
      message: 'The page is built on the public API alone.',
    }),
  },
);
