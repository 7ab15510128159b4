export * from 'uniorg-parse/lib/utils.js';
