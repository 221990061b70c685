import js from '@eslint/js';
import globals from 'globals';

const markupProperties = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];
const noMarkup = markupProperties.map(property => ({ property, message: 'Set text, not markup.' }));

export default [
    js.configs.recommended,
    {
        languageOptions: { globals: globals.browser },
        rules: {
            eqeqeq: 'error',
            'prefer-const': 'error',
            'no-var': 'error',
            'no-nested-ternary': 'error',
            'no-eval': 'error',
            // Names from files must stay text.
            'no-restricted-properties': ['error', ...noMarkup],
        },
    },
    { files: ['**/report.js'], languageOptions: { sourceType: 'script' } },
];
